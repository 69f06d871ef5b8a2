import { ConfigurationError, type ConfigurationProblem } from '../errors.js';
import { type LogicalLine, logicalLines } from './logical-lines.js';
import { isBareKey, looksSecret } from './property-names.js';
import { readLines } from './text-file.js';
import { type Environment, readValue, unescapeJava, unquote } from './written-value.js';

const MAX_LINES = 200_000;
const MAX_DEPTH = 8;
const UNSET_SECRET = /(?:service\.password|state\.secret|\.name)(?:\.(?:previous|file|encrypted))*$/i;

export interface PropertyLine {
  readonly key: string;
  readonly value: string;
  readonly line: number;
  /** Why the value cannot be used. It matters only to whoever reads this key. */
  readonly fault?: string | undefined;
  /** The same, if the reader holds the value to be a secret. */
  readonly secretFault?: string | undefined;
  /** What to tell the operator, if the value is a secret. */
  readonly secretWarning?: string | undefined;
  /** Its variables left nothing of the value. */
  readonly emptied?: boolean | undefined;
  /** Nothing follows the key, so a password may have run on from it: never show it. */
  readonly unseparated?: boolean | undefined;
  /** @internal Its `[heading]` and the keys that it is indented under, joined by dots. */
  readonly section?: string | undefined;
}

/** A line, with what only the schemas can settle. */
export interface ParsedLine extends PropertyLine {
  /** The value with its quotes, if it is a DN: in a list of groups, they keep it in one piece. */
  readonly quoted?: string | undefined;
  /** The line is a stray piece of a value if its key is unknown, and any key named `under` is known. */
  readonly stray?: { readonly under?: string } | undefined;
}

export interface PropertyFileOptions {
  /** For `${NAME}`. Default: `process.env`. */
  readonly env?: Environment | undefined;
  /** Collects the lines that are not properties. Without it they are thrown. */
  readonly problems?: ConfigurationProblem[] | undefined;
}

export const NOT_A_PROPERTY = 'expected key = value (to continue a line, end it with \\)';
const ESCAPED = 'has backslashes that were read as Java escapes: write a backslash of its own as \\u005c';
const ESCAPED_OR_TYPED =
  'has backslashes that could be escapes or part of it, as other lines have single ones: write a backslash of its own as \\u005c, and drop the others';

/** The properties of a file, in order. */
export function readPropertyFile(file: string, options: PropertyFileOptions = {}): PropertyLine[] {
  const { env, problems = [] } = options;
  const lines = parsePropertyFile(file, problems, env).flatMap(({ quoted, stray, ...line }) => {
    // With no schema at hand, the look of a key must tell what it is.
    if (stray && stray.under === undefined && !isBareKey(line.key) && !UNSET_SECRET.test(line.key)) {
      problems.push({ file, line: line.line, message: NOT_A_PROPERTY });
      return [];
    }
    return [quoted && /allowed|denied/i.test(line.key) ? { ...line, value: quoted } : line];
  });
  if (!options.problems && problems.length > 0) throw new ConfigurationError(problems);
  return lines;
}

export function parsePropertyFile(
  file: string,
  problems: ConfigurationProblem[],
  env: Environment = process.env,
): ParsedLine[] {
  const lines = readLines(file);
  if (lines.length > MAX_LINES) {
    throw new ConfigurationError([{ file, message: `has more than ${MAX_LINES} lines` }]);
  }
  let parents: { key: string; margin: number; heading: string | undefined }[] = [];
  const entries = logicalLines(lines).flatMap((logical, index, all) => {
    const { text, line, margin, heading, fault, secretFault } = logical;
    if (/^[[\s]*\{\s*["']/.test(text)) {
      problems.push({ file, line, message: 'expected key = value, not JSON: parse it, and pass the object' });
      return [];
    }
    const pair = split(text);
    if (!pair) {
      // The line is not quoted: it may be a password.
      problems.push({ file, line, message: NOT_A_PROPERTY });
      return [];
    }
    // The items of a YAML list need not be indented.
    const depth = pair.key === '-' ? margin + 1 : margin;
    parents = parents.filter((each) => each.margin < depth && each.heading === heading).slice(0, MAX_DEPTH);
    const section = [heading, ...parents.map(({ key }) => key)].filter(Boolean).join('.') || undefined;
    if (pair.value === '' && text.endsWith(':')) parents.push({ key: pair.key, margin, heading });
    const read = readValue(pair.value, env, looksSecret(pair.key));
    const faults = { fault: fault ?? read.fault, secretFault: secretFault ?? read.secretFault };
    const isDn = unquote(pair.value) !== pair.value && /^[\w.-]+\s*=/.test(read.value);
    const under = continuedKey(logical, all[index - 1]);
    const unseparated = !/[\s=:]/.test(text) || undefined;
    // Adding keys to a spread gives each line a hidden class of its own, which makes a large file slow.
    return [
      Object.assign(
        {},
        read,
        faults,
        { key: pair.key, line, unseparated },
        isDn ? { quoted: pair.value.charAt(0) + read.value + pair.value.slice(-1) } : {},
        pair.bare ? { stray: {} } : under === undefined ? {} : { stray: { under } },
        section ? { section } : {},
      ),
    ];
  });
  // A name or a path shows how it was meant. A secret does not, so the rest of the file must tell.
  const styles = new Set(entries.filter(({ key }) => !looksSecret(key)).map(({ style }) => style));
  return entries.map(({ style, ...entry }) => {
    if (style !== 'java') return entry;
    if (styles.has('typed')) return { ...entry, secretFault: entry.secretFault ?? ESCAPED_OR_TYPED };
    return styles.has('java') ? entry : { ...entry, secretWarning: ESCAPED };
  });
}

/** The key above, if this line may be the rest of its value with the backslash forgotten. */
function continuedKey(
  { text, indented }: LogicalLine,
  previous: LogicalLine | undefined,
): string | undefined {
  const isDn = /^(?:["'“‘]|(?:cn|ou|uid)=)/i.test(text);
  if (!indented || !previous || (/[=:]/.test(text) && !isDn)) return undefined;
  const above = split(previous.text);
  return above && (above.value === '' || above.value.endsWith(',')) ? above.key : undefined;
}

function split(text: string): { key: string; value: string; bare?: boolean } | undefined {
  // The first form is a key with spaces in it, such as `Ann Lee.password =`.
  const written = (/^[\p{L}\d'-]{1,64} [\p{L}\d' ._-]{1,200}(?==)/u.exec(text) ??
    /^(?:\\.|[^\s=:\\]){1,1024}/.exec(text))?.[0];
  if (written === undefined) return undefined;
  const key = unescapeJava(written.trimEnd());
  const rest = text.slice(written.length);
  const value = rest.trimStart();
  if (/^[=:]/.test(value)) return { key, value: value.slice(1).trimStart() };
  if (/^(?:export|set)$/i.test(key) && /^[^\s=]+=/.test(value)) return split(value);
  // With no `=` or `:`, this may be the stray end of a list or a password.
  if (!/^[\p{L}\d_.\\ -]+$/u.test(key) || key.includes('\\') || /^\S/.test(rest)) return undefined;
  return { key, value, bare: value === '' && (!key.includes('.') || /password|secret/i.test(key)) };
}

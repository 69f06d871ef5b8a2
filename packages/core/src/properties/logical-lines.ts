import { isBareKey } from './property-names.js';

export interface LogicalLine {
  readonly text: string;
  readonly line: number;
  readonly indented: boolean;
  /** How far it is indented. */
  readonly margin: number;
  /** The last `[heading]` above it. */
  readonly heading?: string | undefined;
  readonly fault?: string | undefined;
  readonly secretFault?: string | undefined;
}

const COMMENT = /^(?:[#!;]|\/\/|\[[^\]=]*\]$)/;
const WINDOWS_PATH = /[\s=:](?:[a-z]:|\.{1,2}|\\\\[\w.-]{1,253})\\(?!\\)/i;
const UNCLEAR = 'ends in a backslash, and the next line could be a property: double it, or join the lines';

/** Drops comments and blank lines, and joins continued lines. */
export function logicalLines(lines: readonly string[]): LogicalLine[] {
  const result: LogicalLine[] = [];
  let heading: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index] ?? '';
    heading = /^\[([^\]=]*)\]$/.exec(first.trim())?.[1]?.trim() ?? heading;
    if (first.trim() === '' || COMMENT.test(first.trim())) continue;
    const line = index + 1;
    const margin = indent(first);
    const parts: string[] = [];
    let fault: string | undefined;
    let secretFault: string | undefined;
    for (let more = true; more; ) {
      const raw = lines[index] ?? '';
      const text = raw.trim();
      const next = lines[index + 1] ?? '';
      const ending = endsInLoneBackslash(text) ? classify(text, next, indent(next) > margin) : 'none';
      if (ending === 'unclear') {
        fault = UNCLEAR;
      } else if (ending === 'dangling' || (ending === 'literal' && !raw.endsWith('\\'))) {
        secretFault =
          'ends in an unclear backslash: double it if it is part of it, and write a last space as \\u0020';
      }
      more = ending === 'continues';
      if (more && indent(next) <= margin && /[\s=:]/.test(next.trim())) secretFault = UNCLEAR;
      parts.push(more || ending === 'dangling' ? text.slice(0, -1) : text);
      if (more) index++;
    }
    result.push({
      text: parts.join('').trim(),
      line,
      indented: margin > 0,
      margin,
      heading,
      fault,
      secretFault,
    });
  }
  return result;
}

/** Java would always join the next line, and so `C:\dir\` would swallow a property. */
function classify(text: string, next: string, indented: boolean) {
  const afterGap = /[\s,]/.test(text.slice(-2, -1));
  const following = next.trim();
  const stop = afterGap ? 'dangling' : 'literal';
  if (following === '') return stop;
  if (/^[#!]/.test(following)) return afterGap || indented ? 'unclear' : stop;
  const isPath = !afterGap && WINDOWS_PATH.test(text);
  if (looksLikeProperty(following, !afterGap && !indented)) return indented && !isPath ? 'unclear' : stop;
  return isPath && !indented ? 'literal' : 'continues';
}

function looksLikeProperty(text: string, anySeparator: boolean): boolean {
  const key = /^(?:[\p{L}\d_.$-]|\\ ){0,1024}/u.exec(text)?.[0] ?? '';
  if (!key.includes('.') && !isBareKey(key)) return false;
  // `dc1.corp.test:389` is a host and its port.
  return (anySeparator ? /^[\s=:]/ : /^\s*(?:=|:(?!\d))/).test(text.slice(key.length));
}

function endsInLoneBackslash(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function indent(line: string): number {
  return line.length - line.trimStart().length;
}

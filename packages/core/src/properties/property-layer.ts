import type { ConfigurationProblem } from '../errors.js';
import { objectEntries } from './object-entries.js';
import { NOT_A_PROPERTY, parsePropertyFile } from './property-file.js';
import { isBareKey, plainKey } from './property-names.js';
import { type Doubt, respell } from './respelling.js';
import type { Vocabulary } from './vocabulary.js';
import { isSet, type WrittenEntry } from './written-entry.js';
import type { Environment } from './written-value.js';

/** What a source says to a reader who knows certain keys. */
export interface Reading {
  /** By key in lower case. */
  readonly entries: ReadonlyMap<string, WrittenEntry>;
  readonly syntax: readonly ConfigurationProblem[];
  readonly doubts: readonly Doubt[];
}

/** One file or object, kept as it was written: its meaning depends on schemas that may come later. */
export class PropertyLayer {
  readonly file: string | undefined;
  readonly #env: Environment | undefined;
  readonly #written: readonly WrittenEntry[];
  readonly #syntax: readonly ConfigurationProblem[];
  readonly #readings = new WeakMap<Vocabulary, Reading>();

  private constructor(
    written: readonly WrittenEntry[],
    syntax: readonly ConfigurationProblem[] = [],
    file?: string,
    env?: Environment,
  ) {
    this.#written = written.map((entry) => Object.assign({}, entry, { opened: {} }));
    this.#syntax = syntax;
    this.file = file;
    this.#env = env;
  }

  static ofObject(source: object): PropertyLayer {
    return new PropertyLayer(objectEntries(source));
  }

  static ofFile(file: string, env: Environment | undefined): PropertyLayer {
    const syntax: ConfigurationProblem[] = [];
    const lines = parsePropertyFile(file, syntax, env).map((line, index, all) => {
      const below = all[index + 1]?.section;
      const heads = line.value === '' && below !== line.section && below?.endsWith(line.key);
      return Object.assign({}, line, { file, heads });
    });
    return new PropertyLayer(lines, syntax, file, env);
  }

  /** Its key, if it is one key that was set in code. */
  get onlyKey(): string | undefined {
    return this.file === undefined && this.#written.length === 1 ? this.#written[0]?.key : undefined;
  }

  /** With what its file, and the files that it names, hold at present. */
  reread(): PropertyLayer {
    return this.file === undefined
      ? new PropertyLayer(this.#written)
      : PropertyLayer.ofFile(this.file, this.#env);
  }

  read(vocabulary: Vocabulary): Reading {
    const known = this.#readings.get(vocabulary);
    if (known) return known;
    const isStray = ({ key, stray }: WrittenEntry) =>
      stray &&
      !vocabulary.knows(key) &&
      !isBareKey(key) &&
      (stray.under === undefined || vocabulary.knows(stray.under));
    const { entries, doubts } = respell(
      this.#written.filter((entry) => !isStray(entry)),
      vocabulary,
    );
    // The line is not quoted: it may be a password.
    const strays = this.#written
      .filter(isStray)
      .map(({ file, line }) => ({ file, line, message: NOT_A_PROPERTY }));
    const reading = { entries: byKey(entries, vocabulary), syntax: [...this.#syntax, ...strays], doubts };
    this.#readings.set(vocabulary, reading);
    return reading;
  }
}

/** A key that is set twice gets a fault. */
export function byKey(written: readonly WrittenEntry[], vocabulary: Vocabulary): Map<string, WrittenEntry> {
  const entries = new Map<string, WrittenEntry>();
  for (const each of written) {
    const key = plainKey(each.key);
    const value = each.quoted && vocabulary.isAccessRule(key) ? each.quoted : each.value;
    const entry = Object.assign({}, each, { key, value, ours: each.ours || key !== each.key });
    const earlier = entries.get(key.toLowerCase());
    // In code the later of two spellings wins, but no rule may be lost that way.
    const strict = earlier && (earlier.line !== undefined || vocabulary.isGuard(key));
    const clash = strict && isSet(earlier) && (earlier.fault || String(earlier.value) !== String(value));
    const where = earlier?.line === undefined ? 'in another spelling' : `on line ${earlier.line}`;
    entries.set(key.toLowerCase(), clash ? { ...entry, fault: `is also set ${where}: keep one` } : entry);
  }
  return entries;
}

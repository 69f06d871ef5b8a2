import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigurationError, type ConfigurationProblem } from '../errors.js';
import { decryptProperty, foreignFormat } from './encrypted-property.js';
import { reviewKeys } from './key-review.js';
import { objectEntries } from './object-entries.js';
import { type PropertyFileOptions, readPropertyFile } from './property-file.js';
import { baseKey, elementKey, isGroupRule, isHttpKey, looksSecret, plainKey } from './property-names.js';
import { resolvePath } from './property-path.js';
import { type Doubt, respell } from './respelling.js';
import { readText } from './text-file.js';
import { isSet, type WrittenEntry } from './written-entry.js';
import { splitList, withCommas } from './written-list.js';
import { type Environment, unquote } from './written-value.js';

/** The path of a property file, or the properties themselves. */
export type PropertySource = string | URL | Readonly<Record<string, unknown>> | PropertySet;

interface Entry extends WrittenEntry {
  /** Reading a file and decrypting are done once, for this set and all that are made from it. */
  readonly opened: { value?: string; key?: string; path?: string };
}

interface Origin {
  readonly prefix: string;
  readonly syntax: readonly ConfigurationProblem[];
  readonly doubts: readonly Doubt[];
  readonly files: readonly string[];
  readonly env?: Environment | undefined;
  readonly parent?: PropertySet | undefined;
}

const KEY = 'properties.key';

/** An immutable flat map of properties that remembers where each was written. Keys match in any letter case. */
export class PropertySet {
  readonly #entries = new Map<string, Entry>();
  readonly #origin: Origin;

  private constructor(entries: readonly Entry[], origin: Origin) {
    this.#origin = origin;
    for (const each of entries) {
      const key = plainKey(each.key);
      const entry = { ...each, key, ours: each.ours || key !== each.key };
      const earlier = this.#entries.get(key.toLowerCase());
      // In code the later of two spellings wins, but no rule may be lost that way.
      const strict = earlier && (earlier.line !== undefined || /^(?:groups|bindings)\./i.test(key));
      const clash =
        strict && isSet(earlier) && (earlier.fault || String(earlier.value) !== String(entry.value));
      const where = earlier?.line === undefined ? 'in another spelling' : `on line ${earlier.line}`;
      this.#entries.set(
        key.toLowerCase(),
        clash ? { ...entry, fault: `is also set ${where}: keep one` } : entry,
      );
    }
  }

  /** Throws if a file cannot be read. Faults in its lines wait for `PropertySchema.read`, which reports them all. */
  static from(source: PropertySource = {}, { env }: Pick<PropertyFileOptions, 'env'> = {}): PropertySet {
    if (source instanceof PropertySet) return source;
    if (typeof source === 'string' || source instanceof URL) {
      const file = resolve(source instanceof URL ? fileURLToPath(source) : source);
      const syntax: ConfigurationProblem[] = [];
      const lines = readPropertyFile(file, { env, problems: syntax }).map((line, index, all) => {
        const below = all[index + 1]?.section;
        return {
          ...line,
          file,
          heads: line.value === '' && below !== line.section && below?.endsWith(line.key),
        };
      });
      return PropertySet.#of(lines, { syntax, files: [file], env });
    }
    return PropertySet.#of(objectEntries(source), { syntax: [], files: [] });
  }

  static #of(
    written: readonly WrittenEntry[],
    origin: Pick<Origin, 'syntax' | 'files' | 'env'>,
  ): PropertySet {
    const { entries, doubts } = respell(written);
    return new PropertySet(
      entries.map((entry) => ({ ...entry, opened: {} })),
      { ...origin, prefix: '', doubts },
    );
  }

  /** The keys as written, with any `.file` or `.encrypted`. */
  keys(): string[] {
    return [...this.#entries.values()].map(({ key }) => key);
  }

  /** The property files behind this set, and the `<key>.file` files that have been asked for so far. */
  files(): string[] {
    const opened = [...this.#entries.values()].flatMap((entry) => entry.opened.path ?? []);
    return [...new Set([...this.#origin.files, ...opened, ...(this.#origin.parent?.files() ?? [])])];
  }

  /** The value of `key`, `key.file` or `key.encrypted`. An empty one is `undefined`. Throws if it cannot be had. */
  get(key: string, secret: boolean = looksSecret(key)): unknown {
    const [entry, second] = this.#forms(key);
    const emptied = (entry ? [entry] : this.#written(key)).find((each) => each.emptied && !each.fault);
    if (emptied && (secret || /^(?:groups|bindings)\./i.test(elementKey(key)))) {
      throw this.#error(emptied, 'names an environment variable that is empty: set it, or remove the line');
    }
    if (!entry) return undefined;
    if (second)
      throw this.#error(second, `cannot be set together with ${this.#origin.prefix}${entry.key}: keep one`);
    const form = entry.key.slice(plainKey(key).length).toLowerCase();
    const fault = entry.fault ?? (secret && form === '' ? entry.secretFault : undefined);
    if (fault) throw this.#error(entry, fault);
    const value =
      form === ''
        ? entry.value
        : (form === '.file' ? this.#readFile(entry) : this.#decrypt(entry)) || undefined;
    return typeof value === 'string' && isGroupRule(key) ? withCommas(value) : value;
  }

  /** These properties, with those of `overrides` in place of any form of the same name. */
  with(overrides: PropertySource): PropertySet {
    const other = PropertySet.from(overrides);
    const replaced = new Set([...other.#entries.keys()].map(baseKey));
    const kept = [...this.#entries].filter(([key]) => !replaced.has(baseKey(key))).map(([, entry]) => entry);
    const [own, more] = [this.#origin, other.#origin];
    return new PropertySet([...kept, ...other.#entries.values()], {
      prefix: own.prefix || more.prefix,
      syntax: [...new Set([...own.syntax, ...more.syntax])],
      doubts: [...new Set([...own.doubts, ...more.doubts])],
      env: own.env ?? more.env,
      files: [...new Set([...own.files, ...more.files])],
      parent: more.parent ?? own.parent,
    });
  }

  /** The properties whose keys start with `prefix`, without it. Problems still name the whole key. */
  subset(prefix: string): PropertySet {
    const entries = [...this.#entries]
      .filter(([key]) => key.startsWith(prefix.toLowerCase()))
      .map(([, entry]) => ({ ...entry, key: entry.key.slice(prefix.length) }));
    return new PropertySet(entries, { ...this.#origin, prefix: this.#origin.prefix + prefix, parent: this });
  }

  /** A problem with `key`, placed at its file and line. */
  problem(key: string, message: string): ConfigurationProblem {
    const entry = this.#forms(key)[0] ?? this.#entries.get(key.toLowerCase());
    return { key: this.#origin.prefix + key, file: entry?.file, line: entry?.line, message };
  }

  /** @internal `properties.key`, of this set or of the one that it is a subset of. */
  encryptionKey(): string | undefined {
    const circular = this.#entries.get(`${KEY}.encrypted`);
    if (circular) throw this.#error(circular, `cannot be encrypted: use ${KEY}.file or a variable`);
    const key = this.get(KEY);
    return key === undefined ? this.#origin.parent?.encryptionKey() : String(key);
  }

  /** @internal What is wrong apart from values, for a reader that knows `names`. */
  review(names: readonly string[]): { problems: ConfigurationProblem[]; warnings: ConfigurationProblem[] } {
    const { prefix, syntax, doubts } = this.#origin;
    const listed = names.includes('chain.names') ? this.#elementNames() : [];
    const { problems, warnings } = reviewKeys(this.#entries.values(), { names, prefix, listed });
    if (prefix === '') warnings.push(...doubts.filter(({ rule }) => !rule));
    if (!names.includes('chain.names') && this.#forms('chain.names').length > 0) {
      warnings.push(this.problem('chain.names', 'is ignored without provider.classname = chain'));
    }
    return { problems: [...syntax, ...problems], warnings };
  }

  /** @internal The rules that are empty, and the keys that only look like rules. */
  idleRules(): ConfigurationProblem[] {
    const empty = [...this.#entries.values()]
      .filter(({ key, value }) => isGroupRule(baseKey(key)) && /^[\s,;"'[\]]*$/.test(String(value ?? '')))
      .filter((entry) => this.#forms(baseKey(entry.key)).every((form) => form === entry))
      .map(({ key }) => this.problem(key, 'is empty, so it keeps nobody out: name a group, or remove it'));
    return [...this.#origin.doubts.filter(({ rule }) => rule), ...empty];
  }

  /** @internal The properties that the HTTP layer reads or checks, and the key that opens them. */
  httpPart(): PropertySet {
    const entries = [...this.#entries.values()].filter(
      ({ key }) => isHttpKey(key) || /^(?:properties\.key|bindings\.)/i.test(key),
    );
    return new PropertySet(entries, this.#origin);
  }

  /** @internal What the files hold at present, under what was set in code. */
  reread(): PropertySet {
    const { files, env, doubts } = this.#origin;
    const inCode = new PropertySet(
      [...this.#entries.values()]
        .filter(({ file }) => file === undefined)
        .map((entry) => ({ ...entry, opened: {} })),
      { ...this.#origin, syntax: [], doubts: doubts.filter(({ file }) => file === undefined) },
    );
    return files
      .reduce((set, file) => set.with(PropertySet.from(file, { env })), PropertySet.from())
      .with(inCode);
  }

  #elementNames(): string[] {
    try {
      return splitList(String(this.get('chain.names') ?? '')).map(unquote);
    } catch (error) {
      // Whoever reads the key reports its fault.
      if (error instanceof ConfigurationError) return [];
      throw error;
    }
  }

  #forms(key: string): Entry[] {
    return this.#written(key).filter(isSet);
  }

  #written(key: string): Entry[] {
    const name = plainKey(key).toLowerCase();
    return [name, `${name}.file`, `${name}.encrypted`].flatMap((each) => this.#entries.get(each) ?? []);
  }

  #readFile(entry: Entry): string {
    const { opened } = entry;
    opened.path ??= resolvePath(String(entry.value), entry.file);
    try {
      opened.value ??= readText(opened.path).replace(/\r?\n$/, '');
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      // The path is not shown: the secret itself may have been written in its place.
      throw this.#error(entry, `names a file that ${error.problems[0]?.message}`);
    }
    if (opened.value === '') throw this.#error(entry, 'names a file that is empty');
    return opened.value;
  }

  #decrypt(entry: Entry): string {
    const foreign = foreignFormat(String(entry.value));
    if (foreign) throw this.#error(entry, foreign);
    const key = this.encryptionKey();
    if (key === undefined) throw this.#error(entry, `needs ${KEY}`);
    if (entry.opened.key === key && entry.opened.value !== undefined) return entry.opened.value;
    const result = decryptProperty(entry.key, String(entry.value), key);
    if ('fault' in result) throw this.#error(entry, result.fault);
    Object.assign(entry.opened, { key, value: result.value });
    return result.value;
  }

  #error({ key, file, line }: Entry, message: string): ConfigurationError {
    return new ConfigurationError([{ key: this.#origin.prefix + key, file, line, message }]);
  }
}

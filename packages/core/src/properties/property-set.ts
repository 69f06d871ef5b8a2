import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigurationError, type ConfigurationProblem } from '../errors.js';
import { decryptProperty, foreignFormat } from './encrypted-property.js';
import { reviewKeys } from './key-review.js';
import { suggestKey } from './key-suggestion.js';
import type { PropertyFileOptions } from './property-file.js';
import { PropertyLayer, type Reading } from './property-layer.js';
import { baseKey, looksSecret, plainKey } from './property-names.js';
import { resolvePath } from './property-path.js';
import type { Declaration } from './property-spec.js';
import { readStack, type Stack, stacked, type View, viewed } from './property-stack.js';
import { readText } from './text-file.js';
import { Vocabulary } from './vocabulary.js';
import { type WrittenEntry as Entry, isSet } from './written-entry.js';
import { splitList, withCommas } from './written-list.js';
import { unquote } from './written-value.js';

/** The path of a property file, or the properties themselves. */
export type PropertySource = string | URL | Readonly<Record<string, unknown>> | PropertySet;

interface Origin {
  readonly prefix: string;
  readonly vocabulary: Vocabulary;
  readonly parent?: PropertySet | undefined;
}

const KEY = 'properties.key';

/** `secprov` and the scoped packages each have a copy of this class. A change to `Stack` needs a new number. */
const PARTS: unique symbol = Symbol.for('secprov.PropertySet.parts.1');

/**
 * An immutable flat map of properties that remembers where each was written. Keys match in any letter case.
 *
 * @example
 * const properties = PropertySet.from('sso.properties').with({ 'account.canonicalForm': 3 });
 * const provider = createProvider(properties);
 */
export class PropertySet {
  readonly #stack: Stack;
  readonly #origin: Origin;
  #cached: Reading | undefined;

  private constructor(stack: Stack, origin: Origin) {
    this.#stack = stack;
    this.#origin = origin;
  }

  /** Throws if a file cannot be read. Faults in its lines wait for `PropertySchema.read`, which reports them all. */
  static from(source: PropertySource = {}, { env }: Pick<PropertyFileOptions, 'env'> = {}): PropertySet {
    const given = PropertySet.adopt(source);
    if (given) return given;
    const layer =
      typeof source === 'string' || source instanceof URL
        ? PropertyLayer.ofFile(resolve(source instanceof URL ? fileURLToPath(source) : source), env)
        : PropertyLayer.ofObject((source ?? {}) as Readonly<Record<string, unknown>>);
    return new PropertySet([{ layer, views: [] }], { prefix: '', vocabulary: new Vocabulary() });
  }

  /** @internal `value` as a set of this class, if it is a set of any copy of this package. */
  static adopt(value: unknown): PropertySet | undefined {
    if (value instanceof PropertySet) return value;
    const parts = (value as Partial<PropertySet> | undefined)?.[PARTS]?.();
    if (!parts) return undefined;
    const { prefix, vocabulary, parent } = parts.origin;
    return new PropertySet(parts.stack, {
      prefix,
      vocabulary: new Vocabulary(vocabulary.schemas),
      parent: PropertySet.adopt(parent),
    });
  }

  /** @internal */
  [PARTS](): { readonly stack: Stack; readonly origin: Origin } {
    return { stack: this.#stack, origin: this.#origin };
  }

  /**
   * The same properties, read by somebody who also knows the keys of `schemas`. None of those is taken for a
   * misspelling, and their other spellings count. Sets that are made from this one know them too.
   */
  knownTo(schemas: Iterable<Declaration>): PropertySet {
    const { prefix, parent } = this.#origin;
    const vocabulary = this.vocabulary.with([...schemas]);
    if (vocabulary === this.vocabulary) return this;
    return new PropertySet(this.#stack, { prefix, vocabulary, parent: parent?.knownTo(vocabulary.schemas) });
  }

  /** The schemas whose keys this set knows. */
  schemas(): readonly Declaration[] {
    return this.vocabulary.schemas;
  }

  /** The keys as written, with any `.file` or `.encrypted`. */
  keys(): string[] {
    return [...this.#entries.values()].map(({ key }) => key);
  }

  /** The property files behind this set, and the `<key>.file` files that have been asked for so far. */
  files(): string[] {
    const opened = [...this.#entries.values()].flatMap((entry) => entry.opened?.path ?? []);
    const files = this.#stack.flatMap(({ layer }) => layer.file ?? []);
    return [...new Set([...files, ...opened, ...(this.#origin.parent?.files() ?? [])])];
  }

  /** The value of `key`, `key.file` or `key.encrypted`. An empty one is `undefined`. Throws if it cannot be had. */
  get(key: string, secret: boolean = looksSecret(key)): unknown {
    const [entry, second] = this.#forms(key);
    const emptied = (entry ? [entry] : this.#written(key)).find((each) => each.emptied && !each.fault);
    if (emptied && (secret || this.vocabulary.isGuard(key))) {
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
    return typeof value === 'string' && key === baseKey(key) && this.vocabulary.isAccessRule(key)
      ? withCommas(value)
      : value;
  }

  /** These properties, with those of `overrides` in place of any form of the same name. */
  with(overrides: PropertySource): PropertySet {
    const other = PropertySet.from(overrides);
    const [own, more] = [this.#origin, other.#origin];
    return new PropertySet(stacked(this.#stack, other.#stack), {
      prefix: own.prefix || more.prefix,
      vocabulary: own.vocabulary.union(more.vocabulary),
      parent: more.parent ?? own.parent,
    });
  }

  /** The properties whose keys start with `prefix`, without it. Problems still name the whole key. */
  subset(prefix: string): PropertySet {
    const view: View = (entries) =>
      entries
        .filter(({ key }) => key.toLowerCase().startsWith(prefix.toLowerCase()))
        .map((entry) => ({ ...entry, key: entry.key.slice(prefix.length) }));
    const origin = { ...this.#origin, prefix: this.#origin.prefix + prefix, parent: this };
    return new PropertySet(viewed(this.#stack, view), origin);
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
    const { prefix, vocabulary } = this.#origin;
    const { syntax, doubts, entries } = this.#reading;
    const { listKey } = vocabulary;
    const listed = listKey && names.includes(listKey) ? this.#elementNames(listKey) : [];
    const { problems, warnings } = reviewKeys(entries.values(), { vocabulary, names, prefix, listed });
    if (prefix === '') warnings.push(...doubts.filter(({ rule }) => !rule));
    if (listKey && !names.includes(listKey) && this.#forms(listKey).length > 0) {
      const reader = vocabulary.trait(listKey, 'elements')?.provider;
      warnings.push(this.problem(listKey, `is ignored without provider.classname = ${reader}`));
    }
    return { problems: [...syntax, ...problems], warnings };
  }

  /** @internal The keys that none of its schemas declares. */
  foreignKeys(): string[] {
    return this.keys().filter((key) => !this.#origin.vocabulary.knows(key));
  }

  /** @internal The rules that are empty, and the keys that only look like rules. */
  idleRules(): ConfigurationProblem[] {
    const empty = [...this.#entries.values()]
      .filter(
        ({ key, value }) => this.vocabulary.isAccessRule(key) && /^[\s,;"'[\]]*$/.test(String(value ?? '')),
      )
      .filter((entry) => this.#forms(baseKey(entry.key)).every((form) => form === entry))
      .map(({ key }) => this.problem(key, 'is empty, so it keeps nobody out: name a group, or remove it'));
    return [...this.#reading.doubts.filter(({ rule }) => rule), ...empty];
  }

  /** @internal The properties of `schemas`, the key that opens them, and misspellings, to be refused. */
  partFor(schemas: readonly Declaration[]): PropertySet {
    const wanted = new Vocabulary(schemas);
    const view: View = (entries, vocabulary) =>
      entries.filter(({ key }) =>
        vocabulary.knows(key)
          ? wanted.knows(key) || baseKey(key).toLowerCase() === KEY
          : suggestKey(key, vocabulary) !== undefined,
      );
    return new PropertySet(viewed(this.#stack, view), this.#origin).knownTo(schemas);
  }

  /** @internal With what the files hold at present. */
  reread(): PropertySet {
    const stack = this.#stack.map(({ layer, views }) => ({ layer: layer.reread(), views }));
    return new PropertySet(stack, this.#origin);
  }

  /** @internal */
  get vocabulary(): Vocabulary {
    return this.#origin.vocabulary;
  }

  get #reading(): Reading {
    this.#cached ??= readStack(this.#stack, this.vocabulary);
    return this.#cached;
  }

  get #entries(): ReadonlyMap<string, Entry> {
    return this.#reading.entries;
  }

  #elementNames(listKey: string): string[] {
    try {
      return splitList(String(this.get(listKey) ?? '')).map(unquote);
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
    const { opened = {} } = entry;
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
    const { opened = {} } = entry;
    if (opened.key === key && opened.value !== undefined) return opened.value;
    const result = decryptProperty(entry.key, String(entry.value), key);
    if ('fault' in result) throw this.#error(entry, result.fault);
    Object.assign(opened, { key, value: result.value });
    return result.value;
  }

  #error({ key, file, line }: Entry, message: string): ConfigurationError {
    return new ConfigurationError([{ key: this.#origin.prefix + key, file, line, message }]);
  }
}

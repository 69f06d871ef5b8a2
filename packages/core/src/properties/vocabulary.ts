import { baseKey, elementKey } from './property-names.js';
import type { Declaration, PropertySpec } from './property-spec.js';

/** The keys that some schemas declare between them, with their traits. It never changes. */
export class Vocabulary {
  readonly schemas: readonly Declaration[];
  readonly names: readonly string[];
  /** The keys that list groups. */
  readonly rules: readonly string[];
  /** The key that lists the elements of a chain. */
  readonly listKey: string | undefined;
  /** The keys that only an element of a chain has. */
  readonly elementNames: readonly string[];
  /** Whether it has the keys of an application, and not only those of providers. */
  readonly isWhole: boolean;
  /** By key in lower case. Two providers may each declare one key, and the traits of both hold. */
  readonly #specs = new Map<string, PropertySpec[]>();
  readonly #byLetters = new Map<string, string>();

  constructor(schemas: readonly Declaration[] = []) {
    this.schemas = schemas;
    const declared = schemas.flatMap(({ specs }) => Object.entries(specs));
    for (const [name, spec] of declared) {
      this.#specs.set(name.toLowerCase(), [...(this.#specs.get(name.toLowerCase()) ?? []), spec]);
    }
    this.names = [...new Set(declared.map(([name]) => name))];
    for (const form of this.names.flatMap((name) => [name, `${name}.file`, `${name}.encrypted`])) {
      const letters = form.replace(/[^\p{L}\d]/gu, '').toLowerCase();
      if (!this.#byLetters.has(letters)) this.#byLetters.set(letters, form);
    }
    this.rules = this.names.filter((name) => this.isAccessRule(name));
    this.listKey = declared.find(([, { elements }]) => elements)?.[0];
    this.elementNames = declared.flatMap(([, { elements }]) => Object.keys(elements?.specs ?? {}));
    this.isWhole = declared.some(([, { perElement }]) => perElement === false);
  }

  /** Itself, if it has these schemas already. */
  with(schemas: readonly Declaration[]): Vocabulary {
    if (schemas.every((each) => this.schemas.includes(each))) return this;
    return new Vocabulary([...new Set([...this.schemas, ...schemas])]);
  }

  /** One of the two if it has all the schemas of both, so that what it has read is not read again. */
  union(other: Vocabulary): Vocabulary {
    const covered = this.schemas.every((each) => other.schemas.includes(each));
    return covered && other.schemas.length > this.schemas.length ? other : this.with(other.schemas);
  }

  /** In any letter case and form, and also under an element. */
  knows(key: string, ofElement = /^(?:jespa\.)?chain\.[^.]+\../i.test(key)): boolean {
    if (this.#specsOf(key).length > 0) return true;
    const name = baseKey(elementKey(key)).toLowerCase();
    return ofElement && this.elementNames.some((each) => each.toLowerCase() === name);
  }

  /** The key that has these letters, in lower case and without its dots. */
  keyOf(letters: string): string | undefined {
    return this.#byLetters.get(letters);
  }

  /** The value that a schema gives to one of the key's traits. */
  trait<Name extends keyof PropertySpec>(key: string, name: Name): PropertySpec[Name] | undefined {
    return this.#specsOf(key).find((spec) => spec[name] !== undefined)?.[name];
  }

  isAccessRule(key: string): boolean {
    return this.#specsOf(key).some(({ accessRule }) => accessRule);
  }

  isGuard(key: string): boolean {
    return this.#specsOf(key).some(({ guard, accessRule }) => guard || accessRule);
  }

  isForWholeChain(key: string): boolean {
    return this.#specsOf(key).some(({ perElement }) => perElement === false);
  }

  #specsOf(key: string): readonly PropertySpec[] {
    const folded = elementKey(key).toLowerCase();
    return this.#specs.get(folded) ?? this.#specs.get(baseKey(folded)) ?? [];
  }
}

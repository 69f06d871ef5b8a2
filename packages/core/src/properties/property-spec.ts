interface ValueTypes {
  string: string;
  /** Made absolute, from the folder of the file that names it. */
  path: string;
  boolean: boolean;
  integer: number;
  /** Comma-separated in a file. */
  list: readonly string[];
}

/** One property in a `PropertySchema`: its type, its default, and the values that it may have. */
export interface PropertySpec {
  /** What the text in a property file is converted to. */
  readonly type: keyof ValueTypes;
  /** What the property does, for the person who sets it. */
  readonly description: string;
  /** The value where the property is not set. */
  readonly default?: ValueTypes[keyof ValueTypes];
  /** The only values that are allowed. */
  readonly enum?: readonly (string | number)[];
  /** The least number that is allowed. */
  readonly minimum?: number;
  /** The greatest number that is allowed. */
  readonly maximum?: number;
  /** An integer that counts milliseconds. It is written as those, or with a unit: `30s`, `15m`, `10h`. */
  readonly duration?: boolean;
  /**
   * A duration under this, written without a unit, gets a warning that it may be meant as seconds.
   * Default: a tenth of `default`, and at most a minute; a second if there is no `default`.
   */
  readonly warnBelow?: number;
  /** A regular expression that the value, or each item of a list, must match, and the same in words. */
  readonly format?: { readonly pattern: string; readonly expected: string };
  /** The value is kept out of messages and logs. */
  readonly secret?: boolean;
  /** The file at this path holds secrets, so `secprov check` warns if everybody may read it. */
  readonly secretFile?: boolean;
  /** One context may change it without touching what the forks share. */
  readonly perContext?: boolean;
  /** `false`: it holds for a whole application, and is refused under an element of a chain. */
  readonly perElement?: boolean;
  /** It keeps somebody out, so two spellings that differ, or a variable that is empty, are refused. */
  readonly guard?: boolean;
  /** A guard that lists groups. A DN in it needs quotes, and an empty one gets a warning. */
  readonly accessRule?: boolean;
  /**
   * Other programs have a setting of this name. `always`: it counts only in full or after a prefix such as
   * `sso.`. `under-heading`: the same under a heading, in a file that has other keys in full.
   */
  readonly commonName?: 'always' | 'under-heading';
  /** It says where the accounts are, so the default provider can work with it. */
  readonly namesAuthority?: boolean;
  /** It lists the elements of a chain: the provider that reads it, and the keys that only an element has. */
  readonly elements?: { readonly provider: string; readonly specs: PropertySpecs };
}

export type PropertySpecs = Readonly<Record<string, PropertySpec>>;

/** The properties that one layer reads. A `PropertySchema` is one. */
export interface Declaration {
  readonly specs: PropertySpecs;
}

type ValueOf<Spec extends PropertySpec> = Spec extends { enum: readonly (infer Choice)[] }
  ? Spec['type'] extends 'list'
    ? readonly Choice[]
    : Choice
  : ValueTypes[Spec['type']];

/** Checked and typed values, with defaults filled in. */
export type Settings<Specs extends PropertySpecs> = {
  readonly [Key in keyof Specs]: Specs[Key] extends { default: unknown }
    ? ValueOf<Specs[Key]>
    : ValueOf<Specs[Key]> | undefined;
};

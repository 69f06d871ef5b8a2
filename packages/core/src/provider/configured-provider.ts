import { ConfigurationError, SecurityProviderError } from '../errors.js';
import { toCredential } from '../identity/initiator-credential.js';
import { locationSchema } from '../location/location-schema.js';
import type { Log } from '../log.js';
import { encryptProperty } from '../properties/encrypted-property.js';
import { baseKey, plainKey } from '../properties/property-names.js';
import type { PropertySchema, Settings } from '../properties/property-schema.js';
import { PropertySet, type PropertySource } from '../properties/property-set.js';
import { invalidState } from '../state/state-seal.js';
import { checkText } from './arguments.js';
import { bindingsSchema } from './bindings-schema.js';
import { checkFlagName } from './flag-names.js';
import { ProviderFamily } from './provider-family.js';
import type { ProviderOptions } from './provider-registry.js';
import { type ProviderSettings, type ProviderSpecs, providerSchema } from './provider-schema.js';
import type { FlagName, ForkOptions, KnownProperties, WithAnyCredential } from './security-provider.js';

/** Carries the parent through a subclass's constructor to this one. */
const PARENT = Symbol('parent');

/** The half of `BaseSecurityProvider` that holds properties, and what the forks share. */
export abstract class ConfiguredProvider<Specs extends ProviderSpecs, Options extends ProviderOptions> {
  /** A provider with properties of its own overrides this with `providerSchema.extend({ … })`. */
  static readonly schema: PropertySchema<ProviderSpecs> = providerSchema;

  readonly #schema: PropertySchema<ProviderSpecs>;
  readonly #options: Options;
  readonly #isFork: boolean;
  #properties: PropertySet;
  #settings: ProviderSettings;
  #family: ProviderFamily;

  /** Each fork is built by this constructor, so a subclass's constructor passes both arguments on. */
  constructor(properties?: PropertySource, options?: WithAnyCredential<Options>) {
    const parent = (options as { [PARENT]?: ConfiguredProvider<Specs, Options> } | undefined)?.[PARENT];
    this.#schema = new.target.schema;
    this.#options = Object.assign({}, options as Options, { [PARENT]: undefined });
    if (options?.credential) Object.assign(this.#options, { credential: toCredential(options.credential) });
    this.#isFork = parent !== undefined;
    this.#properties = parent
      ? parent.#properties
      : PropertySet.from(properties).knownTo([
          this.#schema,
          locationSchema,
          bindingsSchema,
          // In JavaScript, any object with `create` can stand for a registry.
          ...(options?.registry?.schemas?.().map(({ schema }) => schema) ?? []),
        ]);
    this.#settings = parent ? parent.#settings : this.#schema.read(this.#properties);
    this.#family = parent ? parent.#family : new ProviderFamily(this.#settings, this.#options);
    if (parent) return;
    const { warnings } = this.#properties.review(Object.keys(this.#schema.specs));
    for (const { message, ...place } of [...warnings, ...this.#schema.warnings(this.#properties)]) {
      this.#family.log.warn({ file: place.file, line: place.line }, `${place.key ?? 'A key'} ${message}`);
    }
    const key = 'account.attributes';
    if (this.#settings[key]?.length && this.#schema.specs[key] === providerSchema.specs[key]) {
      this.#family.log.warn({}, `${key} is ignored: the schema of ${new.target.name} does not declare it`);
    }
  }

  fork(options?: WithAnyCredential<ForkOptions>): this {
    const Provider = this.constructor as new (properties: PropertySet, options: Options) => this;
    // Adding a key to a spread gives each copy a hidden class of its own, which only a full collection frees.
    const fork = new Provider(
      this.#properties,
      Object.assign({}, this.#options, options, { [PARENT]: this }),
    );
    if (fork.#family === this.#family) return fork;
    throw new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      `The constructor of ${Provider.name} must take (properties, options) and pass both to super`,
    );
  }

  getProperty<Name extends keyof KnownProperties>(name: Name): KnownProperties[Name];
  getProperty<Name extends keyof Specs>(name: Name): Settings<Specs>[Name];
  getProperty(name: string, fallback?: unknown): unknown;
  getProperty(name: string, fallback?: unknown): unknown {
    const key = plainKey(checkText('name', name));
    const live = this.liveProperties();
    if (Object.hasOwn(live, key)) return live[key]?.() ?? fallback;
    if (Object.hasOwn(this.#settings, key)) return this.#settings[key as keyof ProviderSettings] ?? fallback;
    return this.#properties.get(key) ?? fallback;
  }

  /** Changes this context and its later forks. On a fork, only properties of one context can be set. */
  setProperty(name: string, value: unknown): void {
    const base = baseKey(plainKey(checkText('name', name))).toLowerCase();
    const key = Object.keys(this.#schema.specs).find((each) => each.toLowerCase() === base) ?? plainKey(name);
    const known = Object.hasOwn(this.#schema.specs, key);
    if (!known && Object.hasOwn(this.liveProperties(), key)) {
      throw new ConfigurationError([{ key, message: 'is read-only' }]);
    }
    const shared = known && !('perContext' in this.#schema.specs[key as keyof ProviderSpecs]);
    if (shared && this.#isFork)
      throw invalidState(`${key} is shared by all forks: set it on the first provider`);
    const properties = this.#properties.with({ [name]: value });
    this.#settings = this.#schema.read(properties);
    this.#properties = properties;
    if (shared) this.#family = new ProviderFamily(this.#settings, this.#options, this.#family);
  }

  /** Encrypts `value` under `properties.key` and sets `<name>.encrypted`. Returns that text, for a file. */
  setEncryptedProperty(name: string, value: string): string {
    const key = this.#properties.encryptionKey();
    if (key === undefined) throw new ConfigurationError([{ key: name, message: 'needs properties.key' }]);
    const text = encryptProperty(name, value, key, this.#family.randomBytes);
    this.setProperty(`${name}.encrypted`, text);
    return text;
  }

  /** The clear value of `<name>.encrypted`, or `undefined` if the property is not set in that form. */
  getEncryptedProperty(name: string): string | undefined {
    if (this.#properties.get(`${name}.encrypted`) === undefined) return undefined;
    return String(this.#properties.get(name) ?? '');
  }

  getFlag(name: FlagName): boolean {
    checkFlagName(name);
    const confidentiality = this.#settings['flags.confidentiality'];
    return name === 'confidentiality'
      ? confidentiality
      : confidentiality || this.#settings['flags.integrity'];
  }

  /** Turning integrity off turns confidentiality off with it. */
  setFlag(name: 'integrity' | 'confidentiality', value: boolean): void {
    checkFlagName(name);
    if (name !== 'integrity' && name !== 'confidentiality') {
      throw new ConfigurationError([{ key: `flags.${name}`, message: 'cannot be set' }]);
    }
    this.setProperty(`flags.${name}`, value);
    if (name === 'integrity' && !value) this.setProperty('flags.confidentiality', false);
  }

  close(): Promise<void> {
    return this.#family.close();
  }

  /** Properties that are read from the context and not from the configuration. */
  protected liveProperties(): Readonly<Record<string, () => unknown>> {
    return {
      'flags.integrity': () => this.getFlag('integrity'),
      'flags.confidentiality': () => this.getFlag('confidentiality'),
      'flags.sequenceDetection': () => this.getFlag('sequenceDetection'),
    };
  }

  /** A connection pool, a cache or the like: made once for all forks, and closed by `close()`. */
  protected shared<T>(key: string, create: () => T, close?: (value: T) => Promise<void> | void): T {
    return this.#family.resource(key, create, close);
  }

  /** The checked values of the schema's properties. */
  protected get settings(): ProviderSettings & Settings<Specs> {
    return this.#settings as ProviderSettings & Settings<Specs>;
  }

  /** All properties, as written. */
  protected get properties(): PropertySet {
    return this.#properties;
  }

  /** A plain `credential` has become a class. A caller can also give one for Kerberos: check with `instanceof`. */
  protected get options(): Options {
    return this.#options;
  }

  protected get log(): Log {
    return this.#family.log;
  }

  protected now(): number {
    return this.#family.now();
  }

  protected randomBytes(length: number): Uint8Array {
    return this.#family.randomBytes(length);
  }

  /** @internal */
  protected get family(): ProviderFamily {
    return this.#family;
  }
}

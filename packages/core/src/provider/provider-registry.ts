import { ConfigurationError } from '../errors.js';
import type { DnsClient } from '../location/dns-client.js';
import type { Logger } from '../log.js';
import { PropertySet, type PropertySource } from '../properties/property-set.js';
import type { Declaration } from '../properties/property-spec.js';
import { schemaOfClass } from '../properties/rule-sources.js';
import { wrongArgument } from './arguments.js';
import { providerSchema } from './provider-schema.js';
import type { ForkOptions, SecurityProvider, WithAnyCredential } from './security-provider.js';

/** What every provider takes besides its properties: what a property file cannot hold, such as a logger. */
export interface ProviderOptions extends ForkOptions {
  /** Gets what `log.level` lets through, in place of standard error or `log.path`. */
  readonly logger?: Logger | undefined;
  /** For a provider that is made of others. */
  readonly registry?: ProviderRegistry | undefined;
  /** Milliseconds since 1970. Default: `Date.now`. */
  readonly now?: (() => number) | undefined;
  /** Default: `node:crypto`. */
  readonly randomBytes?: ((length: number) => Uint8Array) | undefined;
  /** Default: `dns.servers`, else the system's resolver. */
  readonly dns?: DnsClient | undefined;
}

/** A class of provider that `provider.classname` can name. Give yours in the option `providers`. */
export type ProviderClass = new (properties: PropertySet, options: ProviderOptions) => SecurityProvider;

/**
 * The providers that `provider.classname` can name, and the schemas of all who read the same properties.
 * A property file never names code to load.
 *
 * @example
 * const registry = new ProviderRegistry().register('ldap', LdapSecurityProvider);
 * const provider = registry.create('ldap.properties');
 */
export class ProviderRegistry {
  readonly #classes = new Map<string, ProviderClass>();
  readonly #layers = new Map<string, Declaration>();

  /** The keys of the class's `static schema` become known with it. */
  register(name: string, providerClass: ProviderClass): this {
    this.#classes.set(name.toLowerCase(), providerClass);
    return this;
  }

  /** Makes known the keys of a layer that is no provider, such as the HTTP service. */
  declare(name: string, schema: Declaration): this {
    this.#layers.set(name, schema);
    return this;
  }

  /** The schema of each provider that has one, and then of each other layer, with its name. */
  schemas(): { name: string; schema: Declaration }[] {
    return [
      ...[...this.#classes].flatMap(([name, each]) =>
        schemaOfClass(each).map((schema) => ({ name, schema })),
      ),
      ...[...this.#layers].map(([name, schema]) => ({ name, schema })),
    ];
  }

  create(source?: PropertySource, options: WithAnyCredential<ProviderOptions> = {}): SecurityProvider {
    const properties = PropertySet.from(source).knownTo([
      providerSchema,
      ...this.schemas().map(({ schema }) => schema),
    ]);
    requireChainClass(properties, options);
    const name = properties.get('provider.classname') ?? providerSchema.specs['provider.classname'].default;
    const Provider = this.#classes.get(String(name).toLowerCase());
    if (Provider && typeof Provider !== 'function')
      throw wrongArgument(`providers.${name}`, 'a class, not an instance');
    if (Provider) return new Provider(properties, { ...(options as ProviderOptions), registry: this });
    const names = [...this.#classes.keys()].filter((each) => !each.startsWith('jespa.'));
    const problem = properties.problem(
      'provider.classname',
      `must be a registered provider: ${names.join(', ')}`,
    );
    try {
      providerSchema.read(properties);
    } catch (error) {
      if (error instanceof ConfigurationError) throw new ConfigurationError([problem, ...error.problems]);
    }
    throw new ConfigurationError([problem]);
  }
}

/** With an authority of its own the default provider works, and only warns of a list of elements. */
function requireChainClass(properties: PropertySet, options: WithAnyCredential<ProviderOptions>): void {
  const { vocabulary } = properties;
  const { listKey, names } = vocabulary;
  const has = (key: string) => properties.get(key) !== undefined;
  if ('authority' in options || options.credential || !listKey || !has(listKey)) return;
  if (has('provider.classname') || names.some((key) => vocabulary.trait(key, 'namesAuthority') && has(key)))
    return;
  const reader = vocabulary.trait(listKey, 'elements')?.provider;
  throw new ConfigurationError([properties.problem(listKey, `needs provider.classname = ${reader}`)]);
}

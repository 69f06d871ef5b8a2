import { ConfigurationError } from '../errors.js';
import { PropertySet, type PropertySource } from '../properties/property-set.js';
import { providerSchema } from './provider-schema.js';
import type { ProviderOptions, SecurityProvider } from './security-provider.js';

export type ProviderClass = new (properties: PropertySet, options: ProviderOptions) => SecurityProvider;

/** The providers that `provider.classname` can name. A property file never names code to load. */
export class ProviderRegistry {
  readonly #classes = new Map<string, ProviderClass>();

  register(name: string, providerClass: ProviderClass): this {
    this.#classes.set(name.toLowerCase(), providerClass);
    return this;
  }

  create(source?: PropertySource, options: ProviderOptions = {}): SecurityProvider {
    const properties = PropertySet.from(source);
    if (lacksChainClass(properties, options)) {
      throw new ConfigurationError([properties.problem('chain.names', 'needs provider.classname = chain')]);
    }
    const name = properties.get('provider.classname') ?? providerSchema.specs['provider.classname'].default;
    const Provider = this.#classes.get(String(name).toLowerCase());
    if (Provider) return new Provider(properties, { ...options, registry: this });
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

/** With an authority of its own the default provider works, and only warns of `chain.names`. */
function lacksChainClass(properties: PropertySet, options: ProviderOptions): boolean {
  const has = (key: string) => properties.get(key) !== undefined;
  if ('authority' in options || options.credential || !has('chain.names')) return false;
  return !['provider.classname', 'bindstr', 'accounts.path'].some(has);
}

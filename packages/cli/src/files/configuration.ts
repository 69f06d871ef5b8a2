import { ChainSecurityProvider } from '@secprov/chain';
import {
  type Logger,
  PropertySet,
  type PropertySource,
  type ProviderOptions,
  ProviderRegistry,
  type SecurityProvider,
} from '@secprov/core';
import { loadProperties } from '@secprov/http-middleware';

/** One authority of a property file: its only provider, or an element of its chain. */
export interface Element {
  /** Absent outside a chain. */
  readonly name: string | undefined;
  /** With what it inherits from its chain. */
  readonly properties: PropertySet;
  readonly provider: SecurityProvider;
}

export interface Configuration {
  readonly properties: PropertySet;
  /** The caller's to close. It closes the elements. */
  readonly provider: SecurityProvider;
  readonly elements: readonly Element[];
}

export const SILENT: Logger = { error() {}, warn() {}, info() {}, debug() {} };

/**
 * Reads a property file as an application does. No server is contacted. `logger` gets the provider's warnings,
 * even if the file turns the log off.
 */
export async function openConfiguration(
  file: string,
  registry: ProviderRegistry,
  logger = SILENT,
): Promise<Configuration> {
  const properties = readProperties(file, registry);
  const heard =
    String(properties.get('log.level')) === '0' ? properties.with({ 'log.level': 1 }) : properties;
  const provider = registry.create(heard, { logger });
  if (!(provider instanceof ChainSecurityProvider)) {
    return { properties, provider, elements: [{ name: undefined, properties, provider }] };
  }
  await provider.close();
  // A chain keeps its elements to itself, so they are noted as it asks for them.
  const recorder = new RecordingRegistry(registry);
  const chain = new ChainSecurityProvider(heard, { logger, registry: recorder });
  const names = listProperty(chain, 'chain.names');
  const elements = recorder.made.map((made, index) => ({ ...made, name: names[index] }));
  return { properties, provider: chain, elements };
}

/** The file and those that it names, as every provider of the registry and the HTTP layer know them. */
export function readProperties(file: string, registry: ProviderRegistry): PropertySet {
  return loadProperties(
    file,
    registry.schemas().map(({ schema }) => schema),
  ).properties;
}

export function listProperty(provider: SecurityProvider, key: string): string[] {
  const value = provider.getProperty(key);
  return Array.isArray(value) ? value.map(String) : [];
}

export function netlogonPortOf(provider: SecurityProvider): number | undefined {
  const port = provider.name === 'ldap' ? undefined : provider.getProperty('netlogon.port');
  return typeof port === 'number' ? port : undefined;
}

class RecordingRegistry extends ProviderRegistry {
  readonly made: Omit<Element, 'name'>[] = [];
  readonly #registry: ProviderRegistry;

  constructor(registry: ProviderRegistry) {
    super();
    this.#registry = registry;
  }

  override create(source?: PropertySource, options?: ProviderOptions): SecurityProvider {
    const properties = PropertySet.from(source);
    const provider = this.#registry.create(properties, options);
    this.made.push({ properties, provider });
    return provider;
  }
}

import {
  type ConfigurationProblem,
  PropertySchema,
  PropertySet,
  providerSchema,
  type SecurityProvider,
} from '@secprov/core';

const ttlSchema = new PropertySchema({ 'state.ttl': providerSchema.specs['state.ttl'] });

/** Over HTTP, all elements of a chain use the service's replay cache. */
export function elementReplayBounds(provider: SecurityProvider): ConfigurationProblem[] {
  const message = 'is ignored over HTTP, where the elements share one cache: set replay.maxEntries';
  return elementsOf(provider)
    .filter((element) => element.get('replay.maxEntries') !== undefined)
    .map((element) => element.problem('replay.maxEntries', message));
}

/** A chain's logon lasts for the `state.ttl` of the element that made it. */
export function elementTtls(provider: SecurityProvider): number[] {
  return elementsOf(provider)
    .filter((element) => element.get('state.ttl') !== undefined)
    .map((element) => ttlSchema.read(element)['state.ttl']);
}

/** The properties that each element of a chain has for itself. Any other provider has no elements. */
export function elementsOf(provider: SecurityProvider): PropertySet[] {
  const { properties: given } = provider as { properties?: PropertySet };
  // Not instanceof: a chain from a scoped package has the class of another copy of core.
  if (typeof given?.subset !== 'function') return [];
  const properties = PropertySet.from(given);
  const names = provider.getProperty('chain.names');
  return Array.isArray(names) ? names.map((name) => properties.subset(`chain.${name}.`)) : [];
}

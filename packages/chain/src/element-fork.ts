import type { ForkOptions, PropertySet, SecurityProvider } from '@secprov/core';
import type { Element } from './element.js';

/** A fork with a context's options, and what has been set on it since the elements were made from `original`. */
export function forkElement(
  { provider }: Element,
  { client, channelBindings, targetName, credential, replayCache }: ForkOptions,
  properties: PropertySet,
  original: PropertySet,
): SecurityProvider {
  const context = provider.fork({
    client,
    channelBindings,
    targetName,
    credential,
    replayCache,
    nested: true,
  });
  for (const key of original === properties ? [] : properties.keys()) {
    if (properties.problem(key, '').file !== undefined) continue;
    const value = properties.get(key);
    if (value !== original.get(key)) context.setProperty(key, value);
  }
  return context;
}

import {
  ConfigurationError,
  type ConfigurationProblem,
  type Declaration,
  PropertySet,
  type PropertySource,
  providerSchema,
  resolvePath,
} from '@secprov/core';
import { httpSchema } from './http-schema.js';

const MAX_INCLUDES = 4;

export interface LoadedProperties {
  properties: PropertySet;
  /** About rules that were written and do not hold. */
  warnings: ConfigurationProblem[];
  files(): string[];
  /** A property file that sets nothing. */
  empty(): string | undefined;
}

/**
 * The properties with those of `properties.path` over them, and a way to list the files that they come from.
 * `schemas` are those of the providers that may read them.
 */
export function loadProperties(
  source: PropertySource | undefined,
  schemas: readonly Declaration[] = [],
): LoadedProperties {
  const warnings: ConfigurationProblem[] = [];
  const known = [providerSchema, httpSchema, ...schemas];
  let properties = PropertySet.from(source).knownTo(known);
  const included = new Set(properties.files());
  for (
    let path = pathOf(properties, 'properties.path');
    path && !included.has(path);
    path = pathOf(properties, 'properties.path')
  ) {
    if (included.add(path).size > MAX_INCLUDES) {
      throw new ConfigurationError([properties.problem('properties.path', 'leads through too many files')]);
    }
    const over = PropertySet.from(path).knownTo(known);
    for (const key of ['groups.allowed', 'groups.denied'])
      warnings.push(...overridden(key, properties, over));
    properties = properties.with(over);
  }
  // Accounts, certificates and DNS records are read with the properties, so a change to one counts too.
  const named = properties.keys().filter((key) => /(?<!\blog)\.path$/i.test(key));
  return {
    properties,
    warnings,
    empty: () => [...included].find((file) => PropertySet.from(file).keys().length === 0),
    files: () => [
      ...new Set([...properties.files(), ...named.flatMap((key) => pathOf(properties, key) ?? [])]),
    ],
  };
}

/** A warning, if `over` takes the place of a rule in `under` with another. */
export function overridden(key: string, under: PropertySet, over: PropertySet): ConfigurationProblem[] {
  const [before, after] = [under, under.with(over)].map((properties) => textOf(properties, key));
  if (before === '' || before === after) return [];
  const place = over.problem(key, '').file ?? 'the properties of the middleware';
  return [under.problem(key, `is ignored, because it is set again in ${place}: keep one`)];
}

function textOf(properties: PropertySet, key: string): string | undefined {
  try {
    return String(properties.get(key) ?? '');
  } catch {
    return undefined;
  }
}

/** A fault in the value is left for the schema to report, with all the others. */
function pathOf(properties: PropertySet, key: string): string | undefined {
  try {
    const value = properties.get(key);
    if (typeof value !== 'string' && !(value instanceof URL)) return undefined;
    return resolvePath(String(value), properties.problem(key, '').file);
  } catch {
    return undefined;
  }
}

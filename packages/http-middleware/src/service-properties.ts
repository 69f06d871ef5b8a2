import {
  bindingsSchema,
  type ConfigurationProblem,
  givenTo,
  PropertySchema,
  type PropertySet,
  propertiesInOptions,
  providerSchema,
  ruleWarnings,
  schemasOf,
} from '@secprov/core';
import type { HttpSecurityOptions } from './configuration.js';
import { httpSchema } from './http-schema.js';
import { type LoadedProperties, loadProperties, overridden } from './load-properties.js';

/**
 * Everything that was written for one service, wherever it was written. Its own properties come over its
 * options, and those over what a ready-made provider was given. With `fresh`, that one's files are read again.
 */
export function serviceProperties(options: HttpSecurityOptions, fresh = false): LoadedProperties {
  const { provider, registry } = options;
  const reads = [httpSchema, bindingsSchema];
  const knows = [
    providerSchema,
    ...reads,
    // In JavaScript, any object with `create` can stand for a registry.
    ...(registry?.schemas?.().map(({ schema }) => schema) ?? []),
    ...(provider ? schemasOf(provider) : []),
  ];
  const given = provider && givenTo(provider, { reads, knows, fresh });
  // The store is an option of its own, though it is spelt like a property.
  const among = (all: object) => propertiesInOptions(all, knows, ['handshakeStore']);
  const ofProvider = given
    ? [given.properties, among(given.options), (given.options as HttpSecurityOptions).properties]
    : [];
  const layers = [...ofProvider, among(options), options.properties].map((each) =>
    loadProperties(each, knows),
  );
  const warnings = layers.flatMap((layer) => [...layer.warnings, ...ruleWarnings(layer.properties)]);
  warnings.push(...(given?.warnings ?? []), ...uncalledHooks(options));
  const properties = layers
    .map((layer) => layer.properties)
    .reduce((under, over) => {
      const merged = under.with(over);
      if (!hasRules(under)) return merged;
      const [before, after] = [rulesOf(under), rulesOf(over)];
      const kept: Record<string, readonly string[]> = {};
      // A denial holds wherever it was written.
      if (before.denied.length > 0) kept['groups.denied'] = [...new Set([...before.denied, ...after.denied])];
      if (after.allowed.length > 0) warnings.push(...overridden('groups.allowed', under, over));
      else if (before.allowed.length > 0) kept['groups.allowed'] = before.allowed;
      return merged.with(kept);
    });
  return {
    properties,
    warnings: [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()],
    files: () => [...new Set(layers.flatMap((layer) => layer.files()))],
    empty: () => layers.map((layer) => layer.empty()).find((file) => file !== undefined),
  };
}

const HOOK = /^on(?:Logon|Failure|Logout)$/;
const LIKE_A_HOOK = /^on|authori[sz]e|verify|validate|allow|deny|denied|permit|filter|guard|check|access/i;

/** Functions that read as if they were asked about each user, and never are. */
function uncalledHooks(options: object): ConfigurationProblem[] {
  const message = 'is not an option, and is never called: the hooks are onLogon, onFailure and onLogout';
  return Object.entries(options)
    .filter(([key, value]) => typeof value === 'function' && LIKE_A_HOOK.test(key) && !HOOK.test(key))
    .map(([key]) => ({ key, message }));
}

const ruleSchema = new PropertySchema({
  'groups.allowed': httpSchema.specs['groups.allowed'],
  'groups.denied': httpSchema.specs['groups.denied'],
});

function hasRules(properties: PropertySet): boolean {
  return properties.keys().some((key) => /^groups\./i.test(key));
}

function rulesOf(properties: PropertySet): Record<'allowed' | 'denied', readonly string[]> {
  const settings = ruleSchema.read(properties);
  return { allowed: settings['groups.allowed'] ?? [], denied: settings['groups.denied'] ?? [] };
}

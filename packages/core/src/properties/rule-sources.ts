import type { ConfigurationProblem } from '../errors.js';
import { looksLikeRule, meaningOf } from './key-meaning.js';
import { httpKeys } from './property-names.js';
import { PropertySet } from './property-set.js';

const HOLDS_PROPERTIES =
  /^(?:http|bindings|fallback|rules?|access|policy|config|options|settings|sso|secprov|jespa)$/i;

/** The properties that were written among the options of a function, beside `properties` and not in it. */
export function propertiesInOptions(options: object): PropertySet {
  const written = Object.entries(options).filter(([key, value]) => {
    if (typeof value === 'function' || key === 'handshakeStore') return false;
    const meaning = meaningOf(key);
    return HOLDS_PROPERTIES.test(key) || looksLikeRule(key) || key.includes('.') || meaning !== undefined;
  });
  return PropertySet.from(Object.fromEntries(written));
}

/**
 * What a provider was given that only the HTTP layer can enforce: from its properties, and from its options.
 * With `fresh`, its files are read again.
 */
export function httpPropertiesOf(
  provider: { getProperty(name: string): unknown },
  fresh: boolean,
): PropertySet[] {
  // Both are protected in BaseSecurityProvider. Any other provider can only be asked key by key.
  const { properties, options } = provider as { properties?: unknown; options?: object };
  if (properties instanceof PropertySet) {
    return [(fresh ? properties.reread() : properties).httpPart(), propertiesInOptions(options ?? {})];
  }
  const asked = httpKeys().map((key) => [key, provider.getProperty(key)] as const);
  return [PropertySet.from(Object.fromEntries(asked.filter(([, value]) => value !== undefined)))];
}

/** The rules that are written but keep nobody out, and the keys that only look like rules. */
export function ruleWarnings(properties: PropertySet): ConfigurationProblem[] {
  return properties.idleRules();
}

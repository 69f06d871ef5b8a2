import type { ConfigurationProblem } from '../errors.js';
import { looksLikeRule, meaningOf } from './key-meaning.js';
import { PropertySet } from './property-set.js';
import type { Declaration } from './property-spec.js';
import { Vocabulary } from './vocabulary.js';

const HOLDS_PROPERTIES = /^(?:rules?|access|policy|config|options|settings|sso|secprov|jespa)$/i;

/** Both `properties` and `options` are protected in BaseSecurityProvider. */
interface Configured {
  readonly properties?: unknown;
  readonly options?: object;
}

/** The properties that were written among the options of a function, beside `properties` and not in it. */
export function propertiesInOptions(
  options: object,
  schemas: readonly Declaration[],
  except: readonly string[],
): PropertySet {
  const vocabulary = new Vocabulary(schemas);
  const families = vocabulary.names
    .filter((name) => vocabulary.isGuard(name) || vocabulary.isForWholeChain(name))
    .map((name) => name.split('.', 1)[0]?.toLowerCase());
  const written = Object.entries(options).filter(([key, value]) => {
    if (typeof value === 'function' || key === 'properties' || except.includes(key)) return false;
    if (HOLDS_PROPERTIES.test(key) || families.includes(key.toLowerCase())) return true;
    return looksLikeRule(key) || key.includes('.') || meaningOf(key, vocabulary) !== undefined;
  });
  return PropertySet.from(Object.fromEntries(written)).knownTo(schemas);
}

/** A provider class's `static schema`, as a list of one or none. */
export function schemaOfClass(providerClass: unknown): Declaration[] {
  const schema = (providerClass as { schema?: Partial<Declaration> } | undefined)?.schema;
  return typeof schema?.specs === 'object' ? [schema as Declaration] : [];
}

/** What a ready-made provider knows: its own schema, and those of the registry that made it. */
export function schemasOf(provider: object): Declaration[] {
  const known = PropertySet.adopt((provider as Configured).properties)?.schemas() ?? [];
  return [...schemaOfClass(provider.constructor), ...known];
}

interface Asker {
  /** The schemas that it reads. */
  readonly reads: readonly Declaration[];
  /** All that it knows of. */
  readonly knows: readonly Declaration[];
  /** Whether the provider's files are read again. */
  readonly fresh: boolean;
}

/** What a ready-made provider was given for the layer above it, and the warnings that it could not give. */
export function givenTo(
  provider: { getProperty(name: string): unknown },
  { reads, knows, fresh }: Asker,
): { properties: PropertySet; options: object; warnings: ConfigurationProblem[] } {
  const { properties: written, options = {} } = provider as Configured;
  const properties = PropertySet.adopt(written);
  if (!properties) {
    // Any other provider can only be asked key by key.
    const vocabulary = new Vocabulary(reads);
    const asked = vocabulary.names
      .filter((key) => vocabulary.isForWholeChain(key))
      .map((key) => [key, provider.getProperty(key)] as const)
      .filter(([, value]) => value !== undefined);
    return { properties: PropertySet.from(Object.fromEntries(asked)), options: {}, warnings: [] };
  }
  const own = schemaOfClass(provider.constructor).flatMap(({ specs }) => Object.keys(specs));
  const given = new Set(properties.review(own).warnings.map((each) => JSON.stringify(each)));
  const whole = properties.knownTo(knows);
  return {
    properties: (fresh ? whole.reread() : whole).partFor(reads),
    options,
    warnings: whole.review(own).warnings.filter((each) => !given.has(JSON.stringify(each))),
  };
}

/** The rules that are written but keep nobody out, and the keys that only look like rules. */
export function ruleWarnings(properties: PropertySet): ConfigurationProblem[] {
  return properties.idleRules();
}

import { ConfigurationError } from '../errors.js';
import type { PropertySpec, PropertySpecs } from './property-spec.js';

const TYPES: readonly PropertySpec['type'][] = ['string', 'path', 'boolean', 'integer', 'list'];

/** A mistake in a declaration shows at once, and not on the day that somebody sets the property. */
export function checkSpecs(specs: PropertySpecs): void {
  const problems = Object.entries(specs).flatMap(([key, spec]) => {
    const lack = lackOf(spec);
    return lack ? [{ key, message: `must be declared with ${lack}` }] : [];
  });
  if (problems.length > 0) throw new ConfigurationError(problems);
}

function lackOf(spec: PropertySpec): string | undefined {
  // Text does not convert to any other type, so the property would count as not set.
  if (!TYPES.includes(spec?.type)) return `one of the types ${TYPES.join(', ')}`;
  const { enum: choices, minimum = 0, maximum = 0, format } = spec;
  if (choices !== undefined && !(Array.isArray(choices) && choices.length > 0))
    return 'an enum that is a list of one choice or more';
  if (typeof minimum !== 'number' || typeof maximum !== 'number') return 'numbers as minimum and maximum';
  if (format?.pattern !== undefined && !isPattern(format.pattern))
    return 'a format.pattern that is the text of a regular expression, valid with the flag u';
  return undefined;
}

function isPattern(pattern: unknown): boolean {
  try {
    return typeof pattern === 'string' && Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

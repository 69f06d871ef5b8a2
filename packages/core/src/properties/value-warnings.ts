import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ConfigurationProblem } from '../errors.js';
import { formatDuration, looksLikeSeconds, parseDuration } from './duration.js';
import { resolvePath } from './property-path.js';
import type { PropertySpec, PropertySpecs } from './property-schema.js';
import type { PropertySet } from './property-set.js';
import { strayCharacters } from './stray-characters.js';

/** Values that are valid, and are used as written, but were probably not meant. */
export function valueWarnings(specs: PropertySpecs, properties: PropertySet): ConfigurationProblem[] {
  const keys = new Set(properties.keys().map((key) => key.toLowerCase()));
  return Object.entries(specs).flatMap(([key, spec]) => {
    const written = properties.get(key, spec.secret);
    if (written === undefined) return [];
    const text = String(written);
    const about = (name: string, message?: string) => (message ? [properties.problem(name, message)] : []);
    if (spec.type === 'duration') return about(key, missingUnit(text, spec));
    if (key === 'log.path')
      return about(key, unwritable(resolvePath(text, properties.problem(key, '').file)));
    const fromFile = keys.has(`${key.toLowerCase()}.file`) && properties.get(`${key}.file`) !== undefined;
    return spec.secret && fromFile ? about(`${key}.file`, oddSecret(text, spec)) : [];
  });
}

function missingUnit(text: string, spec: PropertySpec): string | undefined {
  const shortest = spec.warnBelow ?? Math.min(Number(spec.default ?? 10_000) / 10, 60_000);
  const ms = Number(text);
  if (parseDuration(text) !== undefined || !looksLikeSeconds(ms, shortest)) return undefined;
  return `has no unit, so it is ${ms} milliseconds: write ${formatDuration(ms * 1000)} if you mean seconds, or else ${ms}ms`;
}

function oddSecret(text: string, { type }: PropertySpec): string | undefined {
  // The items of a list lose the space around them.
  const items = type === 'list' ? text.split(',').map((item) => item.trim()) : [text];
  const stray = items.map(strayCharacters).find(Boolean);
  return stray && `names a file whose text ${stray}: all of it is taken as the secret`;
}

function unwritable(path: string): string | undefined {
  let cause = 'is a folder';
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    accessSync(stats ? path : dirname(path), constants.W_OK);
    if (!stats?.isDirectory()) return undefined;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    cause = code === 'ENOENT' ? 'is in a folder that does not exist' : `is not writable (${code})`;
  }
  return `cannot be written, so the log goes to standard error: ${path} ${cause}`;
}

import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ConfigurationProblem } from '../errors.js';
import { formatDuration, looksLikeSeconds, parseDuration } from './duration.js';
import { resolvePath } from './property-path.js';
import type { PropertySet } from './property-set.js';
import type { PropertySpec, PropertySpecs } from './property-spec.js';
import { strayCharacters } from './stray-characters.js';

/** How shells, templates and programs refer to a value that is kept elsewhere. */
const REFERENCE =
  /^(?:\$[A-Z][A-Z\d]*_[A-Z\d_]+|\$\{\w+\}|%[A-Z_][A-Z\d_]*%|\$\([\w ./-]+\)|(?:\$env:|process\.env\.)\w+|\{\{[\w .]+\}\})$/;
/** Not `//host/share`: to look for that would send a part of the secret to the network. */
const LOCAL_PATH = /^(?:\.{0,2}\/|[A-Za-z]:[\\/])\w/;

/** Values that are valid, and are used as written, but were probably not meant. */
export function valueWarnings(specs: PropertySpecs, properties: PropertySet): ConfigurationProblem[] {
  const keys = new Set(properties.keys().map((key) => key.toLowerCase()));
  return Object.entries(specs).flatMap(([key, spec]) => {
    const written = properties.get(key, spec.secret);
    if (written === undefined) return [];
    const text = String(written);
    const about = (name: string, message?: string) => (message ? [properties.problem(name, message)] : []);
    if (spec.duration) return about(key, missingUnit(text, spec));
    const { file } = properties.problem(key, '');
    if (key === 'log.path') return about(key, notAFileName(text) ?? unwritable(resolvePath(text, file)));
    if (!spec.secret) return [];
    const has = (form: string) => keys.has(`${key.toLowerCase()}.${form}`);
    if (has('file') && properties.get(`${key}.file`) !== undefined)
      return about(`${key}.file`, oddSecret(text, spec));
    return has('encrypted') ? [] : about(key, pointsElsewhere(key, text, file));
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

/** Such a secret can be guessed, and nothing else would show it: the program works. */
function pointsElsewhere(key: string, text: string, file: string | undefined): string | undefined {
  if (REFERENCE.test(text))
    return `looks like a variable, but is itself taken as the secret: in a property file, write \${NAME}`;
  if (LOCAL_PATH.test(text) && existsSync(resolvePath(text, file)))
    return `is the path of a file, but is itself taken as the secret: write ${key}.file`;
  return undefined;
}

function notAFileName(text: string): string | undefined {
  if (/^(?:stdout|stderr|console|syslog|none|off|false|-)$/i.test(text))
    return 'makes a file of that name: remove it to log to standard error, or set log.level = 0 for no log';
  return /\s#/.test(text) ? 'has a # in the name of its file: a comment needs a line of its own' : undefined;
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

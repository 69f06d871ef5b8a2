import { statSync } from 'node:fs';
import { PropertySet, readPropertyFile, resolvePath } from '@secprov/core';
import { type Finding, warning } from './report.js';

const PREFIXES = /^(?:jespa\.)?(?:chain\.[^.]+\.(?:jespa\.)?)*/i;
const SECRETS = ['service.password', 'service.password.previous', 'state.secret', 'properties.key'];
const STORE = 'handshake.store';
const PATHS = [...[...SECRETS, STORE].map((key) => `${key}.file`), 'accounts.path', 'kerberos.keytab.path'];
/** Stands for the value of any variable: a secret that comes from one is not in the file. */
const VARIABLE = '\uE000';
const LITERAL = /[^\uE000\s,"']/;
const URL_PASSWORD = /^[^/]*\/\/[^:/]*:(.*)@/;

/** A warning for each file that everybody may read, among those that hold the configuration's secrets. */
export function exposedSecrets(properties: PropertySet): Finding[] {
  if (process.platform === 'win32') return [];
  const propertyFiles = new Set(properties.keys().flatMap((key) => properties.problem(key, '').file ?? []));
  const files = [...propertyFiles].flatMap((file) => [...(hasSecret(file) ? [file] : []), ...namedIn(file)]);
  return [...new Set(files)]
    .filter(isPublicFile)
    .map((file) => warning(`${file} has secrets, and everybody may read it`, `chmod 600 ${forShell(file)}`));
}

function hasSecret(file: string): boolean {
  const env = Object.fromEntries(Object.keys(process.env).map((name) => [name, VARIABLE]));
  return linesOf(file, env).some(({ key, value }) =>
    key === STORE
      ? LITERAL.test(URL_PASSWORD.exec(value)?.[1] ?? '')
      : SECRETS.includes(key) && LITERAL.test(value),
  );
}

function namedIn(file: string): string[] {
  return linesOf(file).flatMap(({ key, value }) => (PATHS.includes(key) ? resolvePath(value, file) : []));
}

function linesOf(file: string, env?: Record<string, string>) {
  const properties = PropertySet.from(file, { env });
  const meant = new Map(properties.keys().map((key) => [properties.problem(key, '').line, key]));
  return readPropertyFile(file, { env })
    .filter(({ value, fault }) => value !== '' && !fault)
    .map(({ key, value, line }) => ({
      key: (meant.get(line) ?? key).replace(PREFIXES, '').toLowerCase(),
      value,
    }));
}

/** An element that is not in use may name a path that cannot be reached. */
function isPublicFile(path: string): boolean {
  try {
    const found = statSync(path);
    return found.isFile() && (found.mode & 0o004) !== 0;
  } catch {
    return false;
  }
}

function forShell(path: string): string {
  return /^[\w/.-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

import { statSync } from 'node:fs';
import { type Declaration, elementKey, PropertySet, readPropertyFile, resolvePath } from '@secprov/core';
import { type Finding, warning } from './report.js';

type Schemas = readonly Declaration[];

const STORE = 'handshake.store';
/** Stands for the value of any variable: a secret that comes from one is not in the file. */
const VARIABLE = '\uE000';
const LITERAL = /[^\uE000\s,"']/;
const URL_PASSWORD = /^[^/]*\/\/[^:/]*:(.*)@/;

/** A warning for each file that everybody may read, among those that hold the configuration's secrets. */
export function exposedSecrets(properties: PropertySet): Finding[] {
  if (process.platform === 'win32') return [];
  const propertyFiles = new Set(properties.keys().flatMap((key) => properties.problem(key, '').file ?? []));
  const schemas = properties.schemas();
  const files = [...propertyFiles].flatMap((file) => [
    ...(hasSecret(file, schemas) ? [file] : []),
    ...namedIn(file, schemas),
  ]);
  return [...new Set(files)]
    .filter(isPublicFile)
    .map((file) => warning(`${file} has secrets, and everybody may read it`, `chmod 600 ${forShell(file)}`));
}

function hasSecret(file: string, schemas: Schemas): boolean {
  const env = Object.fromEntries(Object.keys(process.env).map((name) => [name, VARIABLE]));
  const secrets = keysWith('secret', schemas);
  return linesOf(file, schemas, env).some(({ key, value }) =>
    key === STORE
      ? LITERAL.test(URL_PASSWORD.exec(value)?.[1] ?? '')
      : secrets.includes(key) && LITERAL.test(value),
  );
}

function namedIn(file: string, schemas: Schemas): string[] {
  const paths = [
    ...keysWith('secret', schemas).map((key) => `${key}.file`),
    ...keysWith('secretFile', schemas),
  ];
  return linesOf(file, schemas).flatMap(({ key, value }) =>
    paths.includes(key) ? resolvePath(value, file) : [],
  );
}

function keysWith(trait: 'secret' | 'secretFile', schemas: Schemas): string[] {
  return schemas
    .flatMap(({ specs }) => Object.entries(specs))
    .flatMap(([key, spec]) => (spec[trait] ? key.toLowerCase() : []));
}

function linesOf(file: string, schemas: Schemas, env?: Record<string, string>) {
  const properties = PropertySet.from(file, { env }).knownTo(schemas);
  const meant = new Map(properties.keys().map((key) => [properties.problem(key, '').line, key]));
  return readPropertyFile(file, { env })
    .filter(({ value, fault }) => value !== '' && !fault)
    .map(({ key, value, line }) => ({
      key: elementKey(meant.get(line) ?? key).toLowerCase(),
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

// Checks that imports between packages and between files point one way, and that every package.json says what is imported.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { findCircles } from './lib/import-circles.js';
import { runScript, ScriptError, say } from './lib/progress.js';
import { filesUnder, manifestOf, members, ROOT } from './lib/workspace.js';

/** @type {Record<string, string[]>} What each package may import. A package comes after those it knows. */
const MAY_IMPORT = {
  core: [],
  chain: ['core'],
  sasl: ['core'],
  'http-middleware': ['core'],
  msrpc: ['core'],
  domain: ['core', 'msrpc'],
  ntlm: ['core', 'domain'],
  kerberos: ['core', 'msrpc', 'domain'],
  spnego: ['core', 'domain', 'ntlm', 'kerberos'],
  ldap: ['core', 'domain', 'ntlm', 'kerberos', 'spnego'],
  'http-client': ['core', 'ntlm', 'spnego'],
  cli: ['core', 'chain', 'http-middleware', 'msrpc', 'domain', 'ntlm', 'kerberos', 'spnego', 'ldap'],
};
const SPECIFIER = /(?:\bfrom |^import |\bimport\(|\brequire\(|\bdeclare module )'([^'\s]+)'/gm;

/** @param {string} project */
function importsOf(project) {
  return filesUnder(join(ROOT, project, 'src')).flatMap((name) => {
    const file = posix.join(project, 'src', name);
    const code = readFileSync(join(ROOT, file), 'utf8').replace(/^\s*(?:\/\/|\/?\*).*/gm, '');
    return [...code.matchAll(SPECIFIER)].map(([, specifier = '']) => ({ file, specifier }));
  });
}

/** @param {string} project */
function packagesImportedBy(project) {
  return new Set(
    importsOf(project)
      .filter(({ specifier }) => !specifier.startsWith('.') && !isBuiltin(specifier))
      .map(({ specifier }) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')),
  );
}

/** @param {string} name */
function* packageProblems(name) {
  const project = `packages/${name}`;
  const allowed = MAY_IMPORT[name] ?? [];
  const order = Object.keys(MAY_IMPORT);
  if (!order.includes(name)) yield `${project} is not in the table of scripts/check-imports.js`;
  if (allowed.some((other) => order.indexOf(other) >= order.indexOf(name)))
    yield `${project} may only know packages that come before it`;
  for (const { file, specifier } of importsOf(project)) {
    if (specifier.startsWith('.') && !posix.join(file, '..', specifier).startsWith(`${project}/src/`))
      yield `${file} reaches outside its package: ${specifier}`;
    if (/^@?secprov(\/|$)/.test(specifier) && !allowed.some((other) => specifier === `@secprov/${other}`))
      yield `${file} may not import ${specifier}`;
  }
  const { dependencies, peerDependencies } = manifestOf(project);
  const imported = packagesImportedBy(project);
  for (const used of imported)
    if (!dependencies?.[used] && !peerDependencies?.[used]) yield `${project}/package.json lacks ${used}`;
  for (const listed of Object.keys(dependencies ?? {}))
    if (!imported.has(listed)) yield `${project}/package.json lists ${listed}, which is not imported`;
}

/**
 * Imports of types count too: they tie two files together for whoever reads them.
 *
 * @param {string} project
 */
function circleProblems(project) {
  /** @type {Map<string, string[]>} */
  const imports = new Map();
  for (const { file, specifier } of importsOf(project)) {
    if (!specifier.startsWith('.')) continue;
    const target = posix.join(file, '..', specifier.replace(/\.js$/, '.ts'));
    imports.set(file, [...(imports.get(file) ?? []), target]);
  }
  return findCircles(imports).map((files) => `a circle: ${files.join(' -> ')}`);
}

/** @param {string[]} projects */
function* rootProblems(projects) {
  const root = manifestOf('.');
  for (const project of projects) {
    for (const field of ['dependencies', 'peerDependencies']) {
      for (const [name, range] of Object.entries(manifestOf(project)[field] ?? {})) {
        if (!name.startsWith('@secprov/') && root[field][name] !== range)
          yield `package.json needs ${name} ${range} in ${field}, as ${project} has it`;
      }
    }
  }
  const imported = new Set(['.', ...projects].flatMap((project) => [...packagesImportedBy(project)]));
  for (const name of packagesImportedBy('.'))
    if (!name.startsWith('@secprov/') && !root.dependencies[name]) yield `package.json lacks ${name}`;
  for (const name of Object.keys(root.dependencies))
    if (!imported.has(name)) yield `package.json lists ${name}, which is not imported`;
}

await runScript(() => {
  const names = members('packages', 'src');
  const projects = names.map((name) => `packages/${name}`);
  const problems = [
    ...names.flatMap((name) => [...packageProblems(name)]),
    ...rootProblems(projects),
    ...['.', ...projects].flatMap(circleProblems),
  ];
  if (problems.length > 0) throw new ScriptError(`wrong imports:\n${problems.join('\n')}`);
  say(`the imports of ${names.length} packages point one way and match their package.json`);
});

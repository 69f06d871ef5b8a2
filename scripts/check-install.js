// Installs secprov in empty folders, in each way that a user can, and uses it there.
// With names from CHECKS as arguments, runs only those.
import { join } from 'node:path';
import { checkLoading, checkTypes, entryPoints } from './install/entry-points.js';
import { checkJest } from './install/jest.js';
import { GIT_URL, pnpmAdd, yarnAdd } from './install/package-managers.js';
import { checkLogon, readmeApps, withRequire } from './install/readme-apps.js';
import { lintTarballs, pack } from './install/tarballs.js';
import { runScript, ScriptError, say } from './lib/progress.js';
import { inScratchFolder, npmInstall, run } from './lib/scratch.js';
import { setUp } from './lib/set-up.js';
import { manifestOf, members } from './lib/workspace.js';

/** @param {string} name */
const asDeveloped = (name) => `${name}@${manifestOf('.').devDependencies[name]}`;

/** @param {string} project */
function checkCommand(project) {
  if (!run(project, 'npx', ['--no', '--', 'secprov', '--help']).includes('secprov'))
    throw new ScriptError('`npx secprov --help` printed no help');
}

/**
 * Installs and loads everything without a framework, then adds the frameworks.
 * @param {string} project
 * @param {string[]} sources What to give `npm install`.
 * @param {string[]} specifiers
 */
function install(project, sources, specifiers) {
  npmInstall(project, [...sources, asDeveloped('@types/node')]);
  checkLoading(project, specifiers);
  checkTypes(
    project,
    specifiers.filter((specifier) => !/\/(?:koa|fastify|hono)$/.test(specifier)),
  );
  const frameworks = readmeApps().flatMap(({ packages }) => packages);
  npmInstall(project, [
    ...frameworks,
    ...['fastify', 'hono', '@types/express', '@types/koa'].map(asDeveloped),
  ]);
  checkTypes(project, specifiers);
}

/**
 * @param {string} project
 * @param {string} source
 */
async function checkGathered(project, source) {
  install(project, [source], entryPoints('.'));
  checkCommand(project);
  for (const { framework, code } of readmeApps()) {
    await checkLogon(project, `${framework}-app.mjs`, code, 'secprov/client');
    await checkLogon(project, `${framework}-app.cjs`, withRequire(code), 'secprov/client');
  }
}

/**
 * The bare adapters know no provider, so the README's apps are given a registry.
 * @param {string} project
 * @param {string[]} tarballs
 * @param {string[]} specifiers
 */
async function checkSeparate(project, tarballs, specifiers) {
  install(project, tarballs, specifiers);
  for (const { framework, code } of readmeApps()) {
    const app = `
      import { ProviderRegistry } from '@secprov/core';
      import { NtlmSecurityProvider } from '@secprov/ntlm';
      const registry = new ProviderRegistry();
      registry.register('ntlm', NtlmSecurityProvider);
      ${code.replace("'secprov/", "'@secprov/http-middleware/").replace('sso({', 'sso({ registry,')}`;
    await checkLogon(project, `${framework}-app.mjs`, app, '@secprov/http-client');
  }
}

/**
 * For pnpm and yarn. What is in the package is the same as with npm, so it is enough that all of it loads.
 * @param {(project: string, source: string) => void} add
 * @param {string} project
 * @param {string} source
 */
function checkAdded(add, project, source) {
  add(project, source);
  checkLoading(project, entryPoints('.'));
  checkCommand(project);
}

/** @param {string} project */
const packRoot = (project) => pack(['.'], `${project}-packed`).join();
const packages = members('packages', 'src').map((name) => `packages/${name}`);

/**
 * Each is given a folder that does not exist yet. Those from git install the last commit.
 * @type {Record<string, (project: string) => unknown>}
 */
const CHECKS = {
  npm: (project) => checkGathered(project, packRoot(project)),
  'npm-git': (project) => checkAdded((folder, source) => npmInstall(folder, [source]), project, GIT_URL),
  'npm-separate': (project) =>
    checkSeparate(project, pack(packages, `${project}-packed`), packages.flatMap(entryPoints)),
  pnpm: (project) => checkAdded(pnpmAdd, project, packRoot(project)),
  'pnpm-git': (project) => checkAdded(pnpmAdd, project, GIT_URL),
  yarn: (project) => checkAdded(yarnAdd, project, packRoot(project)),
  jest: (project) => checkJest(project, packRoot(project), entryPoints('.')),
  lint: (project) => lintTarballs(pack(['.', ...packages], `${project}-packed`), project),
};

await runScript(async () => {
  const asked = process.argv.slice(2);
  if (asked.some((name) => !Object.hasOwn(CHECKS, name)))
    throw new ScriptError(`usage: npm run check:install [-- ${Object.keys(CHECKS).join(' | ')} ...]`);
  setUp();
  for (const [name, check] of Object.entries(CHECKS)) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    const start = Date.now();
    await inScratchFolder((scratch) => check(join(scratch, 'app')));
    say(`${name}: passed in ${Math.round((Date.now() - start) / 1000)} s`);
  }
});

// What `require('secprov')` is given by a loader that cannot require an ES module, such as Jest's.
// Node.js itself never comes here: see `conditionsOf`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licenceOf, loadEsbuild } from './bundler.js';
import { manifestOf, ROOT } from './workspace.js';

/** These have no CommonJS of their own, so the bundle holds them. */
const ES_MODULES_ONLY = ['@noble/ciphers', '@noble/hashes', 'cborg'];
const BUNDLE = 'commonjs.cjs';

/** @param {string} subpath A key of `exports`. */
const nameOf = (subpath) => (subpath === '.' ? 'index' : subpath.slice('./'.length));

/**
 * What `exports` must say of an entry point. Whatever can require an ES module (Node.js, bundlers, Bun, Deno)
 * is sent to the file that `import` gets, so that no program has two copies of a class.
 * @param {string} subpath
 */
export function conditionsOf(subpath) {
  const path = `./dist/src/${nameOf(subpath)}`;
  const esModule = `${path}.js`;
  return {
    types: { require: `${path}.d.cts`, default: `${path}.d.ts` },
    'module-sync': esModule,
    module: esModule,
    bun: esModule,
    deno: esModule,
    require: `${path}.cjs`,
    default: esModule,
  };
}

/**
 * One file for all entry points, so that they share their classes. Each runs only when it is asked for.
 * @param {string[]} names
 * @param {string} outfile
 */
function bundle(names, outfile) {
  const { dependencies, peerDependencies } = manifestOf('.');
  loadEsbuild().buildSync({
    stdin: {
      contents: names.map((name) => `exports['${name}'] = () => require('./src/${name}.ts');`).join('\n'),
      resolveDir: ROOT,
    },
    absWorkingDir: ROOT,
    tsconfig: 'tsconfig.build.json',
    outfile,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    keepNames: true,
    supported: { 'dynamic-import': false },
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter(
      (name) => !ES_MODULES_ONLY.includes(name),
    ),
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    footer: { js: ES_MODULES_ONLY.map(licenceOf).join('\n') },
    logLevel: 'error',
  });
}

/** @param {string} output What the compiler wrote, which becomes the root `dist`. */
export function addCommonJs(output) {
  const names = Object.keys(manifestOf('.').exports)
    .filter((subpath) => subpath !== './package.json')
    .map(nameOf);
  bundle(names, join(output, BUNDLE));
  for (const name of names) {
    // Plain properties, which `jest.spyOn` can replace.
    writeFileSync(
      join(output, 'src', `${name}.cjs`),
      `module.exports = { ...require('../${BUNDLE}')['${name}']() };\n` +
        "Object.defineProperty(module.exports, '__esModule', { value: true });\n",
    );
    // A second set of declarations would clash with the first, over `req.user` and every private member.
    writeFileSync(
      join(output, 'src', `${name}.d.cts`),
      '// @ts-ignore Under `module: node16`, TypeScript assumes a Node.js that cannot require an ES module.\n' +
        `export * from './${name}.js';\n`,
    );
  }
}

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { addCommonJs } from './commonjs.js';
import { bundleEsModules } from './es-bundle.js';
import { manifests } from './install.js';
import { mirror } from './mirror.js';
import { ScriptError, say } from './progress.js';
import { isSourceMap, placeSource } from './source-maps.js';
import { relativizeImports } from './specifiers.js';
import { stamp } from './stamp.js';
import { filesUnder, members, ROOT } from './workspace.js';

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/**
 * Compiles into a temporary folder and hands that to `publish`. As with tsc itself, a type error
 * fails the build but does not hold back the output.
 * @param {string} project
 * @param {(output: string) => void} publish
 */
function compile(project, publish) {
  const manifest = createRequire(import.meta.url).resolve('typescript/package.json');
  const tsc = join(dirname(manifest), readJson(manifest).bin.tsc);
  const output = realpathSync(mkdtempSync(join(tmpdir(), 'secprov-build-')));
  try {
    const args = [tsc, '-p', project, '--outDir', output, '--sourceMap', '--inlineSources'];
    const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 2, 2] });
    if (status !== null && filesUnder(output).length > 0) publish(output);
    return status === 0;
  } finally {
    rmSync(output, { recursive: true, force: true });
  }
}

/**
 * For a `dist` that holds what the `src` beside it holds.
 * @param {string} text
 * @param {string} file
 */
function besideSources(text, file) {
  return isSourceMap(file) ? placeSource(text, file, 'src') : text;
}

function compileLibrary() {
  const { paths } = readJson(join(ROOT, 'tsconfig.build.json')).compilerOptions;
  return compile('tsconfig.build.json', (output) => {
    for (const name of members('packages', 'src')) {
      mirror(join(output, 'packages', name, 'src'), join(ROOT, 'packages', name, 'dist'), besideSources);
    }
    for (const file of filesUnder(output)) {
      const text = readFileSync(join(output, file), 'utf8');
      const placed = isSourceMap(file) ? placeSource(text, file, '') : relativizeImports(text, file, paths);
      if (placed !== text) writeFileSync(join(output, file), placed);
    }
    bundleEsModules(output);
    addCommonJs(output);
    mirror(output, join(ROOT, 'dist'));
  });
}

function compileExamples() {
  return compile('examples/tsconfig.json', (output) => {
    for (const name of members('examples', 'src')) {
      mirror(join(output, name, 'src'), join(ROOT, 'examples', name, 'dist'), besideSources);
    }
  });
}

/** The folders whose `src` is compiled to their `dist`. */
function projects() {
  const nested = ['packages', 'examples'].flatMap((parent) =>
    members(parent, 'src').map((name) => `${parent}/${name}`),
  );
  return ['.', ...nested];
}

function buildStamp() {
  const folders = ['scripts/lib', ...projects().map((project) => `${project}/src`)];
  const sources = folders.flatMap((folder) =>
    filesUnder(join(ROOT, folder)).map((file) => `${folder}/${file}`),
  );
  const settings = ['tsconfig.base.json', 'tsconfig.build.json', 'examples/tsconfig.json'];
  return stamp('build', [...manifests(), ...settings, ...sources]);
}

export function build({ examples = true } = {}) {
  const built = buildStamp();
  if (!built.isCurrent()) built.forget();
  const results = [compileLibrary(), !examples || compileExamples()];
  if (results.includes(false)) throw new ScriptError('the build failed');
  if (examples) built.record();
}

export function buildIfChanged() {
  if (buildStamp().isCurrent() && projects().every((project) => existsSync(join(ROOT, project, 'dist'))))
    return;
  say('building');
  build();
}

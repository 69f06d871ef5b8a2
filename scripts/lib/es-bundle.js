// Node.js spends longer on finding and linking hundreds of small modules than on the code in them.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { licenceOf, loadEsbuild } from './bundler.js';
import { filesUnder, manifestOf, ROOT } from './workspace.js';

const CLASS_OPENING = /^(?:export )?class ([\w$]+).*\{(?=\r?$)/gm;

/**
 * esbuild renames a class that mentions itself or shares its name. Its own remedy, `keepNames`, also names
 * every closure each time one is made, which requests would pay for. No line moves, so the source map holds.
 * @param {string} text JavaScript from the compiler.
 */
export function pinClassNames(text) {
  return text.replace(CLASS_OPENING, "$& static { Object.defineProperty(this, 'name', { value: '$1' }); }");
}

/**
 * cborg's many files took a fifth of the time of `npm run bench -- load`. It reads only what we have sealed
 * ourselves, so it can do without updates of its own. Joined apart, so that no path of this machine is written.
 * @param {string} outfile
 */
function joinCborg(outfile) {
  loadEsbuild().buildSync({
    absWorkingDir: ROOT,
    stdin: { contents: "export * from 'cborg';", resolveDir: ROOT },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    banner: { js: licenceOf('cborg') },
    logLevel: 'error',
  });
}

/**
 * Replaces the modules in `folder` by the entry points and the few chunks that they share, so that a program
 * has one copy of each class. Dependencies but cborg stay outside, where their updates reach users.
 * @param {string} folder What the compiler wrote, with relative imports. It must be a real path.
 */
export function bundleEsModules(folder) {
  const { exports, bin } = manifestOf('.');
  const entries = [...Object.values(exports).flatMap((entry) => entry.default ?? []), ...Object.values(bin)];
  const modules = filesUnder(folder)
    .filter((file) => file.endsWith('.js'))
    .map((file) => join(folder, file));
  for (const path of modules) writeFileSync(path, pinClassNames(readFileSync(path, 'utf8')));
  const cborg = join(folder, 'cborg.js');
  joinCborg(cborg);
  const { outputFiles } = loadEsbuild().buildSync({
    absWorkingDir: folder,
    entryPoints: entries.map((path) => path.replace(/^(\.\/)?dist\//, './')),
    outbase: '.',
    outdir: '.',
    chunkNames: 'chunks/[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    alias: { cborg },
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    tsconfigRaw: {},
    sourcemap: true,
    write: false,
    allowOverwrite: true,
    logLevel: 'error',
  });
  rmSync(cborg);
  for (const path of modules) for (const file of [path, `${path}.map`]) rmSync(file);
  for (const { path, contents } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
}

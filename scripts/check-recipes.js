// Makes an app of each recipe in the manual, on the packed secprov and the real framework, and logs on to it.
// Arguments: the names of some recipes, and --domain to log on to a lab that is up as well.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pack } from './install/tarballs.js';
import { interruptibleRunner } from './lib/children.js';
import { runScript, ScriptError, say } from './lib/progress.js';
import { inScratchFolder, npmInstall, run, writeFiles } from './lib/scratch.js';
import { setUp } from './lib/set-up.js';
import { ROOT } from './lib/workspace.js';
import { recipeFiles } from './recipes/recipe-files.js';
import { QUIET, RECIPES } from './recipes/recipes.js';

const LAB = join(ROOT, 'lab/lab');
const VITEST = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--config=e2e/recipes/vitest.config.ts'];

/** @param {string[]} names */
function chosen(names) {
  const known = Object.keys(RECIPES);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new ScriptError(`there is no recipe ${unknown}: choose from ${known.join(', ')}`);
  return Object.entries(RECIPES).filter(([name]) => names.length === 0 || names.includes(name));
}

/**
 * @param {string} folder
 * @param {import('./recipes/recipes.js').Recipe} recipe
 * @param {string} tarball
 */
function makeApp(folder, { heading, packages, files, build: [command = '', ...args] }, tarball) {
  const manifest = { private: true, type: 'module' };
  writeFiles(folder, { 'package.json': manifest, ...files, ...recipeFiles().get(heading) });
  npmInstall(folder, [tarball, ...packages]);
  run(folder, command, args);
}

await runScript(async () => {
  const args = process.argv.slice(2);
  const domain = args.includes('--domain');
  const recipes = chosen(args.filter((arg) => arg !== '--domain'));
  if (domain && spawnSync(LAB, ['status']).status !== 0)
    throw new ScriptError('--domain needs the lab: run `lab/lab up` first');
  setUp();
  process.exitCode = await inScratchFolder((scratch) => {
    const caches = { DENO_DIR: join(scratch, 'cache'), BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0' };
    Object.assign(process.env, QUIET, caches);
    const [tarball = ''] = pack(['.'], scratch);
    const apps = recipes.map(([name, recipe]) => {
      say(`installing and building the ${recipe.heading} recipe`);
      const folder = join(scratch, name);
      makeApp(folder, recipe, tarball);
      return { name, folder, start: recipe.start };
    });
    process.env.SECPROV_RECIPES = JSON.stringify(apps);
    const runTests = interruptibleRunner();
    return domain
      ? runTests(LAB, ['exec', process.execPath, ...VITEST])
      : runTests(process.execPath, [...VITEST, 'local']);
  });
});

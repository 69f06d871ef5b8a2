import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNPM } from '../lib/install.js';
import { ScriptError } from '../lib/progress.js';
import { npmInstall, run } from '../lib/scratch.js';
import { manifestOf, ROOT } from '../lib/workspace.js';

const LINTERS = ['publint@0.3.25', '@arethetypeswrong/cli@0.18.5'];

/**
 * Packs what is built. Unlike npm, pnpm replaces `workspace:` ranges.
 * @param {string[]} projects
 * @param {string} folder
 */
export function pack(projects, folder) {
  const pnpm = ['exec', '--yes', '--prefer-offline', `--package=${PNPM}`, '--', 'pnpm'];
  const filters = projects.map((project) => `--filter=${manifestOf(project).name}`);
  run(ROOT, 'npm', [...pnpm, ...filters, 'pack', `--pack-destination=${folder}`]);
  return projects.map((project) => {
    const { name, version } = manifestOf(project);
    return join(folder, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);
  });
}

/**
 * @param {string[]} tarballs
 * @param {string} tools A folder for the linters.
 */
export function lintTarballs(tarballs, tools) {
  npmInstall(tools, LINTERS);
  const bin = join(tools, 'node_modules/.bin');
  for (const tarball of tarballs) {
    /** @param {string} file Fails if there is none. */
    const read = (file) => run(tools, 'tar', ['-xzOf', tarball, `package/${file}`]);
    /** @type {[boolean, string][]} */
    const faults = [
      [read('LICENSE') !== readFileSync(join(ROOT, 'LICENSE'), 'utf8'), "a licence other than the root's"],
      [read('README.md').trim() === '', 'an empty README'],
      [read('package.json').includes('workspace:'), 'a workspace: range'],
      [read('dist').includes(join(ROOT, 'packages')), 'a path of this machine'],
    ];
    for (const [found, fault] of faults) if (found) throw new ScriptError(`${tarball} has ${fault}`);
    run(tools, join(bin, 'publint'), ['run', tarball, '--strict']);
    // Only secprov itself serves a loader that cannot require an ES module.
    const waived =
      JSON.parse(read('package.json')).name === 'secprov' ? [] : ['--ignore-rules', 'cjs-resolves-to-esm'];
    run(tools, join(bin, 'attw'), [tarball, '--no-definitely-typed', ...waived]);
  }
}

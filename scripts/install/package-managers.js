import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeBlocks } from '../lib/code-blocks.js';
import { PNPM } from '../lib/install.js';
import { ScriptError } from '../lib/progress.js';
import { npmInstall, run, writeFiles } from '../lib/scratch.js';
import { ROOT } from '../lib/workspace.js';

const YARN = 'yarn@1.22.22';
const REPOSITORY = pathToFileURL(ROOT).href.replace(/\/$/, '');
export const GIT_URL = `git+${REPOSITORY}`;

/**
 * An empty project, and what runs a package manager in it. It is on the PATH, as a user's would be.
 * @param {string} project
 * @param {string} manager
 */
function startProject(project, manager) {
  const tools = `${project}-tools`;
  npmInstall(tools, [manager]);
  writeFiles(project, { 'package.json': { private: true } });
  const env = {
    PATH: `${join(tools, 'node_modules/.bin')}${delimiter}${process.env.PATH}`,
    // Yarn has a registry of its own, which a machine that reaches npm's may not reach.
    YARN_REGISTRY: run(project, 'npm', ['config', 'get', 'registry']).trim(),
  };
  return (/** @type {string[]} */ args) => run(project, manager.replace(/@.*/, ''), args, env);
}

/** What the manual has a user put in pnpm-workspace.yaml. */
function pnpmSettings() {
  const blocks = codeBlocks(readFileSync(join(ROOT, 'docs/install.md'), 'utf8'));
  const block = blocks.find(({ language }) => language === 'yaml');
  if (!block) throw new ScriptError('docs/install.md has no yaml block');
  const commit = run(ROOT, 'git', ['rev-parse', 'HEAD']).trim();
  return block.code.replace('URL#COMMIT', () => `${REPOSITORY}#${commit}`);
}

/**
 * @param {string} project
 * @param {string} source
 */
export function pnpmAdd(project, source) {
  const pnpm = startProject(project, PNPM);
  if (source === GIT_URL) writeFiles(project, { 'pnpm-workspace.yaml': pnpmSettings() });
  pnpm(['add', '--prefer-offline', source]);
}

/**
 * @param {string} project
 * @param {string} source
 */
export function yarnAdd(project, source) {
  startProject(project, YARN)(['add', '--non-interactive', '--prefer-offline', source]);
}

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ScriptError } from './progress.js';
import { ROOT } from './workspace.js';

export const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

/**
 * Lends `use` an empty folder outside the checkout.
 * @template T
 * @param {(folder: string) => T | Promise<T>} use
 */
export async function inScratchFolder(use) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'secprov-check-')));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * @param {string} folder
 * @param {Record<string, string | object>} files An object is written as JSON.
 */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    writeFileSync(join(folder, name), text, { mode: 0o600 });
  }
}

/**
 * Runs a command and returns its stdout. The rest of what it prints is shown only if it fails.
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env] Added to this process's.
 */
export function run(cwd, command, args, env) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 600_000,
    maxBuffer: 1 << 26,
  });
  if (status === 0) return stdout;
  throw new ScriptError(`failed: ${command} ${args.join(' ')}\n${error ?? stdout + stderr}`);
}

/**
 * Installs packages with npm in `folder`, which becomes a project if it is not one.
 * @param {string} folder
 * @param {string[]} packages
 */
export function npmInstall(folder, packages) {
  mkdirSync(folder, { recursive: true });
  const quietly = ['--prefer-offline', '--no-audit', '--no-fund'];
  run(folder, 'npm', ['install', '--prefix', folder, ...quietly, ...packages]);
}

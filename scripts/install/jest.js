import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npmInstall, run, writeFiles } from '../lib/scratch.js';

const PACKAGES = ['jest@30', 'supertest@7', 'express@5', 'express-session@1'];

/**
 * Runs an app's tests under Jest, with no configuration.
 * @param {string} project
 * @param {string} source
 * @param {string[]} specifiers
 */
export function checkJest(project, source, specifiers) {
  npmInstall(project, [source, ...PACKAGES]);
  const list = `console.log(JSON.stringify(await Promise.all(${JSON.stringify(specifiers)}.map(
    async (specifier) => [specifier, Object.keys(await import(specifier))]))))`;
  writeFiles(project, {
    'exports.json': run(project, process.execPath, ['--input-type=module', '--eval', list]),
    'app.test.js': readFileSync(new URL('test/jest-suite.cjs', import.meta.url), 'utf8'),
  });
  run(project, process.execPath, [
    'node_modules/jest/bin/jest.js',
    `--cacheDirectory=${join(project, 'cache')}`,
  ]);
}

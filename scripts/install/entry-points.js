import { spawnSync } from 'node:child_process';
import { posix } from 'node:path';
import { ScriptError } from '../lib/progress.js';
import { run, TSC, writeFiles } from '../lib/scratch.js';
import { manifestOf } from '../lib/workspace.js';

/** @param {string} project */
export function entryPoints(project) {
  const { name, exports } = manifestOf(project);
  return Object.keys(exports)
    .filter((path) => path !== './package.json')
    .map((path) => posix.join(name, path));
}

/**
 * `import` and `require` must give the same exports: the very classes, not copies.
 * @param {string} project
 * @param {string[]} specifiers
 */
export function checkLoading(project, specifiers) {
  writeFiles(project, {
    'load.cjs': `
      const assert = require('node:assert');
      for (const specifier of ${JSON.stringify(specifiers)}) {
        const required = { ...require(specifier) };
        assert.notDeepEqual(required, {}, specifier);
        import(specifier).then((imported) => assert.deepStrictEqual({ ...imported }, required));
      }`,
  });
  run(project, process.execPath, ['load.cjs']);
}

/**
 * Errors inside other people's declarations are let pass: those of Koa clash with a package that Koa uses.
 * @param {string} project
 * @param {string} settings
 */
function compile(project, settings) {
  const args = [TSC, '-p', settings, '--pretty', 'false'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  const errors = `${stdout}${stderr}`.trim().split(/\n(?=\S)/);
  // A syntax error, numbered from 1000, would have stopped the check early.
  const ours = errors.filter((error) => !/^node_modules\/(?!@?secprov\/)\S+ error TS2/.test(error));
  if (status !== 0 && ours.length > 0)
    throw new ScriptError(`type errors under ${settings}:\n${ours.join('\n')}`);
}

/**
 * Compiles a user of the entry points, and every declaration that it brings in, under each `module`.
 * @param {string} project
 * @param {string[]} specifiers
 */
export function checkTypes(project, specifiers) {
  /** @param {(name: string, from: string) => string} load */
  const source = (load) =>
    specifiers
      .map((specifier, index) => {
        const name = `entry${index}`;
        return `${load(name, `'${specifier}'`)}\n// @ts-expect-error unless the types are lost\n${name}.absent;`;
      })
      .join('\n');
  // The @secprov/* packages have no declarations for CommonJS, which node16 asks for.
  const commonJs = specifiers.includes('secprov');
  writeFiles(project, {
    'import.mts': source((name, from) => `import * as ${name} from ${from};`),
    'require.cts': source((name, from) => `import ${name} = require(${from});`),
    'import.cts': source((name, from) => `import * as ${name} from ${from};`),
    'dynamic.cts': `export async function load() {\n${source((name, from) => `const ${name} = await import(${from});`)}\n}`,
  });
  for (const [module, moduleResolution, ...files] of [
    ['node16', 'node16', 'import.mts', 'dynamic.cts', ...(commonJs ? ['import.cts', 'require.cts'] : [])],
    ['nodenext', 'nodenext', 'import.mts', 'require.cts'],
    ['preserve', 'bundler', 'import.mts'],
  ]) {
    const checks = { strict: true, skipLibCheck: false, noEmit: true };
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'es2022',
      lib: ['es2022'],
      types: ['node'],
      ...checks,
    };
    writeFiles(project, { [`${module}.json`]: { compilerOptions, files } });
    compile(project, `${module}.json`);
  }
}

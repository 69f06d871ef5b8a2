import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entryPoints } from '../install/entry-points.js';
import { filesUnder, ROOT } from '../lib/workspace.js';

const scripts = filesUnder(join(ROOT, 'dist'))
  .filter((file) => file.endsWith('.js'))
  .map((file) => readFileSync(join(ROOT, 'dist', file), 'utf8'));

test('each exported class keeps its name, and is the same class in every entry point', () => {
  const code = `
    import assert from 'node:assert';
    const classes = new Map();
    for (const specifier of ${JSON.stringify(entryPoints('.'))})
      for (const [name, value] of Object.entries(await import(specifier))) {
        if (typeof value !== 'function' || !String(value).startsWith('class')) continue;
        assert.equal(value.name, name);
        assert.equal(classes.get(name) ?? value, value);
        classes.set(name, value);
      }
    console.log([...classes.keys()].join());`;
  const args = ['--input-type=module', '--eval', code];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  expect(stderr).toBe('');
  expect(stdout).toContain('HttpSecurityService');
});

test('the bundle holds each source file once, no path of the build, and of the dependencies cborg alone, with its licence', () => {
  const sources = scripts.flatMap((text) => text.match(/^\/\/ \S+\.js$/gm) ?? []);
  expect(sources.filter((line) => line.endsWith('core/src/errors.js'))).toHaveLength(1);
  expect(sources.filter((line) => !/^\/\/ (packages\/[\w-]+\/)?src\//.test(line))).toEqual(['// cborg.js']);
  expect(scripts.join()).toMatch(/\/\*! cborg\s+Copyright[^*]+Apache License/);
});

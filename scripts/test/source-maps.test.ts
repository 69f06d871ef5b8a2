import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { ROOT } from '../lib/workspace.js';

it.each(['dist/src/index.js', 'packages/core/dist/index.js'])(
  'shows the source of an error from %s',
  (entry) => {
    const code = `import { ByteBuffer } from '${pathToFileURL(join(ROOT, entry))}'; new ByteBuffer('text');`;
    const args = ['--enable-source-maps', '--input-type=module', '--eval', code];
    const { stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    expect(stderr).toContain(`${join(ROOT, 'packages/core/src/bytes/byte-buffer.ts')}:`);
  },
);

it.each([
  ['dist/src/express.js.map', '../../src/express.ts'],
  ['packages/core/dist/bytes/byte-buffer.js.map', '../../src/bytes/byte-buffer.ts'],
])('ships the source in %s', (file, source) => {
  const { sources, sourcesContent } = JSON.parse(readFileSync(join(ROOT, file), 'utf8'));
  expect(sourcesContent[sources.indexOf(source)]).toBe(readFileSync(join(ROOT, file, '..', source), 'utf8'));
});

import { expect, test } from 'vitest';
import { brokenLinks } from '../lib/links.js';
import { inScratchFolder, writeFiles } from '../lib/scratch.js';

const OTHER = '# Set `a.b_c` up\n## Twice\n## Twice\n```sh\n# comment\n```\n';

const check = (page: string) =>
  inScratchFolder((root: string) => {
    writeFiles(root, { 'docs/page.md': page, 'other.md': OTHER });
    return brokenLinks(root, 'docs/page.md');
  });

test('links to files, folders and headings pass', async () => {
  const page = '# Top\n[a](#top) [b](../docs) [c](../other.md#set-ab_c-up) [d](../other.md#twice-1)';
  expect(await check(page)).toEqual([]);
});

test('code and links to other sites are not followed', async () => {
  expect(await check('`[a](gone)` [b](https://example.com/#x)\n```js\nlist[0](gone);\n```\n')).toEqual([]);
});

test('a missing file, picture or heading is reported with its line', async () => {
  expect(await check('```\n```\n[`a`](gone.md)\n<img src="gone.png">\n[b](../other.md#comment)')).toEqual([
    'docs/page.md:3: gone.md leads to no file',
    'docs/page.md:4: gone.png leads to no file',
    'docs/page.md:5: ../other.md#comment leads to no heading',
  ]);
});

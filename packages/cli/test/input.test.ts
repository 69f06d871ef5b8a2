import { expect, test } from 'vitest';
import { scratchFile } from '../../core/test/scratch-file.js';
import { checkedCa, readSecret } from '../src/input.js';

test.each([
  ['hunter2 ', [expect.stringMatching(/^Warning: the text of --password-file ends with a space/)]],
  ['hunter2', []],
])('a password file with %j is taken as it is', async (secret, expected) => {
  const written = [];
  const stderr = { write: (text) => written.push(text) };
  expect(await readSecret({ file: scratchFile(`${secret}\r\n`) }, { stderr })).toBe(secret);
  expect(written).toEqual(expected);
  expect(written.join()).not.toContain('hunter2');
});

test('a bad --ca is refused by the name of the option', () => {
  const file = scratchFile('');
  expect(() => checkedCa(file)).toThrow(`--ca cannot be read: ${file} is empty`);
});

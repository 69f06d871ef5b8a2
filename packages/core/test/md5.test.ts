import { createHash, createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { hmacMd5, md5 } from '../src/index.js';

test.each([0, 1, 55, 56, 64, 255, 256, 257, 5000])('%i bytes in two parts hash as in OpenSSL', (length) => {
  const bytes = Buffer.from(Array.from({ length }, (_, index) => index * 7));
  const parts = [bytes.subarray(0, 9), bytes.subarray(9)];
  const key = Buffer.alloc(16, 0x0b);
  expect(md5(...parts)).toEqual(createHash('md5').update(bytes).digest());
  expect(hmacMd5(key, ...parts)).toEqual(createHmac('md5', key).update(bytes).digest());
});

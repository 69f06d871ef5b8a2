import { expect, it } from 'vitest';
import { rc4Apply, rc4Start } from '../src/weak-crypto/rc4.js';

it.each([255, 1027])('gives %i bytes the same stream whole as one by one', (length) => {
  const key = Buffer.from('sixteen byte key');
  const [whole, single] = [rc4Start(key), rc4Start(key)];
  const message = () => Uint8Array.from({ length: length + 1 }, (_, index) => index).subarray(1);
  const [first, second] = [message(), message()];
  rc4Apply(whole, first);
  for (let index = 0; index < length; index++) rc4Apply(single, second.subarray(index, index + 1));
  expect(Buffer.compare(first, second)).toBe(0);
  expect(whole).toEqual(single);
});

import { createCipheriv } from 'node:crypto';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { decrypt, encrypt } from '../src/netlogon/cfb8.js';

// As on Bun and Deno.
vi.mock('node:crypto', async (original) => ({ ...(await original()), getCiphers: () => [] }));

test("without the runtime's CFB8, every length gives the bytes that OpenSSL gives", () => {
  const block = fc.uint8Array({ minLength: 16, maxLength: 16 });
  const same = fc.property(block, block, fc.uint8Array({ maxLength: 100, size: 'max' }), (key, iv, data) => {
    const expected = createCipheriv('aes-128-cfb8', key, iv).update(data);
    expect(encrypt(key, iv, data)).toEqual(expected);
    expect(decrypt(key, iv, expected)).toEqual(Buffer.from(data));
  });
  fc.assert(same, { seed: 1 });
});

test('a short initialization vector is refused, not padded', () => {
  expect(() => encrypt(Buffer.alloc(16), Buffer.alloc(8), Buffer.alloc(8))).toThrow('has 16 bytes');
});

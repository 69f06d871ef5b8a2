import { createHash } from 'node:crypto';
import { PasswordCredential } from '@secprov/core';
import { expect, test, vi } from 'vitest';
import { NtlmSecurityProvider } from '../src/index.js';

vi.mock('node:crypto', async (importOriginal) => {
  const crypto = await importOriginal();
  const withoutMd5 =
    (create) =>
    (name, ...rest) => {
      if (/md5/i.test(name)) throw new Error('digital envelope routines::unsupported');
      return create(name, ...rest);
    };
  return { ...crypto, createHash: withoutMd5(crypto.createHash), createHmac: withoutMd5(crypto.createHmac) };
});

test('where OpenSSL has no MD5, a bound logon completes and protects short and long messages', async () => {
  expect(() => createHash('md5')).toThrow();
  const channelBindings = Buffer.from('tls-server-end-point:0123456789abcdef0123456789abcdef');
  const authority = { findAccount: (name) => ({ name, password: 'a password' }) };
  const credential = new PasswordCredential('alice', 'a password');
  const flags = { 'flags.confidentiality': true };
  const server = new NtlmSecurityProvider(
    { ...flags, 'bindings.policy': 'required' },
    { authority, channelBindings },
  );
  const client = new NtlmSecurityProvider(flags, { credential, channelBindings });
  const challenge = await server.acceptSecContext(await client.initSecContext());
  await server.acceptSecContext(await client.initSecContext(challenge));
  expect(server.getIdentity()).toBe('alice');
  for (const message of [Buffer.from('hello'), Buffer.alloc(5000, 1)]) {
    expect(Buffer.from(server.unwrap(client.wrap(message)))).toEqual(message);
  }
});

import { expect, onTestFinished, test } from 'vitest';
import { LOCAL } from '../packages/ntlm/test/handshake.js';
import { constantTimeEqual, HttpSecurityService, HttpUser } from '../src/index.js';

test("an adapter of the application's own gets the built-in providers", async () => {
  const service = new HttpSecurityService({ properties: { ...LOCAL, 'http.schemes': 'NTLM, Basic' } });
  onTestFinished(() => service.close());
  const socket = { remoteAddress: '127.0.0.1', encrypted: true };
  const ask = (headers) => service.handle({ method: 'GET', url: '/', headers, socket });
  expect(await ask({})).toMatchObject({ action: 'respond', status: 401 });
  const decision = await ask({ authorization: `Basic ${btoa('alice:Alice-Passw0rd')}` });
  expect(decision.user).toBeInstanceOf(HttpUser);
  expect(await decision.require(['No such group'])).toMatchObject({ action: 'respond', status: 403 });
});

test('proofs of different lengths are unequal, and do not throw', () => {
  expect(constantTimeEqual(Buffer.from('ab'), Buffer.from('ab'))).toBe(true);
  expect(constantTimeEqual(Buffer.from('ab'), Buffer.from('abc'))).toBe(false);
});

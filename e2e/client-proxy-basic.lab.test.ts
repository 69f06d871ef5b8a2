import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBasicSquid } from '../lab/squid.js';
import { ALICE, client, listen, ourService, sha256, streamed } from './client-setup.js';
import { makeCertificate } from './support/made-certificate.js';

const BIG = randomBytes(2_000_000);
let squid;
beforeAll(async () => {
  squid = await startBasicSquid('gate', 'p@ss:word');
});
afterAll(() => squid?.stop());

const through = (password) =>
  client(ALICE, {
    proxy: squid.url.replace('//', `//gate:${encodeURIComponent(password)}@`),
    tls: { rejectUnauthorized: false },
  });

test('Squid passes plain requests and a stream, and the origin never sees the password', async () => {
  const { url, seen } = await listen(async (req, res) => res.end(sha256(await buffer(req))));
  const fetch = through('p@ss:word');
  expect(await (await fetch(url, streamed(BIG))).text(), squid.errors()).toBe(sha256(BIG));
  expect(await (await fetch(url, { method: 'POST', body: 'x' })).text()).toBe(sha256('x'));
  expect(seen.map(({ headers }) => headers['proxy-authorization'] ?? headers.authorization ?? 0)).toEqual([
    0, 0, 0,
  ]);
});

test('Squid opens a tunnel, in which the server gets NTLM', async () => {
  const { url } = await ourService({}, makeCertificate());
  expect(await (await through('p@ss:word')(url)).json()).toMatchObject({ name: 'alice' });
});

test('Squid refuses a wrong password', async () => {
  const { url, seen } = await listen((_, res) => res.end());
  expect((await through('wrong')(url)).status).toBe(407);
  await expect(through('wrong')(url.replace('http', 'https'))).rejects.toMatchObject({
    cause: { status: 407 },
  });
  expect(seen).toEqual([]);
});

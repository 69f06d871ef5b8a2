import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { ntHash } from '@secprov/ntlm';
import { NtHashCredential, NtlmSecurityProvider, PasswordCredential } from 'secprov';
import { createFetch } from 'secprov/client';
import { expect, test } from 'vitest';
import { ALICE, client, listen, ourService, sha256, streamed } from './client-setup.js';
import { properties } from './support/local-users.js';

const password = new PasswordCredential('LOCAL\\alice', ALICE.password);
const BIG = randomBytes(2_000_000);

test.each([
  ['a password', password],
  ['a hash', new NtHashCredential('LOCAL\\alice', ntHash(ALICE.password))],
  ['a plain hash', { username: 'alice', ntHash: Buffer.from(ntHash(ALICE.password)).toString('hex') }],
  ['a provider', new NtlmSecurityProvider({}, { credential: password })],
])('logs on with %s', async (_, credentials) => {
  const { url } = await ourService();
  expect(await (await client(credentials)(url)).json()).toMatchObject({ name: 'alice' });
});

test('unusable arguments throw at once', () => {
  expect(() => createFetch({ username: 'alice' })).toThrow(TypeError);
  expect(() => createFetch(ALICE, { origins: ['https://a.test/path'] })).toThrow(TypeError);
  expect(() => createFetch(ALICE, { timeout: 0 })).toThrow(TypeError);
});

test('a server that authenticates each request costs two legs, and gets a large body once', async () => {
  const { url, legs } = await ourService();
  const fetch = client();
  for (let round = 0; round < 3; round++) await (await fetch(url)).text();
  expect(legs().slice(6)).toEqual(['GET 1', 'GET 3']);
  const response = await fetch(url, { method: 'PUT', body: BIG.subarray(0, 100_000) });
  expect([response.status, ...legs()]).toEqual([200, 'HEAD 1', 'PUT 3']);
});

test.each([{}, { method: 'POST', body: BIG }])('a wrong password is tried once', async (init) => {
  const { url, seen } = await ourService();
  expect((await client({ ...ALICE, password: 'wrong' })(url, init)).status).toBe(401);
  expect(seen.map(({ type }) => type)).toEqual([0, 1, 3]);
});

test('each handshake stays on its socket', async () => {
  const { url, seen } = await ourService();
  const fetch = client(ALICE, { maxConnections: 3 });
  const responses = await Promise.all(Array.from({ length: 30 }, () => fetch(url)));
  expect(responses.map(({ status }) => status)).toEqual(Array(30).fill(200));
  const ports = [...new Set(seen.map(({ port }) => port))];
  const types = ports.map((port) => seen.flatMap((leg) => (leg.port === port ? leg.type : [])).join(''));
  expect(types).toEqual(Array(3).fill(expect.stringMatching(/^(0?13)+$/)));
});

test('a stream arrives once and whole', async () => {
  const { url, legs } = await ourService();
  const fetch = client();
  for (let round = 0; round < 2; round++) {
    expect(await (await fetch(url, streamed(BIG))).json()).toMatchObject({ sha256: sha256(BIG) });
    expect(legs()).toEqual(['HEAD 0', 'HEAD 1', 'POST 3']);
  }
});

test('a server that does not challenge gets one POST, with the body', async () => {
  const { url, legs } = await listen(async (req, res) => res.end(sha256(await buffer(req))));
  expect(await (await client()(url, streamed(BIG))).text()).toBe(sha256(BIG));
  expect(legs()).toEqual(['HEAD 0', 'POST 0']);
});

test('a stream that is challenged after it was sent fails clearly', async () => {
  const { url } = await listen((req, res) =>
    res.writeHead(req.method === 'HEAD' ? 200 : 401, { 'www-authenticate': 'NTLM' }).end(),
  );
  const error = await client()(url, streamed(BIG)).catch((each) => each);
  expect(error.cause.message).toMatch(/is a stream/);
});

test('a redirect within the origin logs on again', async () => {
  const { url } = await ourService();
  const post = (status) =>
    client()(`${url}/redirect?status=${status}&to=/there`, { method: 'POST', body: 'x' });
  const kept = await post(307);
  expect(kept.clone()).toMatchObject({ url: `${url}/there`, redirected: true });
  expect(await kept.json()).toEqual({ name: 'alice', method: 'POST', sha256: sha256('x') });
  expect(await (await post(303)).json()).toEqual({ name: 'alice', method: 'GET', sha256: sha256('') });
});

test('another origin gets no token and no cookie, unless it is listed', async () => {
  const [home, other] = [await ourService(), await ourService()];
  const url = `${home.url}/redirect?to=${other.url}`;
  expect((await client()(url, { headers: { cookie: 'a=b' } })).status).toBe(401);
  expect((await client(ALICE, { origins: [home.url] })(other.url)).status).toBe(401);
  expect(other.seen.map(({ headers }) => headers.authorization ?? headers.cookie)).toEqual([
    undefined,
    undefined,
  ]);
  expect((await client(ALICE, { origins: [home.url, other.url] })(url)).status).toBe(200);
});

test('among several offers, a challenge that invites NTLMv1 gets NTLMv2', async () => {
  const { url, seen } = await listen(async (req, res) => {
    const offer = (...offers) => res.writeHead(401, { 'www-authenticate': offers }).end();
    if (seen.length === 1) return offer('Basic realm="a, b"', 'Digest realm="c", NTLM');
    if (seen.length === 3) return res.end();
    const token = Buffer.from(req.headers.authorization.slice(5), 'base64');
    const challenge = Buffer.from(await new NtlmSecurityProvider(properties).acceptSecContext(token));
    // UNICODE, LM_KEY and NTLM, with no extended session security and no target information.
    challenge.writeUInt32LE(0x281, 20);
    return offer(`NTLM ${challenge.fill(0, 40, 44).toString('base64')}`);
  });
  await client()(url);
  const token = Buffer.from(seen[2].headers.authorization.slice(5), 'base64');
  const ntResponse = token.subarray(token.readUInt32LE(24)).subarray(0, token.readUInt16LE(20));
  expect(ntResponse.length).toBeGreaterThan(24);
  expect([...ntResponse.subarray(16, 18)]).toEqual([1, 1]);
});

test("the server's last token goes to the provider, which may refuse it", async () => {
  const context = {
    async initSecContext(token) {
      if (token && String(token) !== 'good') throw new Error('Not the server');
      return token ? undefined : Buffer.from('`ticket');
    },
    isComplete: () => false,
    dispose() {},
  };
  const { url } = await listen((req, res) => {
    const last = `Negotiate ${btoa(req.url.slice(1))}`;
    const known = req.headers.authorization === `Negotiate ${btoa('`ticket')}`;
    res.writeHead(known ? 200 : 401, { 'www-authenticate': known ? last : 'NTLM, Negotiate' }).end();
  });
  const fetch = client({ ...context, fork: () => context });
  expect((await fetch(`${url}/good`)).status).toBe(200);
  await expect(fetch(`${url}/bad`)).rejects.toMatchObject({ cause: { message: 'Not the server' } });
});

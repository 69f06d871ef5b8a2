import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { selfSigned, startApache } from '../lab/apache.js';
import { ALICE, BOB, client, listen, ourService, sha256, streamed } from './client-setup.js';

let apache;
beforeAll(async () => {
  apache = await startApache([`LOCAL:alice:${ALICE.password}`, `LOCAL:bob:${BOB.password}`]);
});
afterAll(() => apache?.stop());

async function json(pending) {
  const response = await pending;
  expect(response.status, apache.errors()).toBe(200);
  return response.json();
}

function certificate(key, hash) {
  const folder = mkdtempSync(join(tmpdir(), 'secprov-client-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return selfSigned(folder, '127.0.0.1', key, hash);
}

describe.each([
  ['http', 'NTLM'],
  ['http', 'Negotiate'],
  ['https', 'NTLM'],
  ['https', 'Negotiate'],
])('Apache over %s with %s', (protocol, scheme) => {
  const url = () => `${apache[protocol]}/${scheme.toLowerCase()}`;
  const as = (user, options) => client(user, { tls: { ca: apache.ca }, ...options });

  test('logs on once, and the connection serves the next request', async () => {
    const fetch = as(ALICE);
    const first = await json(fetch(url(), { method: 'POST', body: 'hello' }));
    expect(first).toMatchObject({ user: 'LOCAL/alice', scheme, sha256: sha256('hello') });
    expect(await json(fetch(url()))).toMatchObject({ user: 'LOCAL/alice', scheme: '', port: first.port });
  });

  test('a wrong password gives the 401', async () => {
    expect((await as({ ...ALICE, password: 'wrong' })(url())).status).toBe(401);
  });

  test('two users at once keep to their own connections', async () => {
    const fetches = [as(ALICE, { maxConnections: 2 }), as(BOB, { maxConnections: 2 })];
    const answers = await Promise.all(Array.from({ length: 16 }, (_, at) => json(fetches[at % 2](url()))));
    expect(answers.map(({ user }) => user)).toEqual(Array(8).fill(['LOCAL/alice', 'LOCAL/bob']).flat());
    expect(new Set(answers.map(({ port }) => port)).size).toBe(4);
  });

  test('a stream arrives whole, on a new connection and on a kept one', async () => {
    const [fetch, bytes] = [as(ALICE), randomBytes(3_000_000)];
    expect(await json(fetch(url(), streamed(bytes)))).toMatchObject({ scheme, sha256: sha256(bytes) });
    expect(await json(fetch(url(), streamed(bytes)))).toMatchObject({ scheme: '', sha256: sha256(bytes) });
  });
});

test('a redirect from elsewhere does not ride on a connection that has logged on', async () => {
  const fetch = client();
  const other = await listen((_req, res) => res.writeHead(302, { location: `${apache.http}/ntlm` }).end());
  await json(fetch(`${apache.http}/ntlm`));
  expect((await fetch(other.url)).status).toBe(401);
});

describe('Apache as a proxy', () => {
  test('407 and then 401, each with its own credentials', async () => {
    const { url } = await ourService();
    const fetch = client(ALICE, { proxy: { url: apache.proxy, credentials: BOB } });
    for (const bytes of [randomBytes(2_000_000), randomBytes(10)]) {
      expect(await json(fetch(url, streamed(bytes)))).toMatchObject({ name: 'alice', sha256: sha256(bytes) });
    }
  });

  test('CONNECT, to a server that demands channel bindings', async () => {
    const tls = certificate();
    const { url, seen } = await ourService({ 'bindings.policy': 'required' }, tls);
    const proxy = apache.proxy.replace('//', `//LOCAL%5Cbob:${BOB.password}@`);
    expect(await json(client(ALICE, { proxy, tls: { ca: tls.cert } })(url))).toMatchObject({ name: 'alice' });
    expect(seen.map(({ headers }) => headers['proxy-authorization'])).toEqual(Array(3).fill(undefined));
  });

  test.each([undefined, { ...BOB, password: 'wrong' }])(
    'refuses with the credentials %o',
    async (credentials) => {
      const fetch = client(ALICE, { proxy: { url: apache.proxy, credentials } });
      expect((await fetch(`${apache.http}/ntlm`)).status).toBe(407);
      await expect(fetch(apache.https)).rejects.toMatchObject({ name: 'TypeError', cause: { status: 407 } });
    },
  );
});

describe('our service with extended protection', () => {
  const EC = 'ec -pkeyopt ec_paramgen_curve:P-256';
  const demands = { 'bindings.policy': 'required', 'bindings.targetSpns': 'HTTP/127.0.0.1' };

  test.each([
    ['rsa:2048', 'sha256', 'TLSv1.2'],
    ['rsa:2048', 'sha512', 'TLSv1.3'],
    ...['sha1', 'sha224', 'sha256', 'sha384', 'sha512'].map((hash) => [EC, hash, 'TLSv1.3']),
  ])('%s with %s on %s, new and resumed', async (key, hash, maxVersion) => {
    const tls = certificate(key, hash);
    const { url, seen, server } = await ourService(demands, { ...tls, maxVersion });
    const fetch = client(ALICE, { tls: { ca: tls.cert } });
    for (const resumed of [false, true, true]) {
      expect(await json(fetch(url))).toMatchObject({ name: 'alice' });
      expect(seen.at(-1)).toMatchObject({ type: 3, resumed });
      server.closeAllConnections();
    }
  });

  test('a certificate that is not trusted gets no request', async () => {
    const { url, seen } = await ourService(demands, certificate(EC));
    await expect(client()(url)).rejects.toMatchObject({ cause: { code: 'DEPTH_ZERO_SELF_SIGNED_CERT' } });
    expect(seen).toEqual([]);
  });
});

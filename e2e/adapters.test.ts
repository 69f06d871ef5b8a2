import { Agent } from 'node:http';
import cors from 'cors';
import { MemoryHandshakeStore } from 'secprov/express';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ADAPTERS, serve } from './support/adapters.js';
import { challenge, initiator, logOn, send } from './support/client.js';
import { alice, bob, FORM_LOGON, properties } from './support/local-users.js';

function oneConnection() {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  return agent;
}

describe.each(ADAPTERS)('$name', (adapter) => {
  async function start(options = {}, shape = {}) {
    const server = await serve(adapter, { properties, ...options }, shape);
    onTestFinished(server.close);
    return server;
  }

  test('a wrong configuration throws at start-up', async () => {
    await expect(start({ properties: {} })).rejects.toThrow(/bindstr/);
    await expect(start({ properties: { ...properties, 'http.schemes': 'Digest' } })).rejects.toThrow(
      /http\.schemes/,
    );
  });

  test('a logon gives the user and the provider, and then the cookie works alone', async () => {
    const { url } = await start();
    const { user, cookie } = await logOn(url, alice);
    expect(user).toMatchObject({ name: 'alice', domain: 'LOCAL', scheme: 'NTLM' });
    expect(user).toMatchObject({ identity: alice.name, providerIdentity: alice.name });
    expect(user.groups).toHaveLength(2);
    expect((await send(url, { cookie })).user).toEqual(user);
    expect((await send(url, { cookie, authorization: 'Bearer for-the-app' })).user).toEqual(user);
  });

  test('a route that is guarded twice needs one logon', async () => {
    const { url } = await start();
    expect((await logOn(`${url}/twice`, alice)).status).toBe(200);
  });

  test("a logon renews the session's id, and keeps its data from the next user", async () => {
    const { url } = await start();
    const before = await send(`${url}/open/note`);
    const first = await logOn(url, alice, { cookie: before.cookie });
    expect(first.user.note).toBe(adapter.web ? undefined : 'kept');
    expect((await send(url, { cookie: before.cookie })).status).toBe(401);
    const second = await logOn(url, bob, { cookie: first.cookie });
    expect(second.user.name).toBe('bob');
    expect(second.user.note).toBeUndefined();
    expect((await send(url, { cookie: first.cookie })).status).toBe(401);
  });

  test.each([true, false])('a connection has no identity (sessions: %s)', async (sessions) => {
    const { url } = await start({}, { sessions });
    const agent = oneConnection();
    expect((await logOn(url, alice, { agent })).user.name).toBe('alice');
    for (const method of ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'PROPFIND']) {
      expect(await send(url, { agent, method })).toMatchObject({ status: 401, reused: true });
    }
    expect(await logOn(url, bob, { agent })).toMatchObject({ user: { name: 'bob' }, reused: true });
  });

  test('handshakes interleave on one connection, and end on any', async () => {
    const { url } = await start();
    const agent = oneConnection();
    const legs = [];
    for (const user of [alice, bob, bob, alice])
      legs.push({ user, ...(await challenge(url, user, { agent })) });
    for (const [index, { user, token }] of legs.entries()) {
      expect((await send(url, { token, agent: index < 2 && agent })).user.identity).toBe(user.name);
    }
  });

  test('a handshake ends at another server that shares the store', async () => {
    const handshakeStore = new MemoryHandshakeStore();
    const [one, other] = [await start({ handshakeStore }), await start({ handshakeStore })];
    const { token } = await challenge(one.url, alice);
    expect((await send(other.url, { token })).user.name).toBe('alice');
    expect((await send(one.url, { token })).status).toBe(401);
  });

  test('a last leg works once: in parallel, alone, or with a cookie', async () => {
    const { url, handled } = await start();
    const older = await send(`${url}/open/note`);
    const { token } = await challenge(url, alice, { cookie: older.cookie });
    const answers = await Promise.all(Array.from({ length: 8 }, () => send(url, { token })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(7).fill(401)]);
    for (const cookie of [undefined, older.cookie, answers.find(({ user }) => user).cookie]) {
      expect(await send(url, { token, cookie })).toMatchObject({ status: 401, offers: ['NTLM'] });
    }
    expect(handled).toHaveLength(1);
  });

  test('neither a first leg nor a refusal makes a session', async () => {
    const { url, handled } = await start();
    const agent = oneConnection();
    const { response, token } = await challenge(url, { ...alice, password: 'wrong' }, { agent });
    for (const each of [response, await send(url, { token, agent }), await send(url, { agent })]) {
      expect(each).toMatchObject({
        status: 401,
        cookie: undefined,
        headers: { 'cache-control': 'no-store' },
      });
    }
    expect(handled).toEqual([]);
  });

  test('a refusal logs the session off', async () => {
    const { url } = await start();
    const { cookie } = await logOn(url, alice);
    const refusal = await logOn(url, { ...bob, password: 'wrong' }, { cookie });
    expect(refusal.status).toBe(401);
    expect((await send(url, { cookie })).status).toBe(401);
  });

  test('a logged-on client that opens a handshake is challenged, and its body arrives once', async () => {
    const { url, handled } = await start();
    const { cookie } = await logOn(url, alice);
    await logOn(url, alice, { cookie, method: 'POST', body: 'the whole body' });
    expect(handled.map(({ body }) => body)).toEqual(['', 'the whole body']);
  });

  test('a large body with an early leg is dropped, and the connection survives', async () => {
    const { url, handled, server } = await start();
    let connections = 0;
    server.on('connection', () => connections++);
    const post = { agent: oneConnection(), method: 'POST', body: Buffer.alloc(8 << 20) };
    const client = initiator(alice);
    expect((await send(url, post)).status).toBe(401);
    const second = await send(url, { ...post, token: await client.initSecContext() });
    expect(second).toMatchObject({ status: 401 });
    const token = await client.initSecContext(Buffer.from(second.offers[0].split(' ')[1], 'base64'));
    expect((await send(url, { ...post, token, body: 'last' })).status).toBe(200);
    expect(handled.map(({ body }) => body)).toEqual(['last']);
    expect(connections).toBe(1);
  });

  test.each([
    ['ntlm', 'NTLM'],
    ['NEGOTIATE', 'Negotiate'],
  ])('raw NTLM sent as %s is answered as %s', async (scheme, answer) => {
    const { url } = await start();
    const { response, token } = await challenge(url, alice, { scheme });
    expect(response.offers).toEqual([expect.stringMatching(`^${answer} TlRMTVNTUAAC`)]);
    expect((await send(url, { token, scheme })).user.scheme).toBe(answer);
  });

  test.each(['', 'Bearer abc', 'Basic YTpi', 'NTLM', 'NTLM !', 'Negotiate YAMGAQA='])(
    'the header %j gets the offers',
    async (authorization) => {
      const { url } = await start();
      expect(await send(url, { authorization })).toMatchObject({ status: 401, offers: ['NTLM'] });
    },
  );

  test('1,000 groups overflow no cookie', async () => {
    const groups = Array.from({ length: 1000 }, (_, index) => `Group ${index}`);
    const authority = { findAccount: () => ({ name: 'alice', password: alice.password, groups }) };
    const { url } = await start({ properties: {}, authority });
    const { user, cookie, headers } = await logOn(url, alice);
    expect(user.groups).toHaveLength(1000);
    for (const line of headers['set-cookie']) expect(line.length).toBeLessThan(4096);
    expect((await send(url, { cookie })).user).toEqual(user);
  });

  const origin = 'https://app.example.com';
  const preflight = { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'PUT' } };

  test('a preflight is not challenged, and reaches no handler', async () => {
    const { url, handled } = await start();
    for (const path of ['/', '/user'])
      expect(await send(url + path, preflight)).toMatchObject({ status: 204, offers: undefined });
    expect((await send(url, { ...preflight, method: 'GET' })).status).toBe(401);
    expect(handled).toEqual([]);
  });

  test('CORS headers survive a preflight, a 401 and a logon', async () => {
    const { url } = await start({}, { first: cors({ origin, credentials: true, preflightContinue: true }) });
    const headers = { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };
    expect(await send(url, preflight)).toMatchObject({ status: 204, headers });
    expect(await send(url, { headers: { origin } })).toMatchObject({ status: 401, headers });
    expect(await logOn(url, alice, { headers: { origin } })).toMatchObject({ status: 200, headers });
  });

  test('requireUser and requireGroup keep the handler from running', async () => {
    const { url, handled } = await start({ optional: true });
    expect((await send(`${url}/user`)).status).toBe(401);
    expect((await send(`${url}/group/Staff`)).status).toBe(401);
    expect((await logOn(`${url}/group/Staff`, bob)).status).toBe(403);
    expect(handled).toEqual([]);
    expect((await send(url)).user).toEqual({ body: '' });
    expect((await logOn(`${url}/user`, bob)).user.name).toBe('bob');
    expect((await logOn(`${url}/group/Staff`, alice)).user.name).toBe('alice');
  });

  test('PROPFIND reaches its handler whole, with the user', async () => {
    const { url } = await start();
    const body = `<propfind xmlns="DAV:"><prop>${'<displayname/>'.repeat(10_000)}</prop></propfind>`;
    const headers = { 'content-type': 'application/xml', depth: '1' };
    expect((await logOn(url, alice, { method: 'PROPFIND', headers, body })).user).toMatchObject({
      name: 'alice',
      body,
    });
  });

  test.each([undefined, 'before', 'after'])(
    'forms log on, and others arrive whole (parser: %s)',
    async (parser) => {
      const { url } = await start({ properties: { ...properties, ...FORM_LOGON } }, { parser });
      const post = { method: 'POST', headers: { 'content-type': 'application/x-www-form-urlencoded' } };
      const { status, cookie } = await send(url, { ...post, body: `user=alice&pass=${alice.password}` });
      expect(status).toBe(303);
      for (const body of ['a=1&b=%C3%BC', `a=${'x'.repeat(16_000)}`, `a=${'x'.repeat(50_000)}`]) {
        expect((await send(url, { ...post, cookie, body })).user).toMatchObject({ name: 'alice', body });
        expect((await logOn(url, bob, { ...post, body })).user).toMatchObject({ name: 'bob', body });
      }
    },
  );
});

import { once } from 'node:events';
import { MemoryHandshakeStore } from 'secprov/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { ADAPTERS, serve } from './support/adapters.js';
import { initiator, logOn, send } from './support/client.js';
import { alice, bob, properties } from './support/local-users.js';

/** Gives what the server echoes, or the response that refused the upgrade. */
function open(url, headers = {}) {
  const socket = new WebSocket(url, { headers });
  return new Promise((resolve, reject) => {
    socket.on('open', () => socket.send('hello')).on('error', reject);
    socket.on('message', (message) => {
      resolve({ status: 101, echo: String(message) });
      socket.close();
    });
    socket.on('unexpected-response', (_, response) =>
      response.resume().on('end', () => resolve({ status: response.statusCode, headers: response.headers })),
    );
  });
}

const ntlm = (token) => ({ authorization: `NTLM ${Buffer.from(token).toString('base64')}` });

async function shakeHands(url, user, headers) {
  const client = initiator(user);
  const first = await open(url, { ...headers, ...ntlm(await client.initSecContext()) });
  const challenge = Buffer.from(first.headers['www-authenticate'].split(' ')[1], 'base64');
  return open(url, { ...headers, ...ntlm(await client.initSecContext(challenge)) });
}

describe.each(ADAPTERS.filter(({ web }) => !web))('WebSockets on $name', (adapter) => {
  async function start(options = {}, rule = undefined) {
    const app = await serve(adapter, { properties, ...options });
    onTestFinished(app.close);
    const sockets = new WebSocketServer({ noServer: true });
    const accept = vi.fn((request, socket, head, { user }) =>
      sockets.handleUpgrade(request, socket, head, (ws) =>
        ws.on('message', (message) => ws.send(`${message} ${user.name}`)),
      ),
    );
    app.server.on('upgrade', app.auth.upgrade(accept, rule));
    return { ...app, accept };
  }

  test("the application's session opens one, and no route runs", async () => {
    const { url, handled } = await start();
    const { cookie } = await logOn(url, alice);
    expect(await open(url, { cookie, origin: url })).toEqual({ status: 101, echo: 'hello alice' });
    expect(handled).toHaveLength(1);
  });

  test('a handshake opens one, and leaves the session as it was', async () => {
    const { url } = await start();
    const { cookie } = await logOn(url, alice);
    expect((await shakeHands(url, bob)).echo).toBe('hello bob');
    expect((await shakeHands(url, bob, { cookie })).echo).toBe('hello bob');
    expect((await send(url, { cookie })).user.name).toBe('alice');
  });

  test.each([{}, { optional: true }, { properties: { ...properties, excludes: '/*' } }])(
    'a user and an allowed Origin are needed (%#)',
    async (options) => {
      const { url, accept } = await start(options);
      const { cookie } = await logOn(`${url}/user`, alice);
      expect(await open(url)).toMatchObject({ status: 401, headers: { 'www-authenticate': 'NTLM' } });
      expect((await shakeHands(url, { ...alice, password: 'wrong' })).status).toBe(401);
      expect((await open(url, { cookie, origin: 'https://other.example.com' })).status).toBe(403);
      expect((await send(url, { cookie, headers: { connection: 'upgrade', upgrade: 'other' } })).status).toBe(
        400,
      );
      expect(accept).not.toHaveBeenCalled();
    },
  );

  test('groups and listed origins', async () => {
    const origin = 'https://app.example.com';
    const { url } = await start(
      { properties: { ...properties, 'http.origins': origin } },
      { groups: ['Staff'] },
    );
    expect((await shakeHands(url, alice, { origin })).status).toBe(101);
    expect((await shakeHands(url, bob, { origin })).status).toBe(403);
  });

  test('an outage gives 503, and a client that has gone does no harm', async () => {
    const handshakeStore = new MemoryHandshakeStore();
    const put = vi.spyOn(handshakeStore, 'put').mockRejectedValueOnce(new Error('down'));
    const { url, server } = await start({ handshakeStore });
    const headers = ntlm(await initiator(alice).initSecContext());
    expect((await open(url, headers)).status).toBe(503);

    const upgrade = once(server, 'upgrade');
    let raw;
    const closed = upgrade.then(([, socket]) => new Promise((resolve) => socket.on('close', resolve)));
    put.mockImplementationOnce(async () => {
      raw.resetAndDestroy();
      await closed;
    });
    const finishRequest = (request) =>
      request
        .on('socket', (socket) => {
          raw = socket;
        })
        .end();
    await once(new WebSocket(url, { headers, finishRequest }), 'error');
    await closed;
    expect((await shakeHands(url, alice)).status).toBe(101);
  });
});

import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Server } from 'socket.io';
import { io as connect } from 'socket.io-client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { codeBlocks } from '../scripts/lib/code-blocks.js';
import { client } from './client-setup.js';
import { ADAPTERS, serve } from './support/adapters.js';
import { logOn, send } from './support/client.js';
import { alice, properties } from './support/local-users.js';

const TRANSPORTS = ['polling', 'websocket'];
const ELSEWHERE = 'https://other.example.com';

function open(url, transports, extraHeaders = {}, more = {}) {
  const socket = connect(url, { transports, extraHeaders, reconnection: false, forceNew: true, ...more });
  onTestFinished(() => void socket.close());
  const greeting = new Promise((resolve) => {
    socket.on('greeting', resolve).on('connect_error', ({ description }) => {
      resolve(Number(/\d{3}/.exec(description?.message ?? description)?.[0]));
    });
  });
  return Object.assign(greeting, { socket });
}

function greet(io) {
  io.on('connection', (socket) => socket.emit('greeting', socket.request.user?.name ?? 'nobody'));
  onTestFinished(() => void io.engine.close());
}

test("the manual's app greets a user on both transports, and nobody else", async () => {
  const manual = readFileSync(new URL('../docs/frameworks.md', import.meta.url), 'utf8');
  const { code } = codeBlocks(manual).find((block) => block.code.includes("from 'socket.io'"));
  const folder = mkdtempSync(join(import.meta.dirname, '.recipe-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const program = code
    .replace("'sso.properties'", JSON.stringify(properties))
    .replace('process.env.PORT ?? 3000', "0, '127.0.0.1'");
  writeFileSync(join(folder, 'app.js'), `${program}\nexport { auth, io, server };`);
  vi.stubEnv('SESSION_SECRET', 'a secret');
  const { auth, io, server } = await import(join(folder, 'app.js'));
  vi.unstubAllEnvs();
  onTestFinished(() => auth.close());
  if (!server.listening) await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const [cookie] = (await client()(url)).headers.get('set-cookie').split(';');
  for (const transport of TRANSPORTS) {
    expect(await open(url, [transport], { cookie, origin: url })).toBe('Hello, LOCAL\\alice');
    expect(await open(url, [transport])).toBe(401);
    expect(await open(url, [transport], { cookie, origin: ELSEWHERE })).toBe(403);
  }
  const closed = io.close();
  await vi.waitFor(() => expect(server.listening).toBe(false), 10_000);
  server.closeAllConnections();
  await closed;
});

// An adapter for Request and Response never sees the server, which socket.io needs.
describe.each(ADAPTERS.filter(({ web }) => !web))('socket.io on $name', (adapter) => {
  async function start(options = {}) {
    const app = await serve(adapter, { properties, ...options });
    onTestFinished(app.close);
    return { ...app, cookie: (await logOn(`${app.url}/user`, alice)).cookie };
  }

  test('both transports need a user and an allowed Origin, even on an excluded path', async () => {
    const listed = 'https://listed.example.com';
    const { url, auth, server, cookie } = await start({
      properties: { ...properties, excludes: '/*', 'http.origins': listed },
    });
    greet(new Server(auth.socketIo(server)));
    for (const transport of TRANSPORTS) {
      expect(await open(url, [transport], { cookie, origin: listed })).toBe('alice');
      expect(await open(url, [transport])).toBe(401);
      expect(await open(url, [transport], { cookie, origin: ELSEWHERE })).toBe(403);
    }
    expect((await send(`${url}/socket.io/?EIO=4&transport=polling&j=0`, { cookie })).status).toBe(403);
  });

  test('a group can be asked for, at a path of its own', async () => {
    const { url, auth, server, cookie } = await start();
    const path = '/live';
    expect(() => auth.socketIo(server, { groups: undefined })).toThrow(TypeError);
    greet(new Server(auth.socketIo(server, { path, groups: ['S-1-5-21-1-2-3-4'] }), { path }));
    for (const transport of TRANSPORTS) expect(await open(url, [transport], { cookie }, { path })).toBe(403);
  });

  test.each([
    ['guarded', (auth, server) => auth.socketIo(server), 'alice'],
    ['on the server itself', (_, server) => server, 'nobody'],
  ])('%s, it upgrades beside auth.upgrade', async (_, serverFor, name) => {
    const { url, auth, server, cookie } = await start();
    const sockets = new WebSocketServer({ noServer: true });
    server.on(
      'upgrade',
      auth.upgrade((req, socket, head, { user }) =>
        sockets.handleUpgrade(req, socket, head, (ws) => ws.close(1000, user.name)),
      ),
    );
    greet(new Server(serverFor(auth, server), { destroyUpgrade: false }));
    expect(await open(url, ['websocket'], { cookie })).toBe(name);
    const both = open(url, TRANSPORTS, { cookie });
    expect(await both).toBe(name);
    await vi.waitFor(() => expect(both.socket.io.engine.transport.name).toBe('websocket'), 10_000);
    const [, reason] = await once(new WebSocket(`${url}/other?EIO=4`, { headers: { cookie } }), 'close');
    expect(String(reason)).toBe('alice');
    await expect(once(new WebSocket(`${url}/other?EIO=4`), 'open')).rejects.toThrow(/401/);
  });
});

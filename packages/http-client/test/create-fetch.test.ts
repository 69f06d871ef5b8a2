import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createFetch } from '@secprov/http-client';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LOCAL } from '../../ntlm/test/handshake.js';

const ALICE = { username: 'CORP\\alice', password: 'Alice-Passw0rd' };

function client(options = {}) {
  const fetch = createFetch(ALICE, options);
  onTestFinished(() => fetch.close());
  return fetch;
}

async function listen(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

const tokenIn = (field) => Buffer.from(field?.split(' ')[1] ?? '', 'base64');
const typeOf = (field) => tokenIn(field)[8] ?? 0;

async function challenge(field, scheme = 'NTLM') {
  if (typeOf(field) !== 1) return scheme;
  const token = await new NtlmSecurityProvider(LOCAL).acceptSecContext(tokenIn(field));
  return `${scheme} ${Buffer.from(token).toString('base64')}`;
}

test("a call with its own Authorization does not come back from a redirect as the fetch's user", async () => {
  const types = [];
  const other = await listen((_, res) => res.writeHead(307, { location: `${home.url}/back` }).end());
  const home = await listen(async ({ url, headers }, res) => {
    if (url === '/') return res.writeHead(307, { location: other.url }).end();
    types.push(typeOf(headers.authorization));
    res.writeHead(401, { 'www-authenticate': await challenge(headers.authorization) }).end();
  });
  await client()(home.url, { headers: { authorization: 'Bearer bob' } });
  expect(types).toEqual([0]);
});

test('a stream that ends before its Content-Length is not sent as if it were whole', async () => {
  const bodies = [];
  const { url } = await listen(async (req, res) => {
    bodies.push(String(await buffer(req)));
    res.end();
  });
  const put = (length) =>
    client()(url, {
      method: 'PUT',
      headers: { 'content-length': length },
      body: new Blob(['half']).stream(),
      duplex: 'half',
    });
  await expect(put('8')).rejects.toThrow(/Content-Length/);
  await put('4');
  expect(bodies).toEqual(['half']);
});

test.each([
  [{}, [0]],
  [{ 'proxy-support': 'Session-Based-Authentication' }, [0, 1, 3]],
])('Negotiate through a proxy that answers with %j', async (support, expected) => {
  const types = [];
  const proxy = await listen(async ({ headers: { authorization } }, res) => {
    types.push(typeOf(authorization));
    res.writeHead(401, { ...support, 'www-authenticate': await challenge(authorization, 'Negotiate') }).end();
  });
  await client({ proxy: proxy.url })(proxy.url);
  expect(types).toEqual(expected);
});

test('an HTTP/1.0 proxy that closes after its first 407 is dialled again', async () => {
  const types = [];
  const { server, url } = await listen();
  server.on('connect', ({ headers }, socket) => {
    types.push(typeOf(headers['proxy-authorization']));
    const status = types.length === 1 ? '407 Who\r\nProxy-Authenticate: NTLM' : '403 No';
    socket.on('error', () => {}).end(`HTTP/1.0 ${status}\r\nContent-Length: 0\r\n\r\n`);
  });
  const fetch = client({ proxy: { url, credentials: ALICE } });
  await expect(fetch(url.replace('http', 'https'))).rejects.toMatchObject({ cause: { status: 403 } });
  expect(types).toEqual([0, 1]);
});

test('a proxy that opens a tunnel and closes it fails the call', async () => {
  const { server, url } = await listen();
  server.on('connect', (_, socket) => socket.on('error', () => {}).end('HTTP/1.1 200 OK\r\n\r\n'));
  await expect(client({ proxy: url })(url.replace('http', 'https'))).rejects.toThrow('fetch failed');
});

test('many calls share one signal without a warning', async () => {
  const warn = vi.spyOn(process, 'emitWarning');
  onTestFinished(() => warn.mockRestore());
  const { url } = await listen((_, res) => res.end());
  const [fetch, { signal }] = [client(), new AbortController()];
  await Promise.all(Array.from({ length: 20 }, () => fetch(url, { signal })));
  expect(warn).not.toHaveBeenCalled();
});

test('a status over 599 is a response', async () => {
  const { url } = await listen((_, res) => res.writeHead(999).end('no'));
  const response = await client()(url);
  expect(response.clone()).toMatchObject({ status: 999, ok: false });
  expect(await response.text()).toBe('no');
});

test('a body stream that fails at once rejects as one that fails later does', async () => {
  const { url } = await listen((_, res) => res.end());
  const cause = new Error('The disk failed');
  const body = new ReadableStream({ pull: (controller) => controller.error(cause) });
  const error = await client()(url, { method: 'POST', body, duplex: 'half' }).catch((each) => each);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.cause.cause).toBe(cause);
});

test('a refusal that redirects in a loop costs one attempt for each URL', async () => {
  const attempts = [];
  const { url } = await listen(async ({ url, headers: { authorization } }, res) => {
    if (typeOf(authorization) === 3) {
      attempts.push(url);
      res.writeHead(302, { location: '/error' }).end();
    } else res.writeHead(401, { 'www-authenticate': await challenge(authorization) }).end();
  });
  expect((await client()(url)).status).toBe(401);
  expect(attempts).toEqual(['/', '/error']);
});

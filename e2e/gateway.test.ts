import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { Gateway, MemoryHandshakeStore } from '@secprov/http-middleware';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { registryFor } from '../src/providers.js';
import { secprov } from './cli-setup.js';
import { startGateway } from './gateway-setup.js';
import { logOn, send } from './support/client.js';
import { propertyFile } from './support/example.js';
import { alice, bob, properties } from './support/local-users.js';

const FORWARDED = {
  'x-forwarded-method': 'GET',
  'x-forwarded-uri': '/report?a=1',
  'x-forwarded-host': 'app.test',
  'x-forwarded-proto': 'https',
};
const HTML = { accept: 'text/html' };

async function serve(more = {}, form = true) {
  const file = propertyFile({ ...properties, 'http.proxies': '127.0.0.1', ...more });
  const logger = { error: vi.fn(), warn: vi.fn(), info() {}, debug() {} };
  const gateway = await Gateway.open({ file, registry: registryFor({}), form, logger });
  const server = createServer((request, response) => gateway.answer(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => Promise.all([server.close(), gateway.close()]));
  const url = `http://127.0.0.1:${server.address().port}`;
  const page = (path, headers = {}, body = undefined) =>
    fetch(url + path, {
      method: body ? 'POST' : 'GET',
      headers: { ...FORWARDED, ...HTML, ...headers },
      body: body && new URLSearchParams(body),
      redirect: 'manual',
    });
  return {
    url,
    logger,
    page,
    ask: (headers = {}) => send(`${url}/auth`, { headers: { ...FORWARDED, ...headers } }),
    enter: (user, headers = {}) => logOn(`${url}/auth`, user, { headers: { ...FORWARDED, ...headers } }),
  };
}

const identity = ({ headers }) =>
  ['user', 'groups', 'name', 'email'].map((name) => headers[`remote-${name}`]);
const fields = ({ name, password }) => ({ username: name, password });
const cookies = (response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');

describe('/auth', () => {
  test('names the user after a logon, and then by the cookie', async () => {
    const { ask, enter } = await serve();
    expect(await ask()).toMatchObject({ status: 401, offers: ['NTLM'] });
    const first = await enter(alice);
    expect(first.headers['set-cookie']).toEqual([expect.stringMatching(/HttpOnly.*Secure/)]);
    for (const response of [first, await ask({ cookie: first.cookie })])
      expect(identity(response)).toEqual(['LOCAL\\alice', 'LOCAL\\Testers,LOCAL\\Staff', '', '']);
  });

  test('opens the forwarded path, with four empty headers', async () => {
    const { ask } = await serve({ excludes: '/public/*, /auth' });
    expect(identity(await ask({ 'x-forwarded-uri': '/public/a', 'remote-user': 'x' }))).toEqual([
      '',
      '',
      '',
      '',
    ]);
    for (const uri of ['/report', '/public/../report'])
      expect((await ask({ 'x-forwarded-uri': uri })).status).toBe(401);
  });

  test('gives a user one name however it was typed, in the form that the file asks for', async () => {
    const bare = { ...alice, name: 'ALICE' };
    expect(identity(await (await serve()).enter(bare))[0]).toBe('LOCAL\\alice');
    expect(identity(await (await serve({ 'account.canonicalForm': 2 })).enter(alice))[0]).toBe('alice');
  });

  test('applies the group rules', async () => {
    const { enter } = await serve({ 'groups.allowed': 'Testers' });
    expect([(await enter(alice)).status, (await enter(bob)).status]).toEqual([200, 403]);
  });

  test('refuses a peer that is not in http.proxies, and says so once', async () => {
    const { ask, page, logger } = await serve({ 'http.proxies': '192.0.2.1', excludes: '/*' });
    expect(await ask()).toMatchObject({ status: 403, content: 'This address is not in http.proxies\n' });
    expect([(await page('/secprov/login')).status, (await page('/health')).status]).toEqual([403, 200]);
    expect(logger.warn.mock.calls.filter(([{ address }]) => address === '127.0.0.1')).toHaveLength(1);
  });

  test.each(Object.keys(FORWARDED))(
    'refuses a question whose %s is missing, doubled or malformed',
    async (name) => {
      const { url, ask } = await serve({ excludes: '/*' });
      const { [name]: value, ...rest } = FORWARDED;
      const answers = [
        send(`${url}/auth`, { headers: rest }),
        ask({ [name]: [value, value] }),
        ask({ [name]: 'a, b' }),
      ];
      for (const { status, content } of await Promise.all(answers))
        expect([status, content.toLowerCase()]).toEqual([400, expect.stringContaining(name)]);
    },
  );

  test('never gives a 2xx for a request that the app must not see', async () => {
    const { ask } = await serve();
    const preflight = { origin: 'https://other.test', 'access-control-request-method': 'PUT' };
    expect((await ask({ 'x-forwarded-method': 'OPTIONS', ...preflight })).status).toBe(403);
    expect((await ask({ 'x-forwarded-uri': '/?secprov.logout', 'user-agent': 'Mozilla/5.0' })).status).toBe(
      403,
    );
  });

  test('lets no stranger through to the app at the path of the login page, unless it is in excludes', async () => {
    const question = { 'x-forwarded-uri': '/secprov/login?route=admin' };
    const { ask } = await serve();
    for (const method of ['GET', 'POST', 'DELETE'])
      expect(await ask({ ...question, 'x-forwarded-method': method })).toMatchObject({
        status: 403,
        content: expect.stringContaining('must pass /secprov/'),
      });
    expect((await (await serve({ excludes: '/secprov/login' })).ask(question)).status).toBe(200);
  });

  test("checks a WebSocket's Origin, even if the proxy has dropped Upgrade", async () => {
    const { ask, enter } = await serve();
    const socket = {
      cookie: (await enter(alice)).cookie,
      'sec-websocket-key': 'a',
      'x-forwarded-proto': 'wss',
    };
    expect((await ask({ ...socket, origin: 'https://app.test' })).status).toBe(200);
    for (const origin of ['https://other.test', 'http://app.test'])
      expect((await ask({ ...socket, origin })).status).toBe(403);
  });

  test('packs a refusal for nginx, and unpacks nothing else', async () => {
    const { ask, page } = await serve();
    const { status, headers } = await ask({ 'secprov-relay': 'on', cookie: 'secprov.mode=off', ...HTML });
    const refusal = await page('/refusal', { 'secprov-refusal': headers['secprov-refusal'] });
    expect([status, refusal.status]).toEqual([403, 303]);
    expect(refusal.headers.get('location')).toBe('/secprov/login?returnTo=%2Freport%3Fa%3D1');
    for (const json of ['', '[200,{},""]', '[401,{"a":"b\\r\\nc: d"},""]', '[401,null,""]'])
      expect(
        (await page('/refusal', { 'secprov-refusal': Buffer.from(json).toString('base64url') })).status,
      ).toBe(403);
  });
});

describe('the pages', () => {
  test('the form logs on, and logout ends the cookie', async () => {
    const { ask, page } = await serve();
    const posted = await page('/secprov/login?returnTo=%2Freport', {}, fields(bob));
    expect([posted.status, posted.headers.get('location')]).toEqual([303, '/report']);
    const cookie = cookies(posted);
    await page('/secprov/logout', { cookie });
    expect((await page('/secprov/logout', { cookie, origin: 'https://other.test' }, {})).status).toBe(403);
    expect(identity(await ask({ cookie }))[0]).toBe('LOCAL\\bob');
    expect((await page('/secprov/logout', { cookie, origin: 'https://app.test' }, {})).status).toBe(303);
    expect((await ask({ cookie })).status).toBe(401);
  });

  test('the form takes no post from another site or over plain HTTP', async () => {
    const { page } = await serve();
    for (const headers of [{ origin: 'https://other.test' }, { 'x-forwarded-proto': 'http' }])
      expect((await page('/secprov/login', headers, fields(bob))).status).toBe(403);
  });

  test.each(['//other.test', 'https://other.test', '/\\other.test'])(
    'does not lead to %s',
    async (returnTo) => {
      const { page } = await serve();
      const posted = await page(`/secprov/login?${new URLSearchParams({ returnTo })}`, {}, fields(bob));
      expect(posted.headers.get('location')).toBe('/');
    },
  );

  test('the login page shows no markup from its URL, and cannot be framed', async () => {
    const { page } = await serve();
    const response = await page(`/secprov/login?${new URLSearchParams({ returnTo: '"><i>', error: '<i>' })}`);
    expect(response.headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
    expect(await response.text()).toSatisfy((html) => html.includes('<form') && !html.includes('<i>'));
  });

  test('without the form there is no login page, and logout links back in', async () => {
    const { page } = await serve({}, false);
    expect((await page('/secprov/login', {}, fields(bob))).status).toBe(404);
    expect(await (await page('/secprov/logout', {}, {})).text()).toContain('href="?sso"');
    expect((await page('/secprov/logout?sso')).headers.get('location')).toBe('/?sso');
  });
});

test('under http.basePath, the redirects and the cookie have the prefix, whatever the client says', async () => {
  const { ask, page } = await serve({ 'http.basePath': '/hr', excludes: '/public/*' });
  const own = { 'x-forwarded-prefix': '/other' };
  const sent = await ask({ ...own, ...HTML, cookie: 'secprov.mode=off' });
  expect(sent.headers.location).toBe('/hr/secprov/login?returnTo=%2Fhr%2Freport%3Fa%3D1');
  const posted = await page(sent.headers.location.slice('/hr'.length), own, fields(bob));
  expect(posted.headers.get('location')).toBe('/hr/report?a=1');
  expect(posted.headers.getSetCookie()).toContainEqual(
    expect.stringMatching(/^__Secure-secprov-gateway=.*; Path=\/hr;/),
  );
  const cookie = cookies(posted);
  expect(identity(await ask({ cookie }))[0]).toBe('LOCAL\\bob');
  const statusOf = async (uri) => (await ask({ 'x-forwarded-uri': uri })).status;
  expect(await Promise.all(['/public/a', '/hr/public/a', '/secprov/login'].map(statusOf))).toEqual([
    200, 401, 403,
  ]);
  expect((await page('/secprov/logout', { cookie }, {})).headers.get('location')).toBe('/hr/secprov/login');
  expect((await ask({ cookie })).status).toBe(401);
});

test('/health gives 503, and no more than the status, while the store is down', async () => {
  const { page } = await serve();
  expect((await page('/health')).status).toBe(200);
  const put = vi.spyOn(MemoryHandshakeStore.prototype, 'put').mockRejectedValue(new Error('Out of order'));
  onTestFinished(() => put.mockRestore());
  const response = await (await serve()).page('/health');
  expect([response.status, await response.json()]).toEqual([503, { status: 'down' }]);
});

describe('the command', () => {
  test.each(['SIGTERM', 'SIGINT'])(
    'listens on loopback, and on %s finishes the request under way',
    async (signal) => {
      const { url, stop } = await startGateway(properties);
      onTestFinished(() => stop());
      const { hostname, port } = new URL(url);
      expect(hostname).toBe('127.0.0.1');
      const body = String(new URLSearchParams(fields(bob)));
      const socket = connect(port, hostname);
      socket.write(
        'POST /secprov/login HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\n' +
          `Content-Type: application/x-www-form-urlencoded\r\nContent-Length: ${body.length}\r\n\r\n`,
      );
      await once(socket, 'readable');
      const stopped = stop(signal);
      await vi.waitFor(() => expect(send(`${url}/health`)).rejects.toThrow(), 5000);
      socket.write(body);
      expect([await text(socket), await stopped]).toEqual([expect.stringContaining('HTTP/1.1 303'), 0]);
    },
  );

  test('does not start without http.proxies, or with an empty address', async () => {
    const args = ['serve', propertyFile(properties), '--port', '0'];
    expect(await secprov(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('http.proxies') });
    expect((await secprov([...args, '--host', ''])).code).toBe(2);
  });
});

import { once } from 'node:events';
import { get } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LOCAL } from '../packages/ntlm/test/handshake.js';
import { ADAPTERS, serve } from './support/adapters.js';
import { logOn, send } from './support/client.js';

const alice = { name: 'alice', password: 'Alice-Passw0rd' };
const FORM = {
  'fallback.location': '/login',
  'http.parameter.username.name': 'user',
  'http.parameter.password.name': 'pass',
  'http.parameter.logout.name': 'logout',
};

/** The path goes out as it is written: a URL would be tidied first. */
async function statusOf(url, path) {
  const [response] = await once(get(url, { path, agent: false }), 'response');
  return response.resume().statusCode;
}

describe.each(ADAPTERS)('$name', (adapter) => {
  async function start(properties = {}, options = {}) {
    const server = await serve(adapter, { properties: { ...LOCAL, ...properties }, ...options });
    onTestFinished(server.close);
    return server;
  }

  test('excludes open what they name, and no path that could be read as another', async () => {
    const { url, handled } = await start({ excludes: '/public/*, *.css, /v?/ping, /café' });
    const open = ['/public/a/b%20c.png', '/site.css?v=1', '/v1/ping', '/caf%C3%A9'];
    for (const path of open) expect([path, await statusOf(url, path)]).toEqual([path, 200]);
    const closed = `/public/../admin /public/./a /public/.. /public/%2e%2e/admin /public/.%2E/admin /public/..%2fadmin
      /public/%252e%252e/admin /public/..%5cadmin /public/..\\admin /public//a //public/a /public/..;/admin /admin;.css
      /admin%3b.css /admin?x=.css /admin#.css /admin%00.css /PUBLIC/a /%70ublic/a /public /v12/ping /public/%c0%ae%c0%ae/a
      /public/..%20/admin http://app.test/admin/x.css`;
    // In a `Request` these are /public/a and /admin/x.css, for the application too.
    const tidied = adapter.web ? ['/public/./a', 'http://app.test/admin/x.css'] : [];
    const paths = closed.split(/\s+/).filter((path) => !tidied.includes(path));
    for (const path of paths) expect([400, 401], path).toContain(await statusOf(url, path));
    expect(handled).toHaveLength(open.length);
  });

  test('requireGroup guards one route, and refuses a group that does not exist', async () => {
    const { url, log } = await start();
    const { cookie } = await logOn(`${url}/group/Testers`, alice);
    expect((await send(`${url}/group/Tetsers`, { cookie })).status).toBe(403);
    expect(log).toContainEqual(expect.objectContaining({ level: 'error', group: 'Tetsers' }));
    expect((await send(`${url}/group/Staff`, { cookie })).user.name).toBe('alice');
    expect((await logOn(`${url}/group/Staff`, { name: 'User', password: 'Password' })).status).toBe(403);
  });

  test.each([
    ['in optional mode', {}, { optional: true }],
    ['on an excluded path', { excludes: '/*' }, {}],
  ])('%s, only a guarded route challenges', async (_, properties, options) => {
    const { url } = await start(properties, options);
    expect((await send(url)).user).toEqual({ body: '' });
    for (const path of ['/user', '/group/Staff']) {
      expect(await send(url + path)).toMatchObject({ status: 401, offers: ['NTLM'] });
      const { user, cookie } = await logOn(url + path, alice);
      expect([user.name, (await send(url, { cookie })).user.name]).toEqual(['alice', 'alice']);
    }
  });

  test('the form logs on, and logout holds against SSO', async () => {
    const { url } = await start(FORM);
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const body = `user=alice&pass=${alice.password}`;
    const logon = await send(`${url}/login?returnTo=/report`, { method: 'POST', headers, body });
    expect(logon).toMatchObject({ status: 303, headers: { location: '/report' } });
    expect((await send(url, { cookie: logon.cookie })).user).toMatchObject({ name: 'alice', scheme: 'Form' });
    const { cookie } = await send(url, { method: 'POST', headers, body: 'logout=1', cookie: logon.cookie });
    expect(await send(url, { cookie })).toMatchObject({ status: 403, offers: undefined });
    await expect(logOn(url, alice, { cookie })).rejects.toThrow('403 and no challenge');
    expect((await send(url, { cookie: logon.cookie })).status).toBe(401);
  });
});

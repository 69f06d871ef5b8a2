import fetchCookie from 'fetch-cookie';
import { expect, test } from 'vitest';
import { ALICE, challenge, client, listen } from './client-setup.js';

/** Logs on only a client that returns the balancer's cookie, then redirects `/` to a page that needs the session. */
async function balanced(to = '/home') {
  const server = await listen(async (req, res) => {
    const { cookie = '' } = req.headers;
    if (cookie.includes('session=1')) return res.end(cookie);
    if (!cookie.includes('node=a')) {
      return res.writeHead(401, { 'www-authenticate': 'NTLM', 'set-cookie': 'node=a' }).end();
    }
    if (await challenge(req, res)) return;
    res.writeHead(302, { location: to, 'set-cookie': 'session=1; Path=/' }).end();
  });
  return server;
}

test.each(['/home', '/'])('cookies of the challenge and of a redirect to %s are returned', async (to) => {
  const { url, legs } = await balanced(to);
  const response = await client()(url, { headers: { cookie: 'mine=1; node=old' } });
  expect(await response.text()).toBe('mine=1; node=a; session=1');
  expect(response.headers.getSetCookie()).toEqual(['node=a; Path=/', 'session=1; Path=/']);
  expect(legs()).toEqual(['GET 0', 'GET 1', 'GET 3', 'GET 0']);
});

test('the next call starts without them', async () => {
  const { url, seen } = await balanced();
  const fetch = client();
  await fetch(url);
  seen.length = 0;
  await fetch(url);
  expect(seen[0].headers.cookie).toBeUndefined();
});

test('a redirect to the same URL that only sets a cookie does not use up the logon', async () => {
  const { url } = await listen(async (req, res) => {
    if (!req.headers.cookie) return res.writeHead(302, { location: '/', 'set-cookie': 'node=a' }).end();
    if (!(await challenge(req, res))) res.end();
  });
  expect((await client()(url)).status).toBe(200);
});

test('fetch-cookie follows a redirect, and learns the cookies of every leg', async () => {
  const { url, legs } = await balanced();
  const fetch = fetchCookie(client(ALICE, { origins: [url] }));
  const response = await fetch(url);
  expect(response.clone()).toMatchObject({ status: 200, redirected: true, url: `${url}/home` });
  legs();
  expect((await (await fetch(url)).text()).split('; ').sort()).toEqual(['node=a', 'session=1']);
  expect(legs()).toEqual(['GET 0']);
});

test("a proxy's cookie reaches neither the origin nor a jar", async () => {
  const { url, seen } = await listen((_, res) =>
    res.writeHead(407, { 'proxy-authenticate': 'NTLM', 'set-cookie': 'proxy=1' }).end(),
  );
  const response = await client(ALICE, { proxy: { url, credentials: ALICE } })(url);
  expect(seen.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined]);
  expect(response.headers.getSetCookie()).toEqual([]);
});

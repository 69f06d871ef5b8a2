import { readFileSync } from 'node:fs';
import { Hono } from 'hono';
import { createProvider, NtlmSecurityProvider } from 'secprov';
import * as forHono from 'secprov/hono';
import { MemoryHandshakeStore, requireGroup, requireUser, sso } from 'secprov/web';
import { describe, expect, onTestFinished, test } from 'vitest';
import { alice, FORM_LOGON, properties } from './support/local-users.js';

const HTTPS = 'https://app.test/';
const HTTP = 'http://app.test/';
const SECRET = 'a secret of thirty-two characters';
const SETTINGS = {
  ...properties,
  ...FORM_LOGON,
  'http.schemes': 'NTLM, Basic',
  'http.parameter.logout.name': 'logout',
  'log.level': 0,
};
const basic = { authorization: `Basic ${btoa(`alice:${alice.password}`)}` };
const whoami = (_request, { user }) => Response.json(user ?? {});
const cookieOf = (response) => response.headers.getSetCookie().at(-1)?.split(';')[0];

function start({ settings, handler = whoami, ...options } = {}) {
  const auth = sso({ properties: { ...SETTINGS, ...settings }, ...options });
  onTestFinished(auth.close);
  const app = auth.protect(handler);
  const ask = (headers = {}, url = HTTPS, ...rest) => app(new Request(url, { headers }), ...rest);
  const status = async (...args) => (await ask(...args)).status;
  return { auth, app, ask, status, logOn: async (url) => cookieOf(await ask(basic, url)) };
}

describe('the cookie', () => {
  test.each([
    [HTTPS, {}, '__Host-secprov=; Path=/; HttpOnly; Secure; SameSite=Lax'],
    [HTTP, { https: true, cookieName: 'hr' }, '__Host-hr=; Path=/; HttpOnly; Secure; SameSite=Lax'],
    [
      HTTPS,
      { settings: { 'http.basePath': '/hr' } },
      '__Secure-secprov=; Path=/hr; HttpOnly; Secure; SameSite=Lax',
    ],
    [HTTP, { address: () => '127.0.0.1' }, 'secprov=; Path=/; HttpOnly; SameSite=Lax'],
  ])('at %s with %j', async (url, options, line) => {
    const { ask, status } = start(options);
    const response = await ask(basic, url);
    expect(response.headers.get('set-cookie').replace(/v1\.[\w-]+/, '')).toBe(line);
    expect(await status({ cookie: cookieOf(response) }, url)).toBe(200);
  });

  test('over HTTPS, one without the prefix does not count, since a neighbouring host can plant it', async () => {
    const { logOn, status } = start();
    expect(await status({ cookie: (await logOn()).replace('__Host-', '') })).toBe(401);
  });

  test('one that is changed, cut or made up is no logon', async () => {
    const { logOn, status } = start();
    const [name, value] = (await logOn()).split('=');
    const changed = [3, 20, 60, value.length - 5].map(
      (at) => value.slice(0, at) + (value[at] === 'B' ? 'C' : 'B') + value.slice(at + 1),
    );
    for (const each of [...changed, value.slice(0, -4), value.replace('v1.', 'v2.'), 'v1.', '', '%', '{}'])
      expect(await status({ cookie: `${name}=${each}` })).toBe(401);
  });

  test('it does not open as exported state, though the key is the same', async () => {
    const settings = { 'state.secret': SECRET };
    const provider = createProvider({ ...properties, ...settings });
    onTestFinished(() => provider.close());
    const sealed = Buffer.from((await start({ settings }).logOn()).split('v1.')[1], 'base64url');
    expect(() => provider.fork().importState(sealed)).toThrow('sealed under another');
  });

  test('it opens wherever its secret is listed, and nowhere else', async () => {
    const under = (secret) => start({ settings: { 'state.secret': secret } });
    const cookie = await under(SECRET).logOn();
    expect(await under(`a newer secret of some length, ${SECRET}`).status({ cookie })).toBe(200);
    expect(await under('a newer secret of some length').status({ cookie })).toBe(401);
  });

  test("renamed, it does not open in an application with the same key and another cookie's name", async () => {
    const named = (cookieName) => start({ cookieName, settings: { 'state.secret': SECRET } });
    const cookie = await named('wiki').logOn();
    expect(await named('wiki').status({ cookie })).toBe(200);
    for (const name of ['hr', 'secprov'])
      expect(await named(name).status({ cookie: cookie.replace('wiki', name) })).toBe(401);
  });

  test('one of version 1 still opens', async () => {
    const path = new URL('../packages/http-middleware/test/fixtures/cookie-v1.txt', import.meta.url);
    // State names its accounts file, whose path differs in each checkout.
    class Anywhere extends NtlmSecurityProvider {
      authorityName() {
        return 'fixture';
      }
    }
    const settings = { 'state.secret': SECRET, 'provider.classname': 'anywhere' };
    const { ask } = start({ settings, providers: { anywhere: Anywhere }, now: () => Date.UTC(2026, 0, 1) });
    expect((await (await ask({ cookie: readFileSync(path, 'utf8').trim() })).json()).name).toBe('alice');
  });

  test('logout removes it, and ends its copies wherever the store is shared', async () => {
    const handshakeStore = new MemoryHandshakeStore();
    const [one, other] = [start({ handshakeStore }), start({ handshakeStore })];
    const cookie = await one.logOn();
    expect(await other.status({ cookie })).toBe(200);
    const { headers } = await one.ask({ cookie }, `${HTTPS}?logout`);
    expect(headers.getSetCookie()).toContainEqual(expect.stringMatching(/^__Host-secprov=; Max-Age=0;/));
    expect(await other.status({ cookie })).toBe(401);
  });

  test.each([{ cookieName: 'a b' }, { cookieName: 'secprov.mode' }, { https: 'false' }, { address: '::1' }])(
    'the option %j is refused',
    (options) => expect(() => start(options)).toThrow(TypeError),
  );
});

describe('the response', () => {
  test('one with immutable headers gets the cookie', async () => {
    const response = await start({ handler: () => Response.redirect(`${HTTPS}next`, 302) }).ask(basic);
    expect([response.status, response.headers.get('location')]).toEqual([302, `${HTTPS}next`]);
    expect(cookieOf(response)).toMatch(/^__Host-secprov=v1/);
  });

  test("one that the application gives out again holds nobody's cookie", async () => {
    const same = new Response(null, { status: 204 });
    expect(await start({ handler: () => same }).logOn()).toBeDefined();
    expect(cookieOf(same)).toBeUndefined();
  });

  test('no cache may keep one that has the cookie, and others stay as they are', async () => {
    const headers = {
      'cache-control': 'public, max-age=60',
      'cdn-cache-control': 'max-age=60',
      'set-cookie': 'a=1',
    };
    const { ask } = start({ handler: () => new Response(null, { headers }) });
    const first = await ask(basic);
    expect([first.headers.get('cache-control'), first.headers.get('cdn-cache-control')]).toEqual([
      'no-store',
      null,
    ]);
    expect(first.headers.getSetCookie()).toEqual(['a=1', expect.stringContaining('secprov')]);
    expect(Object.fromEntries((await ask({ cookie: cookieOf(first) })).headers)).toEqual(headers);
  });

  test('a WebSocket needs our own origin, and its handler need give no Response', async () => {
    const { ask, status } = start({ handler: () => undefined });
    expect(await ask({ ...basic, upgrade: 'websocket', origin: 'https://app.test' })).toBeUndefined();
    expect(await status({ ...basic, upgrade: 'websocket', origin: 'https://other.test' })).toBe(403);
  });
});

describe('the request', () => {
  test("the server's other arguments reach the address option and the handler, through a guard too", async () => {
    const events = [];
    const { ask } = start({
      address: (_request, info) => info.ip,
      onLogon: ({ address }) => events.push(address),
      handler: requireGroup('Staff')((_request, { user }, ...rest) => Response.json([user.name, ...rest])),
    });
    const info = { ip: '192.0.2.7' };
    expect(await (await ask(basic, HTTPS, info, 2)).json()).toEqual(['alice', info, 2]);
    expect(events).toEqual([info.ip]);
  });

  test('with no address, nobody is local and no proxy is believed', async () => {
    const settings = { 'http.proxies': 'unix, 127.0.0.1' };
    const forwarded = { ...basic, 'x-forwarded-proto': 'https', 'x-forwarded-for': '127.0.0.1' };
    expect(await start({ settings }).status(forwarded, 'http://localhost/')).toBe(403);
    for (const peer of ['unix', '127.0.0.1'])
      expect(await start({ settings, address: () => peer }).status(forwarded, HTTP)).toBe(200);
  });

  test('https: false holds against the URL', async () => {
    expect(await start({ https: false }).status(basic)).toBe(403);
  });

  test('a path that the server has not tidied is not opened for what it would be tidied to', async () => {
    const { app } = start({ settings: { excludes: '/public/*' } });
    const at = (path) => Object.defineProperty(new Request(HTTPS), 'url', { value: HTTPS + path });
    expect((await app(at('public/a'))).status).toBe(200);
    expect((await app(at('admin/../public/a'))).status).toBe(401);
  });

  test.each(['https:///public/admin', 'https://app.test\\admin/public/a'])(
    'a Host that moves the start of the path opens nothing: %s',
    async (value) => {
      const { app } = start({ settings: { excludes: '/public/*' } });
      expect((await app(Object.defineProperty(new Request(HTTPS), 'url', { value }))).status).toBe(401);
    },
  );

  test('a form with no length is read only so far', async () => {
    const form = (more) => new URLSearchParams({ user: 'alice', pass: alice.password, more });
    const post = async (body) => (await start().app(new Request(HTTPS, { method: 'POST', body }))).status;
    expect([await post(form('')), await post(form('x'.repeat(17_000)))]).toEqual([303, 401]);
  });

  test('a guard outside protect lets nobody in', async () => {
    await expect(requireUser()(whoami)(new Request(HTTPS), { user: alice })).rejects.toThrow('after sso()');
  });

  test('a second sso() applies its own rules, and one cookie serves both', async () => {
    const within = (group) => start({ handler: start({ settings: { 'groups.allowed': group } }).app });
    expect((await within('Staff').ask(basic)).headers.getSetCookie()).toHaveLength(1);
    expect(await within('S-1-5-21-1-2-3-4').status(basic)).toBe(403);
  });
});

describe('several offers', () => {
  const browser = { 'user-agent': 'Mozilla/5.0', accept: 'text/html' };
  const BASIC = 'Basic realm="Restricted", charset="UTF-8"';
  const offerOf = (response) => response.headers.get('www-authenticate');
  const NEXT = `${HTTPS}a/b?c=/d&secprov.offer=Basic`;

  test('a browser gets one, then the next, then the login page', async () => {
    const { ask } = start({ settings: { 'fallback.location': '/login' } });
    const first = await ask(browser, `${HTTPS}a/b?c=/d`);
    expect(offerOf(first)).toBe('NTLM');
    expect(await first.text()).toContain('url=./b?c=/d&#38;secprov.offer=Basic');
    const back = await ask({ ...browser, cookie: cookieOf(first) }, NEXT);
    expect([back.status, back.headers.get('location')]).toEqual([303, './b?c=/d']);
    const last = await ask({ ...browser, cookie: cookieOf(back) }, `${HTTPS}a/b?c=/d`);
    expect(offerOf(last)).toBe(BASIC);
    expect(await last.text()).toContain('url=/login?');
  });

  test('one that keeps no cookies is not sent round', async () => {
    expect(offerOf(await start().ask(browser, NEXT))).toBe(BASIC);
  });

  test("another site's link does not choose the offer", async () => {
    expect(offerOf(await start().ask({ ...browser, 'sec-fetch-site': 'cross-site' }, NEXT))).toBe('NTLM');
  });
});

describe('Hono', () => {
  function startHono(options) {
    const auth = forHono.sso({ properties: SETTINGS, ...options });
    onTestFinished(auth.close);
    const app = new Hono();
    app.use((c, next) => c.header('x-early', '1') ?? next());
    app.use(auth);
    app.get('/away', () => Response.redirect(HTTPS, 302));
    app.get('/', (c) => c.text(c.get('user').name, 200, { 'set-cookie': 'a=1', 'cache-control': 'public' }));
    return app;
  }

  test("the application's headers and ours are both sent", async () => {
    const app = startHono();
    const { headers } = await app.request(HTTPS, { headers: basic });
    expect(headers.getSetCookie()).toEqual(['a=1', expect.stringContaining('secprov')]);
    expect([headers.get('x-early'), headers.get('cache-control')]).toEqual(['1', 'no-store']);
    expect((await app.request(HTTPS)).headers.get('x-early')).toBe('1');
    expect(cookieOf(await app.request(`${HTTPS}away`, { headers: basic }))).toMatch(/^__Host-secprov=v1/);
  });

  test('on another server than Node, the address comes from the option', async () => {
    const ask = async (app) => (await app.request(HTTP, { headers: basic }, { ip: '127.0.0.1' })).status;
    expect([await ask(startHono()), await ask(startHono({ address: (c) => c.env.ip }))]).toEqual([403, 200]);
  });
});

import { describe, expect, test } from 'vitest';
import { browser, FORM } from './browser.js';

const PROXIED = { 'http.proxies': '127.0.0.1' };
const form = { user: 'alice', pass: 'right' };
const pageOf = ({ body }) => /href="([^"]*)"/.exec(body)[1];

describe.each([
  ['http.basePath', { 'http.basePath': '/hr/' }, { 'x-forwarded-prefix': '/other' }],
  [
    'http.basePath, also in fallback.location',
    { 'http.basePath': '/hr', 'fallback.location': '/hr/login' },
    {},
  ],
  ['X-Forwarded-Prefix', {}, { 'x-forwarded-prefix': '/hr' }],
])('with the prefix in %s', (_, properties, headers) => {
  function visit() {
    const { go } = browser({ ...FORM, ...PROXIED, ...properties });
    return (url, more) => go(url, { ...headers, ...more });
  }

  test('the way to the login page and back has it', async () => {
    const go = visit();
    expect(pageOf(await go('/hr/a?b'))).toBe('/hr/login?returnTo=%2Fhr%2Fhr%2Fa%3Fb');
    expect((await go('/login')).status).toBe(200);
    expect((await go('/login', { form: { ...form, pass: 'wrong' } })).location).toBe(
      '/hr/login?returnTo=%2Fhr%2F&error=credentials',
    );
  });

  test.each([
    ['/hr/a?b', '/hr/a?b'],
    ['/a', '/hr/a'],
    ['/hrx', '/hr/hrx'],
    ['//evil.test', '/hr/'],
  ])('a logon that is to return to %s goes to %s', async (returnTo, location) => {
    expect((await visit()('/login', { form: { ...form, returnTo } })).location).toBe(location);
  });

  test('logout, its cookie and the way back to SSO have it', async () => {
    const go = visit();
    const out = await go('/', { form: { logout: '1' } });
    expect([out.location, out.headers['Set-Cookie']]).toEqual([
      '/hr/login',
      expect.stringContaining('Path=/hr;'),
    ]);
    expect((await go('/a')).location).toBe('/hr/login?returnTo=%2Fhr%2Fa');
    expect((await go('/a?sso')).location).toBe('/hr/a');
  });

  test('SSO comes back although a cookie for the whole host turns it off', async () => {
    const go = visit();
    const set = (await go('/a?sso', { cookie: 'secprov.mode=off' })).headers['Set-Cookie'];
    // RFC 6265 5.3 and 5.4: only the cookie of the same path is replaced, and the longer path is sent first.
    const own = set.includes('Max-Age=0') ? [] : [set.split(';')[0]];
    expect((await go('/a', { cookie: [...own, 'secprov.mode=off'].join('; ') })).status).toBe(401);
  });
});

test.each([
  '//evil.test',
  '/\\evil.test',
  'https://evil.test',
  '/a/../b',
  '/a;Domain=test',
  '/"><b>',
  `/${'a'.repeat(300)}`,
])('the prefix %s is ignored in a header, and refused in a property', async (prefix) => {
  const { go } = browser({ ...FORM, ...PROXIED });
  expect(pageOf(await go('/', { 'x-forwarded-prefix': prefix }))).toBe('/login?returnTo=%2F');
  expect(() => browser({ 'http.basePath': prefix })).toThrow('a path such as /hr');
});

test("a stranger's header is ignored", async () => {
  expect(pageOf(await browser(FORM).go('/', { 'x-forwarded-prefix': '/hr' }))).toBe('/login?returnTo=%2F');
});

test('no header makes another path the login page', async () => {
  const { go } = browser({ ...FORM, ...PROXIED, 'fallback.location': '/account/' });
  expect((await go('/', { 'x-forwarded-prefix': '/account' })).status).toBe(401);
});

test("a login page outside the prefix is another application's", async () => {
  const { go } = browser({ ...FORM, 'http.basePath': '/hr', 'fallback.location': 'https://app.test/login' });
  const refusal = await go('/login');
  expect([refusal.status, pageOf(refusal)]).toEqual([401, 'https://app.test/login?returnTo=%2Fhr%2Flogin']);
});

import { describe, expect, test } from 'vitest';
import { basic, browser, FORM } from './browser.js';

const alice = { user: 'alice', pass: 'right' };

describe('the login form', () => {
  test('is where the body of a 401 leads, and leads back to the page asked for', async () => {
    const { go } = browser(FORM);
    const { status, body } = await go('/report?a=1&b="><x>');
    expect(status).toBe(401);
    const [, login] = /content="0; url=([^"<>]+)"/.exec(body);
    expect((await go(login)).action).toBe('continue');
    expect(await go(login, { form: alice })).toMatchObject({
      status: 303,
      location: '/report?a=1&b=%22%3E%3Cx%3E',
    });
    expect((await go('/report')).user).toMatchObject({ name: 'alice', scheme: 'Form' });
  });

  test('is the first answer where there is no scheme to offer', async () => {
    const { go } = browser({ ...FORM, 'http.schemes': '' });
    expect((await go('/a')).location).toBe('/login?returnTo=%2Fa');
    expect((await go('/a', { accept: '*/*' })).status).toBe(403);
  });

  test('comes back after a wrong password, with no session', async () => {
    const { go, session } = browser(FORM);
    const form = { ...alice, pass: 'wrong', returnTo: '/a' };
    expect((await go('/login', { form })).location).toBe('/login?returnTo=%2Fa&error=credentials');
    expect((await go('/login', { form, accept: '*/*' })).status).toBe(401);
    expect((await go('/login', { form: { ...form, pass: 'down' } })).status).toBe(503);
    expect(session.value).toBeUndefined();
    for (const _ of [3, 4, 5]) await go('/login', { form });
    expect((await go('/login', { form })).location).toContain('error=throttled');
  });

  test('takes POST only, and no password from the query', async () => {
    const { go, checked } = browser(FORM);
    for (const request of [{}, { form: {} }, { form: alice, method: 'PUT' }]) {
      expect((await go('/a?user=alice&pass=right', request)).status).toBe(401);
    }
    expect(checked).toEqual([]);
  });

  test.each([
    'https://evil.test/',
    '//evil.test',
    '/\\evil.test',
    '/\t/evil.test',
    'javascript:1',
    '/a\r\nX: y',
  ])('does not return to %j', async (returnTo) => {
    expect((await browser(FORM).go('/login', { form: { ...alice, returnTo } })).location).toBe('/');
  });

  test.each([
    [{ origin: 'http://evil.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ referer: 'http://app.test.evil.test/' }, 403],
    [{ origin: 'http://app.test', tls: true }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'http://app.test' }, 303],
    [{ origin: 'https://public.test', 'sec-fetch-site': 'same-origin' }, 303],
    [{ origin: 'https://portal.test', 'sec-fetch-site': 'cross-site' }, 303],
  ])('posted with %j gets %i', async (headers, status) => {
    const { go, checked } = browser({ ...FORM, 'http.origins': 'https://portal.test' });
    expect([(await go('/login', { form: alice, ...headers })).status, checked.length]).toEqual([
      status,
      status === 303 ? 1 : 0,
    ]);
  });

  test("leaves the application's own forms with the same fields alone", async () => {
    const { go } = browser(FORM);
    await go('/login', { form: alice });
    expect((await go('/users/new', { form: { user: 'bob', pass: 'right' } })).name).toBe('alice');
    expect(await browser(FORM, { optional: true }).go('/sign-up', { form: alice })).toMatchObject({
      action: 'continue',
      name: undefined,
    });
  });
});

describe('logout', () => {
  test('is not undone by credentials that the browser remembers, until it asks for SSO', async () => {
    const { go, session } = browser(FORM);
    await go('/', basic('alice'));
    expect((await go('/', { form: { logout: '' } })).location).toBe('/login');
    expect(session.renewals).toEqual([true, false]);
    expect((await go('/a', basic('alice'))).location).toBe('/login?returnTo=%2Fa');
    expect((await go('/a', { ...basic('alice'), accept: '*/*' })).status).toBe(403);
    await go('/login', { form: { user: 'bob', pass: 'right' } });
    expect((await go('/a', basic('alice'))).name).toBe('bob');
    await go('/?logout');
    expect((await go('/a?x=1&sso')).location).toBe('/a?x=1');
    expect((await go('/a', basic('alice'))).name).toBe('alice');
  });

  test('works on an excluded path', async () => {
    const { go } = browser({ ...FORM, excludes: '/' });
    await go('/a', basic('alice'));
    expect([(await go('/?logout')).location, (await go('/')).name]).toEqual(['/login', undefined]);
  });

  test('leads to a login page that is given with its host', async () => {
    const { go } = browser({ ...FORM, 'fallback.location': 'https://app.test/login' });
    await go('/?logout');
    expect([(await go('/login')).status, (await go('/login', { host: 'other.test' })).status]).toEqual([
      200, 303,
    ]);
  });

  test('cannot be forced by another site', async () => {
    const { go } = browser(FORM);
    await go('/', basic('alice'));
    expect((await go('/?logout', { 'user-agent': 'Mozilla/5.0' })).body).toContain('<form method="post">');
    expect((await go('/?logout', { 'sec-fetch-site': 'cross-site' })).status).toBe(403);
    expect((await go('/')).name).toBe('alice');
  });
});

describe('anonymous entry', () => {
  const ANONYMOUS = { 'http.parameter.anonymous.name': 'guest' };

  test('passes with no user, and a route that needs one challenges', async () => {
    const { go } = browser(ANONYMOUS);
    expect((await go('/a?guest')).location).toBe('/a');
    const decision = await go('/a');
    expect(decision).toMatchObject({ action: 'continue', user: undefined });
    expect((await decision.require([])).status).toBe(401);
  });

  test('is shut unless it is configured, and by groups.allowed', async () => {
    const cookie = 'secprov.mode=anonymous';
    expect((await browser(FORM).go('/a?guest', { cookie })).status).toBe(401);
    const { go } = browser({ ...ANONYMOUS, 'groups.allowed': 'alices' });
    expect([(await go('/a?guest')).status, (await go('/a', { cookie })).status]).toEqual([403, 401]);
  });
});

describe("the application's own form", () => {
  const bob = { user: 'bob', pass: 'right' };
  const NO_PAGE = { ...FORM, 'fallback.location': undefined };
  const PORTAL = {
    ...FORM,
    'fallback.location': 'https://portal.test/login',
    'http.origins': 'https://portal.test',
  };

  test.each([
    ['a login page', FORM],
    ['no login page', NO_PAGE],
    ['a login page on another host', PORTAL],
  ])('gets its post after the logon has run out, with %s', async (_, properties) => {
    let now = 0;
    const settings = { ...properties, 'state.ttl': 60_000, 'http.parameter.anonymous.name': 'guest' };
    const { go, checked } = browser(settings, { now: () => now });
    for (const form of [bob, { guest: 'Bob' }, { sso: 'on', team: 'a' }]) {
      await go('/', basic('alice'));
      now += 60_000;
      expect((await go('/users/new', { form, origin: 'http://app.test' })).status).toBe(401);
      expect((await go('/users/new', { form, ...basic('alice') })).name).toBe('alice');
    }
    expect(checked).not.toContain('bob');
  });

  test('is no logon without a session either, where there is a login page', async () => {
    expect((await browser(FORM).go('/users/new', { form: bob })).status).toBe(401);
    expect((await browser(PORTAL).go('/login', { form: bob, origin: 'http://app.test' })).status).toBe(401);
  });

  test('is told from a login page on another host by its origin, and is a logon where there is no page', async () => {
    expect((await browser(PORTAL).go('/a', { form: bob, origin: 'https://portal.test' })).location).toBe(
      '/a',
    );
    expect((await browser(NO_PAGE).go('/a', { form: bob })).location).toBe('/a');
  });

  test('of an anonymous visitor may have fields named like the buttons', async () => {
    const { go } = browser({ ...FORM, 'http.parameter.anonymous.name': 'guest' });
    expect((await go('/a', { form: { guest: '', _csrf: 'x' } })).location).toBe('/a');
    expect((await go('/book', { form: { guest: 'Bob', sso: 'on' } })).action).toBe('continue');
    expect((await go('/a', { form: { sso: '' } })).location).toBe('/a');
  });
});

import cookieSession from 'cookie-session';
import express from 'express';
import { Passport } from 'passport';
import { sso } from 'secprov/express';
import { Strategy } from 'secprov/passport';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ToyProvider } from '../packages/http-middleware/test/toy-provider.js';
import { logOn, send } from './support/client.js';
import { alice, bob, FORM_LOGON, properties } from './support/local-users.js';
import { inStore, listen, newPassport, servePassport } from './support/passport-app.js';

const serve = (more = {}, verify?) => servePassport({ properties: { ...properties, ...more } }, verify);
const wrong = { ...alice, password: 'wrong' };
const basic = ({ name, password }) => ({ scheme: 'Basic', token: `${name}:${password}` });
const form = ({ name, password }, headers = {}) => ({
  method: 'POST',
  body: String(new URLSearchParams({ user: name, pass: password })),
  headers: { 'content-type': 'application/x-www-form-urlencoded', accept: 'text/html', ...headers },
});
const BOTH = { 'http.schemes': 'NTLM, Basic' };
const OFFERS = ['NTLM', expect.stringMatching(/^Basic realm/)];

describe('the strategy', () => {
  it.each(['login', 'first', 'last', 'redirect'])('sees NTLM through at /%s', async (path) => {
    const url = await serve();
    const { user, cookie } = await logOn(`${url}/${path}`, alice);
    expect(user).toMatchObject({ id: 'LOCAL\\alice', kept: ['cookie', 'passport'] });
    expect((await send(url, { cookie })).user.id).toBe('LOCAL\\alice');
  });

  it('offers each scheme on a line of its own, beside those of other strategies', async () => {
    const url = await serve(BOTH);
    expect(await send(`${url}/login`)).toMatchObject({ status: 401, offers: OFFERS, cookie: undefined });
    for (const path of ['first', 'last'])
      expect((await send(`${url}/${path}`)).offers).toEqual([...OFFERS, 'Bearer realm="api"']);
  });

  it('leaves the request to the next strategy', async () => {
    const response = await send(`${await serve()}/first`, { authorization: 'Bearer carol' });
    expect(response).toMatchObject({ user: { id: 'carol' }, offers: undefined });
  });

  it('offers SSO before failureRedirect, and redirects after a refusal', async () => {
    const url = `${await serve(BOTH)}/redirect`;
    const first = await send(url);
    expect(first).toMatchObject({ status: 401, offers: OFFERS });
    expect(first.content).toContain('content="0; url=/form"');
    expect(await logOn(url, wrong)).toMatchObject({ status: 302, headers: { location: '/form' } });
  });

  it('works with a custom callback, which cannot tell whether an account exists', async () => {
    const url = `${await serve(BOTH)}/callback`;
    expect(await send(url)).toMatchObject({ status: 401, offers: OFFERS });
    expect((await logOn(url, alice)).user.user.id).toBe('LOCAL\\alice');
    const refused = await logOn(url, wrong);
    expect([refused.status, JSON.parse(refused.content).user]).toEqual([401, false]);
    expect((await logOn(url, { ...wrong, name: 'LOCAL\\nobody' })).content).toBe(refused.content);
  });

  it('takes Basic, and throttles guesses', async () => {
    const url = `${await serve({ ...BOTH, 'http.throttle.failures': 1 })}/login`;
    expect((await send(url, basic(bob))).user).toMatchObject({ id: 'LOCAL\\bob', scheme: 'Basic' });
    expect((await send(url, basic(wrong))).status).toBe(401);
    const held = await send(url, basic({ ...alice, password: 'another' }));
    expect(held).toMatchObject({ status: 429, headers: { 'retry-after': expect.any(String) } });
  });

  it('takes the form, but not from another site', async () => {
    const url = await serve({ ...FORM_LOGON, 'fallback.location': '/login' });
    const { user } = await send(`${url}/login`, form(alice));
    expect(user).toMatchObject({ id: 'LOCAL\\alice', scheme: 'Form', info: { returnTo: '/' } });
    expect((await send(`${url}/login`, form(wrong))).headers.location).toMatch(
      /^\/login\?.*error=credentials/,
    );
    expect((await send(`${url}/login`, form(alice, { origin: 'http://other.test' }))).status).toBe(403);
    expect((await send(`${url}/first`, { headers: { accept: 'text/html' } })).content).toContain(
      'url=/login?',
    );
  });

  it('applies group rules and onLogon before verify', async () => {
    const verify = vi.fn((user, done) => done(null, user));
    const url = await serve({ ...FORM_LOGON, 'groups.allowed': 'Testers' }, verify);
    expect((await logOn(`${url}/login`, bob)).status).toBe(403);
    expect((await send(`${url}/login`, form(bob))).status).toBe(403);
    const onLogon = () => Promise.reject(new Error('down'));
    const hooked = await servePassport({ properties: { ...properties, ...FORM_LOGON }, onLogon }, verify);
    expect((await send(`${hooked}/login`, form(alice))).status).toBe(503);
    expect(verify).not.toHaveBeenCalled();
    expect((await logOn(`${url}/login`, alice)).status).toBe(200);
  });

  it('needs a user on an excluded path too', async () => {
    const url = `${await serve({ excludes: '/login' })}/login`;
    expect((await send(url)).status).toBe(401);
    expect((await logOn(url, alice)).user.id).toBe('LOCAL\\alice');
    expect(() => new Strategy({ properties, optional: true }, () => {})).toThrow('always needs a user');
  });

  it.each([
    [403, (_user, done) => done(null, false)],
    [500, (_user, done) => done(new Error('no database'))],
    [500, () => Promise.reject(new Error('no database'))],
  ])('gives %i and no session where verify does not agree', async (status, verify) => {
    expect(await logOn(`${await serve({}, verify)}/login`, alice)).toMatchObject({
      status,
      cookie: undefined,
    });
  });

  it('ends the logon of Passport on the logout parameter', async () => {
    const url = await serve({ 'http.parameter.logout.name': 'logout' });
    const { cookie } = await logOn(`${url}/login`, alice);
    const out = await fetch(`${url}/login?logout`, { method: 'POST', headers: { cookie, origin: url } });
    expect(await out.text()).toContain('You are logged off');
    expect((await send(url, { cookie })).user.id).toBeUndefined();
  });

  async function toyLogOn(path, name) {
    const provider = new ToyProvider({ 'log.level': 0 }, { lastToken: Buffer.from('proof') });
    const url = `${await servePassport({ provider })}${path}`;
    const { offers } = await send(url, { token: 'hello' });
    return send(url, { token: `${atob(offers[0].split(' ')[1])}:${name}` });
  }

  it("sends the mechanism's last token with the answer", async () => {
    expect(await toyLogOn('/login', 'alice')).toMatchObject({
      status: 200,
      offers: [`NTLM ${btoa('proof')}`],
    });
  });

  it.each(['/login', '/first', '/redirect', '/callback'])(
    'answers an outage with 503 at %s',
    async (path) => {
      const response = await toyLogOn(path, 'STATUS_AUTHORITY_UNAVAILABLE');
      expect(response).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
    },
  );
});

const withNoOps = (req, _res, next) => {
  Object.assign(req.session, { regenerate: (done) => done(), save: (done) => done() });
  next();
};

describe.each([
  ['express-session', inStore],
  ['cookie-session', () => [cookieSession({ secret: 'secret' }), withNoOps]],
])('sso() beside Passport, with %s', (_name, sessions) => {
  function serveBoth() {
    const auth = sso({ properties: { ...properties, 'log.level': 0 } });
    onTestFinished(auth.close);
    const passport = newPassport();
    const app = express().use(sessions(), passport.session());
    app.use('/carol', passport.authenticate('key', { keepSessionInfo: true }));
    app.use('/out', (req, _res, next) => req.logout({ keepSessionInfo: true }, next));
    app.use('/ours', auth);
    return listen(app.use((req, res) => res.json({ who: req.user?.id ?? req.user?.identity })));
  }

  it('does not count our logon again when a later Passport user has logged out', async () => {
    const url = await serveBoth();
    const ours = await logOn(`${url}/ours`, alice);
    const carol = await send(`${url}/carol`, { authorization: 'Bearer carol', cookie: ours.cookie });
    const { cookie } = await send(`${url}/out`, { cookie: carol.cookie });
    expect((await send(`${url}/ours`, { cookie })).status).toBe(401);
    const again = await logOn(`${url}/ours`, alice, { cookie });
    expect((await send(`${url}/ours`, { cookie: again.cookie })).user.who).toBe('LOCAL\\alice');
  });

  function serveHandingOn(serialize, keepSessionInfo) {
    const auth = sso({ properties: { ...properties, 'log.level': 0 } });
    onTestFinished(auth.close);
    const passport = new Passport();
    passport.serializeUser((user, done) => done(null, serialize(user)));
    passport.deserializeUser((user, done) => done(null, user));
    const app = express().use(sessions(), passport.session(), auth);
    app.use((req, _res, next) =>
      req.session.passport?.user ? next() : req.login(req.user, { keepSessionInfo }, next),
    );
    app.use((req, res) => {
      req.session.visits = (req.session.visits ?? 0) + 1;
      res.json({ visits: req.session.visits });
    });
    return listen(app);
  }

  it.each([
    ['whole', true, (user) => user],
    ['by identity', true, (user) => user.identity],
    ['by identity', false, (user) => user.identity],
    ['by name', false, (user) => ({ id: 7, username: user.name })],
  ])('keeps logon and data where our user goes to req.login() %s (%s)', async (_how, keep, serialize) => {
    const url = await serveHandingOn(serialize, keep);
    const first = await logOn(url, alice);
    const { cookie = first.cookie } = await logOn(url, alice, { cookie: first.cookie });
    expect(await send(url, { cookie })).toMatchObject({ status: 200, user: { visits: 3 } });
    expect((await logOn(url, bob, { cookie })).user.visits).toBe(1);
  });

  it("ends Passport's logon when ours begins", async () => {
    const url = await serveBoth();
    const carol = await send(`${url}/carol`, { authorization: 'Bearer carol' });
    const { cookie } = await logOn(`${url}/ours`, alice, { cookie: carol.cookie });
    expect((await send(url, { cookie })).user).toEqual({});
    expect((await send(`${url}/ours`, { cookie })).user.who).toBe('LOCAL\\alice');
  });

  it("ends our logon when Passport's begins", async () => {
    const url = await serveBoth();
    const ours = await logOn(`${url}/ours`, alice);
    const { cookie } = await send(`${url}/carol`, { authorization: 'Bearer carol', cookie: ours.cookie });
    expect((await send(url, { cookie })).user.who).toBe('carol');
    expect((await send(`${url}/ours`, { cookie })).status).toBe(401);
  });
});

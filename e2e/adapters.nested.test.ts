import { once } from 'node:events';
import { createServer } from 'node:http';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import express from 'express';
import expressSession from 'express-session';
import fastify from 'fastify';
import Koa from 'koa';
import koaSession from 'koa-session';
import * as forExpress from 'secprov/express';
import * as forFastify from 'secprov/fastify';
import * as forKoa from 'secprov/koa';
import * as forNode from 'secprov/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { logOn, send } from './support/client.js';
import { alice, bob, properties } from './support/local-users.js';

const secret = 'a secret of thirty-two characters';
const connectSessions = () => expressSession({ secret, resave: false, saveUninitialized: false });
const basic = ({ name, password }) => ({ authorization: `Basic ${btoa(`${name}:${password}`)}` });

/** Each guards everything with `site`, and `/admin` with `admin` too. */
const APPS = {
  Express(make, sessions) {
    const [site, admin] = make(forExpress);
    const app = express();
    if (sessions) app.use(connectSessions());
    app.use(site).use('/admin', admin);
    return app.use((req, res) => res.json(req.user));
  },
  Koa(make, sessions) {
    const [site, admin] = make(forKoa);
    const app = new Koa({ keys: [secret] });
    if (sessions) app.use(koaSession({}, app));
    app.use(site).use((ctx, next) => (ctx.path === '/admin' ? admin(ctx, next) : next()));
    return app.use((ctx) => Object.assign(ctx, { body: ctx.state.user })).callback();
  },
  async Fastify(make, sessions) {
    const [site, admin] = make(forFastify);
    const app = fastify();
    const options = { secret, saveUninitialized: false, rolling: false, cookie: { secure: false } };
    if (sessions) await app.register(fastifyCookie).register(fastifySession, options);
    await app.register(site);
    app.get('/', async ({ user }) => user);
    await app.register((scope, _options, done) => {
      scope.register(admin).get('/admin', async ({ user }) => user);
      done();
    });
    await app.ready();
    return app.routing;
  },
  'node:http'(make, sessions) {
    const [site, admin] = make(forNode, sessions ? { sessionMiddleware: connectSessions() } : {});
    const answer = (_req, res, { user }) => res.end(JSON.stringify(user));
    return site.protect((req, ...rest) =>
      (req.url === '/admin' ? admin.protect(answer) : answer)(req, ...rest),
    );
  },
};

describe.each(Object.keys(APPS))('a second sso() on %s', (name) => {
  async function start(stricter, sessions = true) {
    const make = ({ sso }, options) =>
      [{}, stricter].map((more) => {
        const all = { ...properties, 'http.schemes': 'NTLM, Basic', 'log.level': 0, ...more };
        const auth = sso({ ...options, properties: all });
        onTestFinished(() => auth.close());
        return auth;
      });
    const server = createServer(await APPS[name](make, sessions));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const site = `http://127.0.0.1:${server.address().port}/`;
    return { site, admin: `${site}admin` };
  }

  test.each([true, false])(
    'takes a right logon once and applies its rules (sessions: %s)',
    async (sessions) => {
      const { admin } = await start({ 'groups.allowed': 'Testers' }, sessions);
      let token;
      expect((await logOn(admin, alice, { patch: (sent) => (token = sent) })).user?.name).toBe('alice');
      expect((await send(admin, { token })).status).toBe(401);
      expect((await send(admin, basic(alice))).status).toBe(200);
      expect([(await logOn(admin, bob)).status, (await send(admin, basic(bob))).status]).toEqual([403, 403]);
    },
  );

  test('takes the session, and its refusal does not log the user off the site', async () => {
    const { site, admin } = await start({ 'groups.allowed': 'Testers' });
    expect((await send(admin, { cookie: (await logOn(site, alice)).cookie })).status).toBe(200);
    const { cookie } = await logOn(admin, bob);
    expect([(await send(admin, { cookie })).status, (await send(site, { cookie })).status]).toEqual([
      403, 200,
    ]);
  });

  test.each([
    ['another authority', { 'domain.netbios.name': 'OTHER' }, logOn],
    ['stricter bindings', { 'bindings.policy': 'required', 'bindings.cert.hash': 'ab'.repeat(32) }, logOn],
    ['fewer schemes', { 'http.schemes': 'NTLM' }, (url, user) => send(url, basic(user))],
  ])("with %s takes neither the first one's logon nor its session", async (_, stricter, enter) => {
    const { site, admin } = await start(stricter);
    expect((await enter(admin, alice)).status).toBe(401);
    const { cookie, status } = await enter(site, alice);
    expect([status, (await send(admin, { cookie })).status]).toEqual([200, 401]);
  });

  test('with other terms keeps a logon that it has checked itself', async () => {
    const { site, admin } = await start({ 'state.ttl': 600_000 });
    expect((await send(admin, { cookie: (await logOn(site, alice)).cookie })).status).toBe(401);
    const { cookie } = await logOn(admin, alice);
    expect([(await send(admin, { cookie })).status, (await send(site, { cookie })).status]).toEqual([
      200, 200,
    ]);
  });
});

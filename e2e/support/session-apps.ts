import { once } from 'node:events';
import { createServer } from 'node:http';
import cookie from '@fastify/cookie';
import secureSession from '@fastify/secure-session';
import fastifySession from '@fastify/session';
import cookieSession from 'cookie-session';
import express5 from 'express';
import session from 'express-session';
import express4 from 'express4';
import Fastify from 'fastify';
import Koa from 'koa';
import koaSession from 'koa-session';
import { sso as expressSso } from 'secprov/express';
import { sso as fastifySso } from 'secprov/fastify';
import { sso as koaSso } from 'secprov/koa';
import { sso as nodeSso } from 'secprov/node';
import { onTestFinished } from 'vitest';
import { recordingLogger } from '../../packages/core/test/recording-logger.js';
import { mapStore } from './apps.js';
import { properties } from './local-users.js';

const secret = 'a secret of thirty-two characters or more';
const maxAge = 3_600_000;
export const TTL = 600_000;

export const onExpress = (express, middlewareOf) => (options, answer, store) => {
  const auth = expressSso(options);
  const handler = async (req, res) => res.json(await answer(req.url, req.user, req.session));
  return { auth, listener: express().use(middlewareOf(store), auth, handler) };
};

const onNode = (middlewareOf) => (options, answer, store) => {
  const auth = nodeSso({ ...options, sessionMiddleware: middlewareOf(store) });
  const handler = async (req, res, { user }) =>
    res.end(JSON.stringify(await answer(req.url, user, req.session)));
  return { auth, listener: auth.protect(handler) };
};

export const onKoa =
  (middlewareOf, before = undefined) =>
  (options, answer, store) => {
    const auth = koaSso(options);
    const app = new Koa({ keys: [secret] });
    app.use(middlewareOf(store, app)).use(auth);
    app.use(async (ctx) => {
      await before?.(ctx);
      ctx.body = await answer(ctx.url, ctx.state.user, ctx.session);
    });
    return { auth, listener: app.callback() };
  };

const onFastify = (plugin, optionsOf) => async (options, answer, store) => {
  const auth = fastifySso(options);
  const app = Fastify();
  await app.register(cookie).register(plugin, optionsOf(store)).register(auth);
  app.all('/*', (request) => answer(request.url, request.user, request.session));
  await app.ready();
  return { auth, listener: app.routing };
};

const expressSession = (store) =>
  session({ secret, store, resave: false, saveUninitialized: false, cookie: { maxAge } });
const memoryStore = () => new session.MemoryStore();
const inCookie = () => cookieSession({ secret });
/** What Passport's users add to cookie-session. */
const withNoOps = () => [
  inCookie(),
  (req, _res, next) => {
    Object.assign(req.session, { regenerate: (done) => done(), save: (done) => done() });
    next();
  },
];
const fastifyStore = (store) => ({ secret, store, saveUninitialized: false, cookie: { secure: false } });

/** Every supported session library, on every adapter that it fits. Those without `newStore` live in a cookie. */
export const LIBRARIES = [
  { name: 'express-session on Express 4', build: onExpress(express4, expressSession), newStore: memoryStore },
  { name: 'express-session on Express 5', build: onExpress(express5, expressSession), newStore: memoryStore },
  { name: 'express-session on node:http', build: onNode(expressSession), newStore: memoryStore },
  { name: 'cookie-session on Express', build: onExpress(express5, inCookie) },
  { name: 'cookie-session with a no-op regenerate', build: onExpress(express5, withNoOps) },
  { name: 'cookie-session on node:http', build: onNode(inCookie) },
  { name: 'koa-session in a cookie', build: onKoa((_store, app) => koaSession({}, app)) },
  {
    name: 'koa-session with a store',
    build: onKoa((store, app) => koaSession({ store }, app)),
    newStore: mapStore,
  },
  { name: '@fastify/session', build: onFastify(fastifySession, fastifyStore), newStore: memoryStore },
  { name: '@fastify/secure-session', build: onFastify(secureSession, () => ({ key: Buffer.alloc(32, 7) })) },
];

/**
 * An application, until the test ends. `?set=NAME` adds the key `note-NAME` to the session, `?hold=NAME` first
 * waits for the test, and every answer has the user's name and the notes. `/open` needs no user.
 */
export async function serveSessions({ build, newStore }, { store = newStore?.(), ...options } = {}) {
  let skipped = 0;
  const holds = new Map();
  async function answer(url, user, session) {
    const query = new URL(url, 'http://app.test').searchParams;
    await holds.get(query.get('hold'))?.();
    if (query.has('set')) session[`note-${query.get('set')}`] = true;
    const keys = Object.keys(session.data?.() ?? session).filter((key) => key.startsWith('note-'));
    return { name: user?.name, notes: keys.map((key) => key.slice(5)).sort() };
  }
  const logger = recordingLogger();
  const all = { ...properties, 'state.secret': secret, 'state.ttl': TTL, excludes: '/open' };
  const { auth, listener } = await build(
    {
      properties: { ...all, 'fallback.location': '/login', 'http.parameter.logout.name': 'logout' },
      now: () => Date.now() + skipped,
      logger,
      ...options,
    },
    answer,
    store,
  );
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
    return auth.close();
  });
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    store,
    logger,
    expire() {
      skipped += TTL;
    },
    /** Starts a request and waits until it is in the handler, or answered. Gives what lets it finish. */
    async hold(start) {
      const name = String(holds.size);
      let release;
      const released = new Promise((resolve) => {
        release = resolve;
      });
      const arrived = new Promise((resolve) => holds.set(name, () => resolve() ?? released));
      const response = start(`hold=${name}`);
      await Promise.race([arrived, response]);
      return () => release() ?? response;
    },
  };
}

import { text } from 'node:stream/consumers';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import expressSession from 'express-session';
import fastify from 'fastify';
import Koa from 'koa';
import koaSession from 'koa-session';
import * as forExpress from 'secprov/express';
import * as forFastify from 'secprov/fastify';
import * as forKoa from 'secprov/koa';
import * as forNode from 'secprov/node';

const SECRET = 'a secret of thirty-two characters';
const connectSessions = () => expressSession({ secret: SECRET, resave: false, saveUninitialized: false });

/** The guard that a path is behind, from one framework's entry point. */
export function guardOf(url, { requireGroup, requireUser }) {
  const [, user, group] = /^\/(?:(user)|group\/([^/?]+))(?:\?|$)/.exec(url) ?? [];
  return group ? requireGroup(decodeURIComponent(group)) : user && requireUser();
}

export function expressApp(express) {
  return (options, { sessions, describe, first, parser }) => {
    const app = express();
    const auth = forExpress.sso(options);
    app.use(first);
    if (sessions) app.use(connectSessions());
    app.get('/open/note', (req, res) => {
      req.session.note = 'kept';
      res.end();
    });
    if (parser === 'before') app.use(express.urlencoded({ extended: false }));
    app.use(auth);
    app.use('/twice', auth);
    app.use((req, res, next) => (guardOf(req.url, forExpress) ?? (() => next()))(req, res, next));
    if (parser === 'after') app.use(express.urlencoded({ extended: false }));
    app.use(async (req, res) => {
      res.json(await describe(req, req.user, req.securityProvider, req.session, req.body));
    });
    return { listener: app, auth, close: auth.close };
  };
}

export function mapStore(map = new Map()) {
  return {
    get: async (id) => map.get(id) && JSON.parse(map.get(id)),
    set: async (id, data) => void map.set(id, JSON.stringify(data)),
    destroy: async (id) => void map.delete(id),
  };
}

export function koaApp(sessionOptions) {
  async function parse(ctx, next) {
    ctx.request.body = Object.fromEntries(new URLSearchParams(await text(ctx.req)));
    await next();
  }
  return (options, { sessions, describe, first, parser }) => {
    const app = new Koa({ keys: [SECRET] });
    app.on('error', (error) => error.code === 'ECONNRESET' || app.onerror(error));
    const auth = forKoa.sso(options);
    app.use((ctx, next) => new Promise((resolve) => first(ctx.req, ctx.res, resolve)).then(next));
    if (sessions) app.use(koaSession(sessionOptions(), app));
    app.use((ctx, next) => {
      if (ctx.path !== '/open/note') return next();
      ctx.session.note = 'kept';
      ctx.body = '';
    });
    if (parser === 'before') app.use(parse);
    app.use(auth);
    app.use((ctx, next) => (ctx.path === '/twice' ? auth(ctx, next) : next()));
    app.use((ctx, next) => (guardOf(ctx.url, forKoa) ?? next)(ctx, next));
    if (parser === 'after') app.use(parse);
    app.use(async (ctx) => {
      const { user, securityProvider } = ctx.state;
      ctx.body = await describe(ctx.req, user, securityProvider, ctx.session, ctx.request.body);
    });
    return { listener: app.callback(), auth, close: auth.close };
  };
}

export async function fastifyApp(options, { sessions, describe, first, parser, http2 }) {
  const auth = forFastify.sso(options);
  const app = fastify({ http2 });
  app.addHttpMethod('PROPFIND', { hasBody: true });
  app.removeAllContentTypeParsers();
  // Fastify parses after `onRequest`, always.
  if (parser) {
    app.addContentTypeParser('*', { parseAs: 'string' }, async (_, body) =>
      Object.fromEntries(new URLSearchParams(body)),
    );
  } else app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  app.addHook('onRequest', (request, reply, done) => first(request.raw, reply.raw, done));
  if (sessions) {
    await app.register(fastifyCookie);
    const cookie = { secure: 'auto' };
    await app.register(fastifySession, { secret: SECRET, saveUninitialized: false, rolling: false, cookie });
  }
  app.addHook('onRequest', (request, reply, done) => {
    if (request.url !== '/open/note') return done();
    request.session.note = 'kept';
    reply.send();
  });
  await app.register(auth);
  const handler = ({ raw, user, securityProvider, session, body }) =>
    describe(raw, user, securityProvider, session, body);
  const onRequest = (request, reply, done) =>
    (guardOf(request.url, forFastify) ?? (() => done()))(request, reply, done);
  app.all('/*', { onRequest }, handler);
  await app.register((scope, _options, done) => {
    scope.register(auth).all('/twice', handler);
    done();
  });
  await app.ready();
  return { listener: app.routing, auth, close: () => app.close() };
}

export function nodeApp(options, { sessions, describe, first }) {
  const sessionMiddleware = sessions ? connectSessions() : undefined;
  const auth = forNode.sso({ sessionMiddleware, ...options });
  async function handler(req, res, { user, securityProvider }) {
    const seen = await describe(req, user, securityProvider, req.session);
    res.setHeader('Content-Type', 'application/json');
    res.end(JSON.stringify(seen));
  }
  const guarded = auth.protect((req, res, caller) => {
    const guard = req.url === '/twice' ? auth.protect : guardOf(req.url, forNode);
    return (guard?.(handler) ?? handler)(req, res, caller);
  });
  function route(req, res) {
    if (req.url !== '/open/note') return guarded(req, res);
    sessionMiddleware(req, res, () => {
      req.session.note = 'kept';
      res.end();
    });
  }
  return { listener: (req, res) => first(req, res, () => route(req, res)), auth, close: auth.close };
}

import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import * as forHono from 'secprov/hono';
import * as forWeb from 'secprov/web';
import { guardOf } from './apps.js';

export const listenerOf = (fetch) => getRequestListener(fetch, { overrideGlobalObjects: false });
export const address = (_request, { incoming }) => incoming.socket.remoteAddress;

function targetOf(request) {
  const { pathname, search } = new URL(request.url);
  return pathname + search;
}

function served(fetch, auth, first) {
  const listener = listenerOf(fetch);
  return { listener: (req, res) => first(req, res, () => listener(req, res)), auth, close: auth.close };
}

export function webApp(options, { describe, first }) {
  const auth = forWeb.sso({ address, ...options });
  const handler = async (request, { user, securityProvider }) =>
    Response.json(await describe(request.body ?? [], user, securityProvider));
  const guarded = auth.protect((request, caller, env) => {
    if (targetOf(request) === '/twice') return auth.protect(handler)(request, env);
    return (guardOf(targetOf(request), forWeb)?.(handler) ?? handler)(request, caller);
  });
  const route = (request, env) =>
    targetOf(request) === '/open/note' ? new Response() : guarded(request, env);
  return served(route, auth, first);
}

export function honoApp(options, { describe, first, parser }) {
  const auth = forHono.sso(options);
  const app = new Hono();
  app.get('/open/note', (c) => c.body(null));
  if (parser === 'before') app.use((c, next) => c.req.parseBody().then(next));
  app.use(auth);
  app.use('/twice', auth);
  app.use((c, next) => guardOf(targetOf(c.req.raw), forHono)?.(c, next) ?? next());
  app.all('*', async (c) => {
    const parsed = parser && (await c.req.parseBody());
    return c.json(
      await describe(c.req.raw.body ?? [], c.get('user'), c.get('securityProvider'), undefined, parsed),
    );
  });
  return served(app.fetch, auth, first);
}

/** For `serveSessions`. These cookies hold the logon and nothing of the application's. */
export const OWN_COOKIES = [
  {
    name: 'the cookie of secprov/web',
    logonOnly: true,
    build(options, answer) {
      const auth = forWeb.sso({ address, ...options });
      const handler = async (request, { user }) => Response.json(await answer(request.url, user, {}));
      return { auth, listener: listenerOf(auth.protect(handler)) };
    },
  },
  {
    name: 'the cookie of secprov/hono',
    logonOnly: true,
    build(options, answer) {
      const auth = forHono.sso(options);
      const app = new Hono()
        .use(auth)
        .all('*', async (c) => c.json(await answer(c.req.url, c.get('user'), {})));
      return { auth, listener: listenerOf(app.fetch) };
    },
  },
];

import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import { text } from 'node:stream/consumers';
import express5 from 'express';
import express4 from 'express4';
import { expressApp, fastifyApp, koaApp, mapStore, nodeApp } from './apps.js';
import { honoApp, webApp } from './web-apps.js';

/**
 * Each adapter builds the same application: `/open/note` writes to the session without a logon, `/twice`
 * is guarded a second time, `/user` is behind `requireUser()`, `/group/NAME` is behind `requireGroup(NAME)`,
 * and every guarded path answers with what `describe` makes of the request. Those that are `web` have a
 * cookie that holds the logon alone, no `upgrade`, one line for all offers, and paths that their server has tidied.
 */
export const ADAPTERS = [
  { name: 'Express 4', build: expressApp(express4) },
  { name: 'Express 5', build: expressApp(express5) },
  { name: 'Koa (cookies)', build: koaApp(() => ({})), inCookie: true, http2: true },
  { name: 'Koa (store)', build: koaApp(() => ({ store: mapStore() })), http2: true },
  { name: 'Fastify', build: fastifyApp, http2: true },
  { name: 'node:http', build: nodeApp, http2: true },
  { name: 'Request and Response', build: webApp, web: true, http2: true },
  { name: 'Hono', build: honoApp, web: true, http2: true },
];

/** `first` is connect-style middleware that runs before all else. `parser` puts a form parser `before` or `after`. */
export async function serve(
  adapter,
  options,
  { sessions = true, http2 = false, parser, first = (_req, _res, next) => next() } = {},
) {
  const log = [];
  const handled = [];
  const levels = ['error', 'warn', 'info', 'debug'];
  const logger = Object.fromEntries(
    levels.map((level) => [level, (fields) => log.push({ level, ...fields })]),
  );
  async function describe(request, user, provider, session, parsed) {
    const seen = {
      ...user,
      providerIdentity: provider?.getIdentity(),
      note: session?.note,
      body: parsed ? String(new URLSearchParams(parsed)) : await text(request),
    };
    handled.push(seen);
    return seen;
  }
  const app = await adapter.build({ logger, ...options }, { sessions, describe, first, parser, http2 });
  const server = http2
    ? createHttp2Server(app.listener)
    : createServer({ maxHeaderSize: 128 * 1024 }, app.listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    server,
    auth: app.auth,
    log,
    handled,
    async close() {
      server.close();
      server.closeAllConnections?.();
      await app.close();
    },
  };
}

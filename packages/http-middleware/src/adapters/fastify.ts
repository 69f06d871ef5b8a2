import type { DelegatingProvider } from '@secprov/core';
import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import type { HttpSecurityOptions } from '../configuration.js';
import { HttpSecurityService } from '../http-security-service.js';
import type { HttpUser } from '../http-user.js';
import { admit, controlsOf, demand, groupList, type Outcome, type SsoControls } from './admissions.js';
import { connectSession } from './connect-session.js';
import type { NodeRequest } from './node-exchange.js';

export type { Caller } from './upgrades.js';

declare module 'fastify' {
  // @fastify/passport declares `PassportUser` and `user` in the same way, so the two merge.
  interface PassportUser extends HttpUser {}
  interface FastifyRequest {
    user?: PassportUser;
    /** The completed context of this request's user. Its `delegate()` calls other services as them. */
    securityProvider?: DelegatingProvider;
  }
}

// Only what is used, so that a hook fits any route and any kind of server.
type Request = Pick<FastifyRequest, 'originalUrl'> & { readonly raw: NodeRequest };
interface Reply {
  headers(values: object): unknown;
  code(status: number): unknown;
  send(body: never): unknown;
  hijack(): unknown;
}

/** For a route's `onRequest`, or any later hook. */
export type Hook = (request: Request, reply: Reply, done: (error?: Error) => void) => void;
/** What `sso()` gives: a plugin for `app.register`, with methods such as `upgrade` for WebSockets. */
export type SsoPlugin = FastifyPluginAsync & SsoControls;

/** A plugin for Fastify 5. It guards the scope that registers it. Register it after @fastify/session. */
export function sso(options: HttpSecurityOptions): SsoPlugin {
  const service = new HttpSecurityService(options);
  const decide = (request: Request) =>
    admit(request.raw, service, { url: request.originalUrl, session: connectSession(request) });
  async function secprov(app: FastifyInstance): Promise<void> {
    for (const name of ['user', 'securityProvider'])
      if (!app.hasRequestDecorator(name)) app.decorateRequest(name, undefined);
    app.addHook('onRequest', hook(decide));
    app.addHook('onClose', () => service.close());
  }
  return Object.assign(secprov, { [Symbol.for('skip-override')]: true }, controlsOf(service));
}

/**
 * For a route that needs a user where `sso()` lets a request through without one.
 *
 * @example
 * await app.register(sso({ properties: 'sso.properties', optional: true }));
 * app.get('/account', { onRequest: requireUser() }, async (request) => ({ you: request.user?.identity }));
 */
export function requireUser(): Hook {
  return hook((request) => demand(request.raw, []));
}

/**
 * For a route that needs a user in any of `groups`, by name or SID.
 *
 * @example
 * app.get('/admin', { onRequest: requireGroup('CORP\\Admins') }, async () => ({ admin: true }));
 */
export function requireGroup(...groups: string[]): Hook {
  const list = groupList(groups);
  return hook((request) => demand(request.raw, list));
}

function hook(decide: (request: Request) => Promise<Outcome>): Hook {
  async function run(request: Request, reply: Reply): Promise<boolean> {
    const outcome = await decide(request);
    if (outcome.action === 'upgraded') {
      reply.hijack();
      return false;
    }
    // Fastify adds later cookies to a list that it is given.
    if (Object.keys(outcome.headers).length > 0) reply.headers(structuredClone(outcome.headers));
    if (outcome.action === 'respond') {
      (reply as FastifyReply).code(outcome.status).send(outcome.body);
      return false;
    }
    if (outcome.user) Object.assign(request, { user: outcome.user, securityProvider: outcome.provider });
    return true;
  }
  // Not an async hook: after one, Fastify goes on to the handler unless the refusal has been written by then.
  return (request, reply, done) => {
    run(request, reply).then((passed) => passed && done(), done);
  };
}

import type { DelegatingProvider } from '@secprov/core';
import type { Middleware, ParameterizedContext } from 'koa';
import type { HttpSecurityOptions } from '../configuration.js';
import { HttpSecurityService } from '../http-security-service.js';
import type { HttpUser } from '../http-user.js';
import { admit, controlsOf, demand, groupList, type Outcome, type SsoControls } from './admissions.js';
import { koaSession } from './koa-session.js';
import { setHeaders } from './node-exchange.js';
import type { Caller } from './upgrades.js';

export type { Caller };

/** What `sso()` puts in `ctx.state`. Both are absent where a request needs no user and has none. */
export interface SsoState {
  /** Who logged on. */
  user?: HttpUser | undefined;
  /** The completed context of this request's user. Its `delegate()` calls other services as them. */
  securityProvider?: DelegatingProvider | undefined;
}

/** What `sso()` gives: middleware for `app.use`, with methods such as `upgrade` for WebSockets. */
export type SsoMiddleware = Middleware<SsoState> & SsoControls;

/** Middleware for Koa 2 and 3. Mount it after koa-session. */
export function sso(options: HttpSecurityOptions): SsoMiddleware {
  const service = new HttpSecurityService(options);
  const guard: Middleware<SsoState> = async (ctx, next) => {
    const { body } = ctx.request as { body?: unknown };
    const session = koaSession(ctx);
    const decide = () => admit(ctx.req, service, { url: ctx.originalUrl, session, body });
    await middleware<SsoState>(decide)(ctx, () => next().finally(session?.settle));
  };
  return Object.assign(guard, controlsOf(service));
}

/**
 * For a route that needs a user where `sso()` lets a request through without one.
 *
 * @example
 * import Koa from 'koa';
 *
 * const app = new Koa();
 * app.use(sso({ properties: 'sso.properties', optional: true }));
 * // Middleware for public pages goes here.
 * app.use(requireUser()); // All that follows needs a user.
 */
export function requireUser(): Middleware<Caller> {
  return middleware((ctx) => demand(ctx.req, []));
}

/**
 * For a route that needs a user in any of `groups`, by name or SID.
 *
 * @example
 * import Koa from 'koa';
 *
 * const app = new Koa();
 * app.use(sso({ properties: 'sso.properties' }));
 * app.use(requireGroup('CORP\\Admins')); // All that follows is for admins.
 */
export function requireGroup(...groups: string[]): Middleware<Caller> {
  const list = groupList(groups);
  return middleware((ctx) => demand(ctx.req, list));
}

function middleware<State extends SsoState>(
  decide: (ctx: ParameterizedContext<State>) => Promise<Outcome>,
): Middleware<State> {
  return async (ctx, next) => {
    const outcome = await decide(ctx);
    if (outcome.action === 'upgraded') {
      ctx.respond = false;
      return;
    }
    setHeaders(ctx.res, outcome.headers);
    if (outcome.action === 'respond') {
      ctx.status = outcome.status;
      ctx.body = outcome.body;
      return;
    }
    if (outcome.user) Object.assign(ctx.state, { user: outcome.user, securityProvider: outcome.provider });
    await next();
  };
}

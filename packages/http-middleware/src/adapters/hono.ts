import type { Context, MiddlewareHandler } from 'hono';
import type { HttpSecurityOptions } from '../configuration.js';
import type { HttpRequest } from '../http-request.js';
import { groupList } from './admissions.js';
import { type Caller, callerOf } from './upgrades.js';
import {
  type CookieOptions,
  demandOf,
  type Onward,
  WebAdmissions,
  type WebControls,
} from './web-admissions.js';

export type { Caller };

/** For `new Hono<SsoEnv>()`. There is no user on an open path, in optional mode, or after anonymous entry. */
export interface SsoEnv {
  Variables: Partial<Caller>;
}

/** What `sso()` for Hono takes besides the options that every `sso()` has. */
export interface HonoOptions extends CookieOptions {
  /**
   * The IP address at the other end of the connection, or `unix`. @hono/node-server tells it by itself.
   *
   * @example
   * sso({ properties, address: (c) => getConnInfo(c).remote.address });
   */
  readonly address?: ((context: Context) => string | null | undefined) | undefined;
}

/** What `sso()` gives: middleware for `app.use`, with methods such as `getProperty`. */
export type SsoMiddleware = MiddlewareHandler<SsoEnv> & WebControls;

/** Middleware for Hono 4 and 5. */
export function sso(options: HttpSecurityOptions & HonoOptions): SsoMiddleware {
  const admissions = new WebAdmissions(options);
  const admit = middleware<SsoEnv>((c, onward) => {
    const socket = (c.env as { incoming?: Pick<HttpRequest, 'socket'> } | undefined)?.incoming?.socket;
    const connection = { address: options.address?.(c), socket, parsedBody: () => c.req.parseBody() };
    return admissions.admit(c, c.req.raw, connection, onward);
  });
  return Object.assign(admit, admissions.controls);
}

/**
 * For a route that needs a user where `sso()` lets a request through without one.
 *
 * @example
 * app.use(sso({ properties: 'sso.properties', optional: true }));
 * app.get('/account', requireUser(), (c) => c.json({ you: c.get('user').identity }));
 */
export function requireUser(): MiddlewareHandler<{ Variables: Caller }> {
  return middleware((c, onward) => demandOf(c, [], onward));
}

/**
 * For a route that needs a user in any of `groups`, by name or SID.
 *
 * @example
 * app.get('/admin', requireGroup('CORP\\Admins'), (c) => c.json({ admin: true }));
 */
export function requireGroup(...groups: string[]): MiddlewareHandler<{ Variables: Caller }> {
  const list = groupList(groups);
  return middleware((c, onward) => demandOf(c, list, onward));
}

function middleware<Env extends SsoEnv>(
  decide: (context: Context, onward: Onward) => Promise<Response>,
): MiddlewareHandler<Env> {
  return async (c: Context, next) => {
    let answered: Response | undefined;
    const response = await decide(c, async (decision) => {
      if (decision.user) for (const [key, value] of Object.entries(callerOf(decision))) c.set(key, value);
      await next();
      if (!c.finalized) throw new Error('The handler gave no Response');
      answered = c.res;
      return answered;
    });
    if (response === answered) return;
    // Hono would put the headers of the application's response over those of our copy, and drop the cookie.
    if (answered) c.res = undefined;
    // A refusal keeps the headers that middleware before this has set.
    c.res = answered ? response : c.newResponse(response.body, response);
  };
}

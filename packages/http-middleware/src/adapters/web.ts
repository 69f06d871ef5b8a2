import type { HttpSecurityOptions } from '../configuration.js';
import { groupList } from './admissions.js';
import { type Caller, callerOf } from './upgrades.js';
import { type CookieOptions, demandOf, WebAdmissions, type WebControls } from './web-admissions.js';

export type { Caller };

/** What this `sso()` takes besides the options that every `sso()` has: what a `Request` does not tell. */
export interface WebOptions extends CookieOptions {
  /**
   * The IP address at the other end of the connection, or `unix`. It gets all that the server gave the handler.
   * Without it, no proxy is believed, no client counts as local, and all share one throttle.
   *
   * @example
   * sso({ properties, address: (request, server: Bun.Server) => server.requestIP(request)?.address });
   */
  address?(request: Request, ...rest: unknown[]): string | null | undefined;
}

/**
 * Makes a handler that either answers the request itself or calls `handler`. What the server passes after the
 * request, such as the context of Next.js, reaches `handler` after the caller.
 */
export type Guard<Who> = <
  In extends Request = Request,
  Rest extends unknown[] = [],
  Out extends Response | undefined = Response,
>(
  handler: (request: In, caller: Who, ...rest: Rest) => Out | Promise<Out>,
) => (request: In, ...rest: Rest) => Promise<Out | Response>;

/** What `sso()` gives. Wrap each handler in its `protect`. */
export interface Sso extends WebControls {
  /** The handler gets no user on an open path, in optional mode, or after anonymous entry. */
  readonly protect: Guard<Partial<Caller>>;
}

/** For any server whose handlers take a `Request` and give a `Response`. */
export function sso(options: HttpSecurityOptions & WebOptions): Sso {
  const admissions = new WebAdmissions(options);
  const protect: Sso['protect'] =
    (handler) =>
    async (request, ...rest) =>
      admissions.admit(request, request, { address: options.address?.(request, ...rest) }, (decision) => {
        return handler(request, decision.user ? callerOf(decision) : {}, ...rest) as Response;
      });
  return { protect, ...admissions.controls };
}

/** Goes around a handler that is given to `protect`. */
export type RouteGuard = <
  In extends Request = Request,
  Rest extends unknown[] = [],
  Out extends Response | undefined = Response,
>(
  handler: (request: In, caller: Caller, ...rest: Rest) => Out | Promise<Out>,
) => (request: In, caller?: Partial<Caller>, ...rest: Rest) => Promise<Out | Response>;

/**
 * Inside `protect`, for a route that needs a user where `sso()` lets a request through without one.
 *
 * @example
 * const auth = sso({ properties: 'sso.properties', optional: true });
 * export const GET = auth.protect(requireUser()((request, { user }) => Response.json(user)));
 */
export function requireUser(): RouteGuard {
  return guard([]);
}

/**
 * Inside `protect`, for a route that needs a user in any of `groups`, by name or SID.
 *
 * @example
 * const auth = sso({ properties: 'sso.properties' });
 * export const GET = auth.protect(requireGroup('CORP\\Staff')((request, { user }) => Response.json(user)));
 */
export function requireGroup(...groups: string[]): RouteGuard {
  return guard(groupList(groups));
}

function guard(groups: readonly string[]): RouteGuard {
  return (handler) =>
    (request, _caller, ...rest) =>
      demandOf(request, groups, (decision) => handler(request, callerOf(decision), ...rest) as Response);
}

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { HttpSecurityOptions } from '../configuration.js';
import type { HttpRequest, HttpSession } from '../http-request.js';
import { HttpSecurityService } from '../http-security-service.js';
import { admit, controlsOf, demand, groupList, type SsoControls } from './admissions.js';
import { connectSession } from './connect-session.js';
import { carryOut, type NodeRequest, type NodeResponse } from './node-exchange.js';
import { type Caller, callerOf } from './upgrades.js';

export type { Caller, HttpSession };

type MaybeSession = HttpRequest['session'];

/**
 * How `sso()` finds your session, in which it keeps the logon. With neither option, each request logs on by
 * itself.
 */
export interface SessionOptions {
  /** Gives the request's session, from a store of your own. */
  session?(request: NodeRequest, response: NodeResponse): MaybeSession | Promise<MaybeSession>;
  /** express-session, or middleware that works like it. It is run before each request is decided. */
  readonly sessionMiddleware?: (request: never, response: never, next: (error?: unknown) => void) => unknown;
}

/**
 * Makes a request listener that either answers the request or calls `handler`, so there is no result to forget
 * to check. Its promise settles as the handler's does.
 */
export type Guard<Who> = <
  Request extends NodeRequest = IncomingMessage,
  Response extends NodeResponse = ServerResponse,
>(
  handler: (request: Request, response: Response, caller: Who) => unknown,
) => (request: Request, response: Response) => Promise<void>;

/** What `sso()` gives. Wrap your request listener in its `protect`. */
export interface Sso extends SsoControls {
  /** The handler gets no user on an open path, in optional mode, or after anonymous entry. */
  readonly protect: Guard<Partial<Caller>>;
}

/** For node:http, node:https and the compatibility API of node:http2. */
export function sso({ session, sessionMiddleware, ...options }: HttpSecurityOptions & SessionOptions): Sso {
  if (session && sessionMiddleware) throw new TypeError('Give session or sessionMiddleware, not both');
  const service = new HttpSecurityService(options);
  async function sessionOf(request: NodeRequest, response: NodeResponse): Promise<MaybeSession> {
    if (!sessionMiddleware) return session?.(request, response);
    addImplicitHeader(response);
    await new Promise<void>((resolve, reject) => {
      const next = (error?: unknown) => (error ? reject(error) : resolve());
      Promise.resolve(sessionMiddleware(request as never, response as never, next)).catch(reject);
    });
    return connectSession(request);
  }
  const protect: Sso['protect'] = (handler) => async (request, response) => {
    const view = { session: await sessionOf(request, response).catch(brokenSession) };
    const outcome = await admit(request, service, view);
    if (outcome.action === 'upgraded') return;
    carryOut(outcome, response);
    if (outcome.action === 'continue')
      await handler(request, response, outcome.user ? callerOf(outcome) : {});
  };
  return { protect, ...controlsOf(service) };
}

/**
 * Inside `protect`, for a route that needs a user where `sso()` lets a request through without one.
 *
 * @example
 * import { createServer } from 'node:http';
 *
 * const auth = sso({ properties: 'sso.properties', optional: true });
 * const account = requireUser()((req, res, { user }) => res.end(user.identity));
 * createServer(auth.protect((req, res) => (req.url === '/account' ? account(req, res) : res.end('Hello'))));
 */
export function requireUser(): Guard<Caller> {
  return guard([]);
}

/**
 * Inside `protect`, for a route that needs a user in any of `groups`, by name or SID.
 *
 * @example
 * import { createServer } from 'node:http';
 *
 * const auth = sso({ properties: 'sso.properties' });
 * const admin = requireGroup('CORP\\Admins')((req, res, { user }) => res.end(user.identity));
 * createServer(auth.protect((req, res) => (req.url === '/admin' ? admin(req, res) : res.end('Hello'))));
 */
export function requireGroup(...groups: string[]): Guard<Caller> {
  return guard(groupList(groups));
}

function guard(groups: readonly string[]): Guard<Caller> {
  return (handler) => async (request, response) => {
    const decision = await demand(request, groups);
    carryOut(decision, response);
    if (decision.action === 'continue') await handler(request, response, callerOf(decision));
  };
}

/** express-session calls this private method of HTTP/1 responses, and would throw on HTTP/2 without it. */
function addImplicitHeader(response: NodeResponse & { _implicitHeader?(): unknown }): void {
  response._implicitHeader ??= () => response.headersSent || response.writeHead(response.statusCode);
}

/** There is no framework to catch the fault, so the service meets it, logs it and answers 503. */
function brokenSession(cause: unknown): HttpSession {
  const fail = (): never => {
    throw new Error('The session could not be loaded', { cause });
  };
  return { read: fail, write: fail, renew: fail };
}

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DelegatingProvider } from '@secprov/core';
import type { HttpSecurityOptions } from '../configuration.js';
import { HttpSecurityService } from '../http-security-service.js';
import type { HttpUser } from '../http-user.js';
import { admit, controlsOf, demand, groupList, type Outcome, type SsoControls } from './admissions.js';
import { connectSession } from './connect-session.js';
import { carryOut } from './node-exchange.js';

export type { Caller } from './upgrades.js';

/** What an application has added to `Express.User`, with or without the members of our user. */
type OwnUser = Omit<Express.User, keyof HttpUser> & Partial<Express.User>;
/** Passport's name for a method where the application has a user type of its own. Elsewhere, no name in use. */
type WithOwnUser<Name extends string> = keyof Express.User extends keyof HttpUser ? `secprov ${Name}` : Name;
declare const LOGIN: WithOwnUser<'login'>;
declare const LOG_IN: WithOwnUser<'logIn'>;
type Done = (error: unknown) => void;
type LoginOptions = { session?: boolean; keepSessionInfo?: boolean };
type OurUser = Express.SecprovOptions extends { ownUser: true } ? Partial<HttpUser> : HttpUser;

declare global {
  namespace Express {
    // @types/passport declares `User` and `user` in the same way, so the two merge.
    interface User extends OurUser {}
    /** Declare `ownUser: true` in it where `req.user` may also be a user of the application's own. */
    interface SecprovOptions {}
    interface Request {
      user?: User | undefined;
      /** The completed context of this request's user. Its `delegate()` calls other services as them. */
      securityProvider?: DelegatingProvider | undefined;
      [LOGIN](user: OwnUser, done: Done): void;
      [LOGIN](user: OwnUser, options: LoginOptions, done: Done): void;
      [LOG_IN](user: OwnUser, done: Done): void;
      [LOG_IN](user: OwnUser, options: LoginOptions, done: Done): void;
    }
  }
}

type Request = IncomingMessage & { originalUrl?: string; body?: unknown };

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void;
/** What `sso()` gives: middleware for `app.use`, with methods such as `upgrade` for WebSockets. */
export type SsoMiddleware = Middleware & SsoControls;

/** Middleware for Express 4 and 5. Mount it after express-session. */
export function sso(options: HttpSecurityOptions): SsoMiddleware {
  const service = new HttpSecurityService(options);
  const decide = (request: Request) => {
    makeCheapToExtend(request);
    const view = { url: request.originalUrl, session: connectSession(request), body: request.body };
    return admit(request, service, view);
  };
  return Object.assign(middleware(decide), controlsOf(service));
}

/**
 * For a route that needs a user where `sso()` lets a request through without one.
 *
 * @example
 * app.use(sso({ properties: 'sso.properties', optional: true }));
 * app.get('/account', requireUser(), (req, res) => res.json({ you: req.user?.identity }));
 */
export function requireUser(): Middleware {
  return middleware((request) => demand(request, []));
}

/**
 * For a route that needs a user in any of `groups`, by name or SID.
 *
 * @example
 * app.get('/admin', requireGroup('CORP\\Admins'), (req, res) => res.json({ admin: true }));
 */
export function requireGroup(...groups: string[]): Middleware {
  const list = groupList(groups);
  return middleware((request) => demand(request, list));
}

/**
 * Express changes each request's prototype. From then on V8 builds a hidden class for every key that is added to it,
 * which only a full collection frees. Deleting a key makes the request a hash table, which needs none. That saves
 * about a twelfth of the CPU time of a request on a session.
 */
function makeCheapToExtend(request: Request): void {
  const property = Object.getOwnPropertyDescriptor(request, 'originalUrl');
  if (property && Object.isExtensible(request) && Reflect.deleteProperty(request, 'originalUrl'))
    Object.defineProperty(request, 'originalUrl', property);
}

function middleware(decide: (request: Request) => Promise<Outcome>): Middleware {
  async function run(request: Request, response: ServerResponse): Promise<boolean> {
    const decision = await decide(request);
    if (decision.action === 'upgraded') return false;
    carryOut(decision, response);
    if (decision.action === 'respond') return false;
    if (decision.user) Object.assign(request, { user: decision.user, securityProvider: decision.provider });
    return true;
  }
  return (request, response, next) => {
    run(request, response).then((passed) => passed && next(), next);
  };
}

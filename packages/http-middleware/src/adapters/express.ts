import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DelegatingProvider } from '@secprov/core';
import type { HttpSecurityOptions } from '../configuration.js';
import { HttpSecurityService } from '../http-security-service.js';
import type { HttpUser } from '../http-user.js';
import { admit, controlsOf, demand, groupList, type Outcome, type SsoControls } from './admissions.js';
import { connectSession } from './connect-session.js';
import { carryOut } from './node-exchange.js';

export type { Caller } from './upgrades.js';

declare global {
  namespace Express {
    // @types/passport declares `User` and `user` in the same way, so the two merge.
    interface User extends HttpUser {}
    interface Request {
      user?: User | undefined;
      /** The completed context of this request's user. Its `delegate()` calls other services as them. */
      securityProvider?: DelegatingProvider | undefined;
    }
  }
}

type Request = IncomingMessage & { originalUrl?: string; body?: unknown };

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void;
export type SsoMiddleware = Middleware & SsoControls;

/** Middleware for Express 4 and 5. Mount it after express-session. */
export function sso(options: HttpSecurityOptions): SsoMiddleware {
  const service = new HttpSecurityService(options);
  const decide = (request: Request) => {
    const view = { url: request.originalUrl, session: connectSession(request), body: request.body };
    return admit(request, service, view);
  };
  return Object.assign(middleware(decide), controlsOf(service));
}

/** For a route that needs a user where `sso()` lets a request through without one. */
export function requireUser(): Middleware {
  return middleware((request) => demand(request, []));
}

/** For a route that needs a user in any of `groups`, by name or SID. */
export function requireGroup(...groups: string[]): Middleware {
  const list = groupList(groups);
  return middleware((request) => demand(request, list));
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

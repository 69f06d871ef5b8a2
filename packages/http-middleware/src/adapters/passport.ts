import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import type { Health } from '@secprov/core';
import type { HttpSecurityOptions } from '../configuration.js';
import type { HttpDecision, HttpHeaders, Respond } from '../decision.js';
import type { HttpSession } from '../http-request.js';
import type { HttpSettings } from '../http-schema.js';
import { HttpSecurityService } from '../http-security-service.js';
import type { HttpUser } from '../http-user.js';
import type { Finding } from '../logon/finding.js';
import { describeWithTrail } from './admissions.js';
import { carryOut, setHeaders } from './node-exchange.js';
import { completeRefusal, type ExpressResponse, offerBeforeRedirect } from './passport-refusal.js';

/**
 * Turns the user who logged on into the application's own: `done(null, own)`. To refuse them, call
 * `done(null, false)`. It may be `async`, and what it throws counts as `done(error)`.
 */
export type Verify = (
  user: HttpUser,
  done: (error: unknown, own?: unknown, info?: object) => void,
  request: IncomingMessage,
) => unknown;

/** What Passport adds to the object on which it calls `authenticate`. */
interface Actions {
  success(user: unknown, info?: object): void;
  fail(info: object | undefined, status: number): void;
  error(error: unknown): void;
}

type Request = IncomingMessage & {
  readonly res?: ExpressResponse;
  readonly originalUrl?: string;
  readonly body?: unknown;
  readonly user?: unknown;
  readonly session?: unknown;
  logout?(done: (error?: unknown) => void): void;
};

/** A Passport strategy for Express. It puts nothing in the session: Passport keeps the application's own user. */
export class Strategy {
  /** For `passport.authenticate`, unless `passport.use` is given another. */
  name = 'secprov';
  // Not #private: for each request, Passport calls an object that only inherits from this one.
  private readonly service: HttpSecurityService;
  private readonly verify: Verify;

  constructor(options: Omit<HttpSecurityOptions, 'optional'>, verify: Verify) {
    if (typeof verify !== 'function')
      throw new TypeError('Strategy needs a function, such as (user, done) => done(null, user)');
    if ((options as HttpSecurityOptions).optional)
      throw new TypeError('Strategy always needs a user: leave it off the routes that do not');
    this.service = new HttpSecurityService(options);
    this.verify = verify;
  }

  /** Passport calls this. */
  authenticate(request: IncomingMessage, options?: { readonly failureRedirect?: string | undefined }): void {
    const actions = this as unknown as Actions;
    run(this.service, this.verify, request, actions, options?.failureRedirect).catch((error: unknown) =>
      actions.error(error),
    );
  }

  /** The current value of one of the HTTP layer's properties. */
  getProperty<Name extends keyof HttpSettings>(name: Name): HttpSettings[Name] {
    return this.service.getProperty(name);
  }

  /** Asks the authority and the handshake store, for a readiness probe. Never rejects. */
  checkHealth(): Promise<Health> {
    return this.service.checkHealth();
  }

  /** Stops watching files and closes connections. */
  close(): Promise<void> {
    return this.service.close();
  }
}

async function run(
  service: HttpSecurityService,
  verify: Verify,
  request: Request,
  actions: Actions,
  failureRedirect: string | undefined,
): Promise<void> {
  const response = request.res;
  if (!response) throw new TypeError('Strategy needs Express: the request has no `res`');
  const { decision, finding } = await decide(service, request);
  const user = decision.action === 'continue' ? decision.user : finding?.kind === 'logon' && finding.user;
  if (user) {
    if (decision.action === 'continue') decision.provider?.dispose();
    // After the form, the decision is a redirect. Where to go is the application's choice here.
    setHeaders(response, decision.action === 'continue' ? decision.headers : cookiesOf(decision));
    const { own, info } = await ownUser(verify, user, request);
    const returnTo = decision.headers.Location;
    return own ? actions.success(own, returnTo ? { returnTo, ...info } : info) : actions.fail(info, 403);
  }
  if (decision.action === 'continue') throw new Error('A request that needs a user has passed without one');
  if (finding?.kind === 'logout' && request.session && request.logout)
    await promisify(request.logout).call(request);
  if (!finding || finding.kind === 'logout') return carryOut(decision, response);
  const error = finding.kind === 'failure' ? finding.error : undefined;
  if (decision.status >= 500) return actions.error(outage(decision, error));

  // A redirect to the login page is a 401 to an application that answers by itself.
  const status = decision.status < 400 ? 401 : decision.status;
  const { 'Set-Cookie': _, ...headers } = decision.headers;
  const refusal = { ...decision, headers };
  setHeaders(response, cookiesOf(decision));
  completeRefusal(response, refusal, status);
  if (!error && decision.status === 401 && failureRedirect)
    offerBeforeRedirect(request, response, refusal, failureRedirect);
  // Applications show the message, so it depends on the status alone and cannot tell whether an account exists.
  actions.fail({ message: messageOf(status, error !== undefined) }, status);
}

async function decide(
  service: HttpSecurityService,
  request: Request,
): Promise<{ decision: HttpDecision; finding: Finding | undefined }> {
  let finding: Finding | undefined;
  const session: HttpSession = {
    readOnly: true,
    read: () => undefined,
    write: async () => {},
    renew: async () => {},
    report(found) {
      finding = found;
    },
  };
  const view = { url: request.originalUrl, body: request.body, session };
  const first = await service.handle(describeWithTrail(request, view));
  // A handler behind `passport.authenticate` counts on a user, so no path is open.
  const decision = first.action === 'continue' && !first.user ? await first.require([]) : first;
  return { decision, finding };
}

function ownUser(
  verify: Verify,
  user: HttpUser,
  request: Request,
): Promise<{ own: unknown; info: object | undefined }> {
  return new Promise((resolve, reject) => {
    const done: Parameters<Verify>[1] = (error, own, info) =>
      error ? reject(error) : resolve({ own, info });
    Promise.resolve(verify(user, done, request)).catch(reject);
  });
}

function cookiesOf({ headers }: Respond): HttpHeaders {
  return headers['Set-Cookie'] ? { 'Set-Cookie': headers['Set-Cookie'] } : {};
}

/** Express answers with an error's `status` and `headers`. It may show the message, so the reason is in `cause`. */
function outage({ status, headers }: Respond, cause: Error | undefined): Error {
  return Object.assign(new Error('Logons cannot be checked now', { cause }), { status, headers });
}

function messageOf(status: number, refused: boolean): string {
  if (!refused) return 'Please log on';
  if (status === 429) return 'Too many attempts';
  return status === 403 ? 'Access is denied' : 'The logon was refused';
}

import type { HttpSecurityOptions } from '../configuration.js';
import type { Continue, HttpDecision } from '../decision.js';
import type { HttpRequest } from '../http-request.js';
import { HttpSecurityService } from '../http-security-service.js';
import { type Trail, withTrail } from '../logon/trail.js';
import { controlsOf, type SsoControls } from './admissions.js';
import { cookieName, LogonCookies, type SealedCookie } from './sealed-cookie.js';
import { amended, type Connection, describeWebRequest, responseOf } from './web-exchange.js';
import { oneOfferAtATime } from './web-offers.js';

/** What an `sso()` that keeps the logon in its own cookie takes besides the options of the others. */
export interface CookieOptions {
  /** Default: `secprov`. Applications that share a host name need a name each, whatever their ports. */
  readonly cookieName?: string | undefined;
  /** Whether clients reach the application over HTTPS. Default: what the server says of each request. */
  readonly https?: boolean | undefined;
}

/** A WebSocket upgrade is a request like any other here, so there is no `upgrade`. */
export type WebControls = Omit<SsoControls, 'upgrade' | 'socketIo'>;

/** Runs the application, for a request that has passed. */
export type Onward = (decision: Continue) => Response | Promise<Response>;

const VISIT = Symbol('secprov visit');

/** What the `sso()` and the guards that one request meets share. */
interface Visit {
  readonly trail: Trail;
  readonly cookies: Map<string, SealedCookie>;
  passed?: { readonly by: WebAdmissions; readonly request: HttpRequest; readonly decision: Continue };
}

type Holder = { [VISIT]?: Visit };

/** Request in, Response out. `holder` is an object that stands for the request all the way through. */
export class WebAdmissions {
  readonly controls: WebControls;
  readonly #service: HttpSecurityService;
  readonly #cookies: LogonCookies;
  readonly #name: string;
  readonly #https: boolean | undefined;

  constructor(all: HttpSecurityOptions & CookieOptions & { readonly address?: unknown }) {
    const { cookieName: name, https, address, ...options } = all;
    if (address !== undefined && typeof address !== 'function')
      throw new TypeError('address must be a function');
    // From the environment it would be text, and 'false' is true.
    if (https !== undefined && typeof https !== 'boolean') throw new TypeError('https must be true or false');
    this.#name = cookieName(name);
    this.#https = https;
    this.#service = new HttpSecurityService(options);
    this.#cookies = new LogonCookies(this.#service, this.#name);
    const { upgrade: _, socketIo: __, ...controls } = controlsOf(this.#service);
    this.controls = controls;
  }

  async admit(holder: object, request: Request, connection: Connection, onward: Onward): Promise<Response> {
    const visit: Visit = (holder as Holder)[VISIT] ?? { trail: { met: [] }, cookies: new Map() };
    (holder as Holder)[VISIT] = visit;
    if (visit.passed?.by === this) return onward(visit.passed.decision);
    const bare = describeWebRequest(request, { ...connection, https: this.#https });
    const shared = visit.cookies.get(this.#name);
    const session = shared ?? this.#cookies.open(bare);
    visit.cookies.set(this.#name, session);
    const described = withTrail({ ...bare, session }, visit.trail);
    const decision = await this.#service.handle(described);
    const response = await carryOut(visit, this, described, decision, onward);
    // Last, and by the outermost: a guard further in may have logged the user on.
    return shared ? response : amended(response, {}, session.setCookie);
  }
}

/** Decides again, for a route that needs a user, and one in any of `groups` if there are some. */
export async function demandOf(holder: object, groups: readonly string[], onward: Onward): Promise<Response> {
  const visit = (holder as Holder)[VISIT];
  if (!visit?.passed) throw new Error('requireUser and requireGroup must come after sso()');
  const { by, request, decision } = visit.passed;
  return carryOut(visit, by, request, await decision.require(groups), onward);
}

async function carryOut(
  visit: Visit,
  by: WebAdmissions,
  request: HttpRequest,
  decision: HttpDecision,
  onward: Onward,
): Promise<Response> {
  if (decision.action === 'respond') return responseOf(oneOfferAtATime(decision, request));
  visit.passed = { by, request, decision };
  return amended(await onward(decision), decision.headers);
}

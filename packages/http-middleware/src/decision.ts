import { STATUS_CODES } from 'node:http';
import type { DelegatingProvider } from '@secprov/core';
import type { HttpUser } from './http-user.js';

/** A list is sent as one header line for each item. `Set-Cookie` adds to what is set already. */
export type HttpHeaders = Readonly<Record<string, string | readonly string[]>>;

/** Pass the request on to the application. It has no user on an open path, in optional mode, or if anonymous. */
export interface Continue {
  readonly action: 'continue';
  readonly headers: HttpHeaders;
  readonly user?: HttpUser | undefined;
  readonly provider?: DelegatingProvider | undefined;
  /** Decides again, for a route that needs a user, and one in any of `groups` if there are some. */
  require(groups: readonly string[]): Promise<HttpDecision>;
}

/** Answer the request; the application must not see it. */
export interface Respond {
  readonly action: 'respond';
  readonly headers: HttpHeaders;
  readonly status: number;
  readonly body: string;
}

/** What the adapter is to do with a request. It sets `headers` in both cases. */
export type HttpDecision = Continue | Respond;

const RETRY_AFTER_SECONDS = 5;

export function unauthorized(challenges: readonly string[]): Respond {
  // RFC 9110 15.5.2: a 401 needs something to offer.
  return challenges.length > 0 ? respond(401, { 'WWW-Authenticate': challenges }) : respond(403);
}

export function redirect(status: number, location: string): Respond {
  return respond(status, { Location: location });
}

export function unavailable(): Respond {
  return respond(503, { 'Retry-After': String(RETRY_AFTER_SECONDS) });
}

/** The body depends on the status alone, so that it cannot tell whether an account exists. */
export function respond(status: number, headers: HttpHeaders = {}): Respond {
  return {
    action: 'respond',
    status,
    // Not a spread, which would cost a hidden class for each response of a flood.
    headers: Object.assign({}, headers, {
      'Cache-Control': 'no-store',
      'Content-Type': 'text/plain; charset=utf-8',
    }),
    body: status === 204 ? '' : `${STATUS_CODES[status]}\n`,
  };
}

export function withHeaders(decision: Respond, headers: HttpHeaders): Respond {
  return { ...decision, headers: { ...decision.headers, ...headers } };
}

import type { Configuration } from '../configuration.js';
import type { HttpRequest } from '../http-request.js';
import type { HandshakeStore } from '../stores/handshake-store.js';

const TRAIL = Symbol('secprov trail');

/** What each `sso()` that a request meets leaves for the next. It holds no user: each checks for itself. */
export interface Trail {
  /** Those that the request has met, in order. */
  readonly met: Configuration[];
  /** The handshake that the request's token answers. The store gives it out once. */
  state?: Uint8Array | undefined;
  /** The replay keys that this request was the first to bring, and where each is noted. */
  noted?: Map<string, HandshakeStore> | undefined;
  /** One of them has accepted the request's credentials. */
  loggedOn?: boolean;
}

export function withTrail(request: HttpRequest, trail: Trail): HttpRequest {
  return Object.assign(request, { [TRAIL]: trail });
}

export function trailOf(request: HttpRequest): Trail | undefined {
  return (request as { [TRAIL]?: Trail })[TRAIL];
}

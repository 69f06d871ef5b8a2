import { type ErrorCode, type Log, SecurityProviderError, withDeadline } from '@secprov/core';
import type { HttpUser } from './http-user.js';
import { isVerdict } from './policy/password-throttle.js';
import type { Exchange } from './request/exchange.js';

/** The request behind an event. It holds no secret: no header and no query. */
export interface HttpEvent {
  /** The client's, seen through `http.proxies`. */
  readonly address: string | undefined;
  readonly method: string;
  readonly path: string;
}

/** What `onLogon` and `onLogout` get. */
export interface UserEvent extends HttpEvent {
  /** Who logged on or out. */
  readonly user: HttpUser;
}

/** What `onFailure` gets: a logon or a request that was refused, or could not be checked. */
export interface FailureEvent extends HttpEvent {
  /** Why it failed, for a program to act on. */
  readonly code: ErrorCode;
  /** Why it failed, for a person to read. */
  readonly reason: string;
  /** The status that the authority gave, if any. */
  readonly authorityStatus: number | undefined;
  /** The HTTP scheme that the client tried, such as `NTLM`. */
  readonly scheme: string | undefined;
  /** The name that the client gave, unverified. */
  readonly claimedName: string | undefined;
  /** Who was refused, if they had logged on. */
  readonly user: HttpUser | undefined;
}

export interface HttpHooks {
  /**
   * Awaited before the session is made. If it throws, nobody is let in: 403 for `STATUS_ACCESS_DENIED`, else 503.
   * To return `false` refuses nobody.
   */
  readonly onLogon?: ((event: UserEvent) => unknown) | undefined;
  /** A logon or a request was refused, or could not be checked. */
  readonly onFailure?: ((event: FailureEvent) => unknown) | undefined;
  readonly onLogout?: ((event: UserEvent) => unknown) | undefined;
}

/** What is known of an attempt so far. */
export type Attempt = { -readonly [Key in 'scheme' | 'claimedName' | 'user']?: FailureEvent[Key] };

const MAX_TEXT = 256;

/** Tells the log and the application's hooks what happened. */
export class Audit {
  readonly #hooks: HttpHooks;
  readonly #log: Log;
  readonly #timeout: number;
  #warnedOfFalse = false;

  constructor(hooks: HttpHooks, log: Log, timeout: number) {
    this.#hooks = hooks;
    this.#log = log;
    this.#timeout = timeout;
  }

  async logon(exchange: Exchange, user: HttpUser): Promise<void> {
    const event = eventOf(exchange);
    const { onLogon } = this.#hooks;
    const result = onLogon && (await withDeadline(onLogon({ ...event, user }), this.#timeout, 'onLogon'));
    // It cannot count as a refusal: `(event) => stream.write(…)` gives false whenever the stream is busy.
    if (result === false && !this.#warnedOfFalse) {
      this.#warnedOfFalse = true;
      const message = 'onLogon returned false, which refuses nobody: to refuse a user, it must throw';
      this.#log.warn({ ...event, identity: user.identity }, message);
    }
    this.#log.info({ ...event, identity: user.identity, sid: user.sid, scheme: user.scheme }, 'Logged on');
    exchange.request.session?.report?.({ kind: 'logon', user });
  }

  async logout(exchange: Exchange, user: HttpUser): Promise<void> {
    const event = eventOf(exchange);
    this.#log.info({ ...event, identity: user.identity, sid: user.sid }, 'Logged off');
    await this.#tell('onLogout', () => this.#hooks.onLogout?.({ ...event, user }));
  }

  async failure(exchange: Exchange, cause: unknown, attempt: Attempt): Promise<SecurityProviderError> {
    const error = SecurityProviderError.from(cause, 'STATUS_AUTHORITY_UNAVAILABLE', 'Authentication failed');
    const { code, message: reason, authorityStatus } = error;
    const { user, scheme } = attempt;
    const claimedName = attempt.claimedName?.slice(0, MAX_TEXT);
    const event = { ...eventOf(exchange), code, reason, authorityStatus, scheme, claimedName };
    const fields = { ...event, identity: user?.identity };
    if (isVerdict(error))
      this.#log.warn(fields, code === 'STATUS_ACCESS_DENIED' ? 'Access refused' : 'Logon refused');
    else {
      const what = code === 'STATUS_INVALID_CONFIGURATION' ? 'The configuration' : 'An outage';
      this.#log.error({ ...fields, err: error.cause }, `${what} prevents logons`);
    }
    await this.#tell('onFailure', () => this.#hooks.onFailure?.({ ...event, user }));
    exchange.request.session?.report?.({ kind: 'failure', error });
    return error;
  }

  async #tell(hook: string, call: () => unknown): Promise<void> {
    try {
      await withDeadline(call(), this.#timeout, hook);
    } catch (err) {
      this.#log.error({ hook, err }, 'A hook failed');
    }
  }
}

function eventOf({ peer, request, path }: Exchange): HttpEvent {
  return { address: peer.address, method: request.method, path: path.slice(0, MAX_TEXT) };
}

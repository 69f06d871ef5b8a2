import type { IncomingHttpHeaders } from 'node:http';
import type { HttpSession } from '../http-request.js';
import { isLoggedOut } from '../logon/passport-user.js';

/** Where the logon is in the application's session. */
export const KEY = 'secprov';

export type SessionData = Record<string, unknown>;

/** A logon clears the trace of an earlier logout from Passport, so that a trace beside a logon is of a later one. */
export function putRecord(data: SessionData, record: object): void {
  if ('scheme' in record && isLoggedOut(data.passport)) data.passport = undefined;
  data[KEY] = record;
}

/** For a library of which it is not known how to drop a session's id and data. */
export const UNSUPPORTED: HttpSession = Object.freeze({
  unsupported: true,
  readOnly: true,
  read: () => undefined,
  write: async () => {},
  renew: async () => {},
});

/**
 * A library saves a session whole, so saving a logon would undo what other requests saved while the authority
 * was asked. This finds their changes by comparing the store with what it held before.
 */
export class StoredSession {
  readonly #load: () => Promise<SessionData | null | undefined>;
  #before: Promise<Map<string, string> | undefined> | undefined;

  constructor(load: () => Promise<SessionData | null | undefined>) {
    this.#load = load;
  }

  /** Only a token leads to a renewal, so other requests are spared the reading. */
  watchIfLoggingOn({ authorization }: IncomingHttpHeaders): void {
    if (authorization === undefined || /^(Basic|Bearer) /i.test(authorization)) return;
    // A store that is down shows when the session is saved.
    this.#before = this.#load().then(
      (stored) => (stored ? valuesOf(stored) : undefined),
      () => undefined,
    );
  }

  /** Notes what this request has saved. */
  saved(data: SessionData): void {
    this.#before = Promise.resolve(valuesOf(data));
  }

  /** Applies the changes of other requests to `data`, but not where this request has made its own. */
  async catchUp(data: SessionData): Promise<void> {
    const before = await this.#before;
    const stored = before && (await this.#load());
    if (!before || !stored) return;
    const now = valuesOf(stored);
    for (const key of new Set([...before.keys(), ...now.keys()])) {
      if (now.get(key) === before.get(key) || JSON.stringify(data[key]) !== before.get(key)) continue;
      if (now.has(key)) data[key] = stored[key];
      else delete data[key];
    }
  }

  /** Whether another request has destroyed the session since this one loaded it. */
  async isGone(): Promise<boolean> {
    return !(await this.#load());
  }

  /** Gives `data` the logon that the store has, which may have ended. `false` if the session is gone. */
  async refreshLogon(data: SessionData): Promise<boolean> {
    const stored = await this.#load();
    if (stored && data[KEY] !== undefined) data[KEY] = stored[KEY];
    return Boolean(stored);
  }
}

const NOT_DATA = /^(secprov|cookie|_expire|_maxAge|_session|__proto__)$/;

function valuesOf(data: SessionData): Map<string, string> {
  const entries = Object.entries(data).filter(([key]) => !NOT_DATA.test(key));
  return new Map(entries.map(([key, value]) => [key, JSON.stringify(value)]));
}

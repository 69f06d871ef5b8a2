import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Log, SecurityProvider } from '@secprov/core';
import { elementTtls } from '../chain-elements.js';
import type { HttpSession } from '../http-request.js';
import type { HandshakeStore } from '../stores/handshake-store.js';
import { callStore } from '../stores/store-call.js';
import { CLOSED, EndedLogons, type Ending, MAX_REFUSALS_OF_A_COPY, REFUSED } from './ended-logons.js';
import { type Logon, logonOf } from './logon.js';
import { passportUser } from './passport-user.js';
import { BASIC } from './schemes.js';
import { asRecord, idOf, nextId, ownerOf, type SessionRecord, VERSION } from './session-record.js';

/** A cookie holds 4,096 bytes. State is put in base64 twice on its way there, and the application needs room too. */
const MAX_COOKIE_STATE_BYTES = 1200;
const DEFAULT_TTL_MS = 36_000_000;
const UNKNOWN_LIBRARY =
  'This session library is not supported, so it counts as no session and each request logs on by itself. ' +
  'Use express-session, cookie-session, koa-session, @fastify/session or @fastify/secure-session';

/** Keeps a logon in a session and finds it there again. */
export class SessionLogons {
  readonly #provider: SecurityProvider;
  readonly #store: HandshakeStore;
  readonly #ended: EndedLogons;
  readonly #log: Log;
  readonly #timeout: number;
  #warned = false;

  constructor(provider: SecurityProvider, store: HandshakeStore, log: Log, timeout: number) {
    this.#provider = provider;
    this.#store = store;
    this.#ended = new EndedLogons(store, timeout);
    this.#log = log;
    this.#timeout = timeout;
  }

  /** State that is changed, expired, foreign or ended is no logon. */
  async resume(session: HttpSession | undefined): Promise<Logon | undefined> {
    if (session?.unsupported && !this.#warned) {
      this.#warned = true;
      this.#log.warn({}, UNKNOWN_LIBRARY);
    }
    const record = asRecord(session?.read());
    if (typeof record?.scheme !== 'string') return undefined;
    const { state, stored, scheme } = record;
    const id = idOf(record);
    if (!session || id === undefined) return undefined;
    if (await this.#ended.find(id)) {
      // A late response has put the cookie back, and whoever has the browser must not see its data.
      if (session.inCookie && (await this.#ended.follow(id)) === undefined)
        await this.#call(() => session.renew({ keepData: false }));
      return undefined;
    }
    const bytes = typeof state === 'string' ? Buffer.from(state, 'base64') : await this.#fetch(stored);
    if (!bytes) return undefined;
    const logon = await this.#import(bytes, scheme);
    const other = logon && passportUser(session, logon.user);
    if (other !== 'another' && other !== 'gone') return logon;
    // A session has one user. Our logon leaves neither of these behind, so Passport's came later.
    logon?.provider.dispose();
    await this.end(session);
    return undefined;
  }

  async #import(bytes: Uint8Array, scheme: string): Promise<Logon | undefined> {
    const context = this.#provider.fork();
    try {
      context.importState(bytes);
      return await logonOf(context, scheme);
    } catch (error) {
      context.dispose();
      this.#log.debug({ err: error }, 'The session must log on again');
      return undefined;
    }
  }

  /**
   * A session that is not yet this user's gets a new id first, so that one planted before the logon is worth
   * nothing after it. One that is theirs got its id at their own logon, and keeps it: their other requests
   * carry it, and this response may never arrive.
   */
  async begin(session: HttpSession, logon: Logon): Promise<void> {
    if (session.readOnly) return;
    const owner = ownerOf(logon.user);
    const value = session.read();
    const before = asRecord(value);
    const other = passportUser(session, logon.user);
    const isTheirs = before?.owner === owner && other !== 'another';
    const current = isTheirs ? await this.#currentId(before) : undefined;
    const id = other === 'gone' ? undefined : current;
    if (before && id !== undefined && (await this.#holdsAlready(session, before, logon))) return;
    const kept = await this.#keep(logon.provider.exportState({ keys: false }), session, owner);
    if (id === undefined) {
      if (before) await this.#closeFor(owner, session, before);
      const keepData = current !== undefined || (value === undefined && other !== 'another');
      await this.#call(() => session.renew({ keepData }));
    } else if (before) await this.#discard(before);
    const { scheme } = logon.user;
    const ttl = this.#longestTtl(id === undefined ? undefined : before);
    const record = { version: VERSION, owner, id: id ?? randomUUID(), scheme, ...kept };
    await this.#call(() => session.write(ttl > DEFAULT_TTL_MS ? { ...record, ttl } : record));
  }

  /** Ends the logon and keeps the data for the same user's next. It creates no session. */
  async end(session: HttpSession | undefined): Promise<void> {
    const before = asRecord(session?.read());
    if (!session || session.readOnly || before?.scheme === undefined) return;
    let id = idOf(before);
    try {
      const ended = await this.#revoke(before, REFUSED);
      if (ended !== undefined) id = nextId(ended);
    } finally {
      await this.#call(() => session.write({ version: VERSION, owner: before.owner, id }));
    }
  }

  /** Ends the logon, and drops the session's id and data with it, even if the handshake store is down. */
  async destroy(session: HttpSession | undefined): Promise<void> {
    const value = session?.read();
    if (!session || session.readOnly || (value ?? session.passport?.()) === undefined) return;
    const before = asRecord(value);
    try {
      if (before) await this.#revoke(before, CLOSED);
    } finally {
      if (before)
        await this.#call(() => session.write({ version: VERSION, owner: before.owner, id: idOf(before) }));
      await this.#call(() => session.renew({ keepData: false }));
    }
  }

  /** Nothing if the session is closed. */
  async #currentId(record: SessionRecord, most?: number): Promise<string | undefined> {
    const id = idOf(record);
    return id === undefined ? randomUUID() : this.#ended.follow(id, most);
  }

  /** The last user may have no room left for a mark. That must neither keep the next out nor spare the logon. */
  async #closeFor(next: string, session: HttpSession, record: SessionRecord): Promise<void> {
    try {
      await this.#revoke(record, CLOSED).catch(() => this.#revoke(record, CLOSED, next));
    } catch (error) {
      await this.#call(() => session.renew({ keepData: false }));
      throw error;
    }
  }

  /** Gives the id that it has marked. The mark takes from the share of `payer`. */
  async #revoke(record: SessionRecord, ending: Ending, payer = record.owner): Promise<string | undefined> {
    const id = await this.#currentId(record, ending === REFUSED ? MAX_REFUSALS_OF_A_COPY : undefined);
    if (id !== undefined) await this.#ended.mark(id, ending, payer, this.#longestTtl(record));
    await this.#discard(record);
    return id;
  }

  /** Some clients log on with each request, which must neither fill the store nor save the session each time. */
  async #holdsAlready(session: HttpSession, record: SessionRecord, { user }: Logon): Promise<boolean> {
    if (user.scheme !== BASIC && record.stored === undefined) return false;
    const live = await this.resume(session);
    const same = live !== undefined && isDeepStrictEqual({ ...live.user }, { ...user });
    live?.provider.dispose();
    return same;
  }

  async #keep(
    state: Uint8Array,
    session: HttpSession,
    owner: string,
  ): Promise<Pick<SessionRecord, 'state' | 'stored'>> {
    if (!session.inCookie || state.length <= MAX_COOKIE_STATE_BYTES)
      return { state: Buffer.from(state).toString('base64') };
    if (!this.#store.read) {
      this.#log.warn({ bytes: state.length }, 'A logon is too large for a cookie: give the session a store');
      return {};
    }
    const stored = randomUUID();
    await this.#call(() => this.#store.put(storeKey(stored), state, this.#ttl(), { owner }));
    return { stored };
  }

  async #discard({ stored }: SessionRecord): Promise<void> {
    if (typeof stored === 'string') await this.#call(() => this.#store.take(storeKey(stored)));
  }

  async #fetch(stored: unknown): Promise<Uint8Array | undefined> {
    return typeof stored === 'string'
      ? this.#call(async () => this.#store.read?.(storeKey(stored)))
      : undefined;
  }

  /** A copy may have been made under a longer `state.ttl`: by another `sso()`, or before a reload. */
  #longestTtl(record: SessionRecord | undefined): number {
    return Math.max(this.#ttl(), DEFAULT_TTL_MS, Number.isSafeInteger(record?.ttl) ? Number(record?.ttl) : 0);
  }

  #ttl(): number {
    const own = Number(this.#provider.getProperty('state.ttl', DEFAULT_TTL_MS));
    return Math.max(own, ...elementTtls(this.#provider));
  }

  #call<T>(call: () => Promise<T>): Promise<T> {
    return callStore('The session store', this.#timeout, call);
  }
}

function storeKey(stored: string): string {
  return `session:${stored}`;
}

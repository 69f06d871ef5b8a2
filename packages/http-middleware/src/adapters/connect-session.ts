import type { IncomingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import type { HttpSession } from '../http-request.js';
import { cookieSession } from './cookie-session.js';
import { KEY, type SessionData, StoredSession, UNSUPPORTED } from './session-data.js';

type Callback = (error?: unknown) => void;

/** The part of the `request.session` of express-session and @fastify/session that is used here. */
interface ConnectSession extends SessionData {
  regenerate(done: Callback): void;
  save(done: Callback): unknown;
}

type Save = ConnectSession['save'];
type GuardedSave = Save & { unguarded?: Save };

interface Holder {
  /** `regenerate` puts a new object on the request, so it is looked up each time. */
  readonly session: ConnectSession;
  readonly sessionID?: string;
  readonly sessionStore?: { get(id: unknown, done: (error: unknown, data?: SessionData) => void): void };
  readonly headers: IncomingHttpHeaders;
}

/** The session of a request of Express, Fastify or node:http. */
export function connectSession(request: object): HttpSession | undefined {
  const holder = request as Holder;
  const { session, sessionStore } = holder;
  if (!session) return undefined;
  if (typeof session !== 'object') return UNSUPPORTED;
  if (typeof sessionStore?.get !== 'function') return cookieSession(request) ?? UNSUPPORTED;
  if (typeof session.regenerate === 'function' && typeof session.save === 'function')
    return storeSession(holder, sessionStore);
  // Outside its cookie's path, @fastify/session gives an empty object.
  return Object.keys(session).length === 0 ? undefined : UNSUPPORTED;
}

function storeSession(holder: Holder, store: NonNullable<Holder['sessionStore']>): HttpSession {
  const loaded = holder.session;
  // A second `sso()` finds the guard of the first in place.
  const save = (loaded.save as GuardedSave).unguarded ?? loaded.save;
  const id = holder.sessionID ?? loaded.sessionId;
  const stored = new StoredSession(
    () =>
      new Promise((resolve, reject) =>
        // Both libraries take ENOENT for "no such session".
        store.get(id, (error, data) =>
          error && (error as NodeJS.ErrnoException).code !== 'ENOENT' ? reject(error) : resolve(data),
        ),
      ),
  );
  const hadRecord = loaded[KEY] !== undefined;
  const regenerate = () => promisify(holder.session.regenerate).call(holder.session);
  if (hadRecord) {
    stored.watchIfLoggingOn(holder.headers);
    guardSave(loaded, save, stored);
  }
  return {
    read: () => holder.session[KEY],
    async write(value) {
      // Saving would bring back the id and the data of a session that was closed while the authority was asked.
      if (hadRecord && holder.session === loaded && (await stored.isGone())) await regenerate();
      if (holder.session === loaded) await stored.catchUp(loaded);
      holder.session[KEY] = value;
      // Saved now and not when the response ends: the client may use the cookie as soon as it has the headers.
      await promisify(holder.session === loaded ? save : holder.session.save).call(holder.session);
      stored.saved(holder.session);
    },
    async renew({ keepData }) {
      // Not a spread: @fastify/session keeps the id under a symbol, which would be copied with the data.
      const data = Object.entries(holder.session).filter(([key]) => key !== 'cookie' && key !== KEY);
      await regenerate();
      if (keepData) Object.assign(holder.session, Object.fromEntries(data));
    },
  };
}

/** A slow request must not save a session that was destroyed meanwhile, nor a logon that has ended. */
function guardSave(session: ConnectSession, save: Save, stored: StoredSession): void {
  async function saveIfAlive(): Promise<void> {
    await stored.catchUp(session);
    if (await stored.refreshLogon(session)) await promisify(save).call(session);
  }
  const guarded = (done?: Callback): unknown => {
    const saving = saveIfAlive();
    saving.then(() => done?.(), done ?? (() => {}));
    // Without a callback, @fastify/session gives a promise.
    return done ? session : saving;
  };
  guarded.unguarded = save;
  Object.defineProperty(session, 'save', { value: guarded, configurable: true, writable: true });
}

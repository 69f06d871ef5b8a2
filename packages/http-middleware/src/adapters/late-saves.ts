import type { IncomingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import { type SessionData, StoredSession } from './session-data.js';

type Callback = (error?: unknown) => void;

/** The part of the `request.session` of express-session and @fastify/session that is used here. */
interface ConnectSession extends SessionData {
  regenerate(done: Callback): void;
  reload?(done: Callback): void;
  save(done: Callback): unknown;
}

type Save = ConnectSession['save'];
type GuardedSave = Save & { unguarded?: Save };

export interface Holder {
  /** `regenerate` puts a new object on the request, so it is looked up each time. */
  readonly session: ConnectSession;
  readonly sessionID?: string;
  readonly sessionStore?: { get(id: unknown, done: (error: unknown, data?: SessionData) => void): void };
  readonly headers: IncomingHttpHeaders;
}

/** What the store holds under the id that the request's session has at present. */
export function storedSessionOf({ session, sessionID, sessionStore }: Holder): StoredSession {
  const id = sessionID ?? session.sessionId;
  return new StoredSession(
    () =>
      new Promise((resolve, reject) =>
        // Both libraries take ENOENT for "no such session".
        sessionStore?.get(id, (error, data) =>
          error && (error as NodeJS.ErrnoException).code !== 'ENOENT' ? reject(error) : resolve(data),
        ),
      ),
  );
}

/** The library's own, whatever guard this or an earlier `sso()` has put in its place. */
export function unguardedSave(session: ConnectSession): Save {
  return (session.save as GuardedSave).unguarded ?? session.save;
}

/** A slow request must not save a session that was destroyed meanwhile, nor a logon that has ended. */
export function guardSaves(holder: Holder, stored: StoredSession, isNew = false): void {
  const { session } = holder;
  const save = unguardedSave(session);
  let inStore = !isNew;
  async function saveIfAlive(): Promise<void> {
    await stored.catchUp(session);
    if (inStore && !(await stored.refreshLogon(session))) return;
    await promisify(save).call(session);
    inStore = true;
  }
  const guarded = (done?: Callback): unknown => {
    const saving = saveIfAlive();
    saving.then(() => done?.(), done ?? (() => {}));
    // Without a callback, @fastify/session gives a promise.
    return done ? session : saving;
  };
  guarded.unguarded = save;
  define(session, 'save', guarded);
  whenReplaced(holder, 'reload', () => guardSaves(holder, stored));
  whenReplaced(holder, 'regenerate', () => guardSaves(holder, storedSessionOf(holder), true));
}

/** Both methods put a new object on the request. `then` runs before their caller goes on. */
function whenReplaced(holder: Holder, name: 'reload' | 'regenerate', then: () => void): void {
  const { session } = holder;
  const method = session[name] as ((...args: unknown[]) => unknown) | undefined;
  if (typeof method !== 'function') return;
  const notice = () => holder.session && holder.session !== session && then();
  define(session, name, (...args: unknown[]) => {
    const done = args.at(-1);
    if (typeof done === 'function') {
      return method.call(session, ...args.slice(0, -1), (...results: unknown[]) => {
        notice();
        done(...results);
      });
    }
    const result = method.apply(session, args);
    return result instanceof Promise ? result.finally(notice) : result;
  });
}

function define(session: ConnectSession, name: string, value: unknown): void {
  Object.defineProperty(session, name, { value, configurable: true, writable: true });
}

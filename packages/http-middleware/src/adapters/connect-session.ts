import { promisify } from 'node:util';
import type { HttpSession } from '../http-request.js';
import { cookieSession } from './cookie-session.js';
import { guardSaves, type Holder, storedSessionOf, unguardedSave } from './late-saves.js';
import { KEY, putRecord, UNSUPPORTED } from './session-data.js';

/** The session of a request of Express, Fastify or node:http. */
export function connectSession(request: object): HttpSession | undefined {
  const holder = request as Holder;
  const { session, sessionStore } = holder;
  if (!session) return undefined;
  if (typeof session !== 'object') return UNSUPPORTED;
  if (typeof sessionStore?.get !== 'function') return cookieSession(request) ?? UNSUPPORTED;
  if (typeof session.regenerate === 'function' && typeof session.save === 'function')
    return storeSession(holder);
  // Outside its cookie's path, @fastify/session gives an empty object.
  return Object.keys(session).length === 0 ? undefined : UNSUPPORTED;
}

function storeSession(holder: Holder): HttpSession {
  const loaded = holder.session;
  const stored = storedSessionOf(holder);
  const hadRecord = loaded[KEY] !== undefined;
  const regenerate = () => promisify(holder.session.regenerate).call(holder.session);
  if (hadRecord) {
    stored.watchIfLoggingOn(holder.headers);
    guardSaves(holder, stored);
  }
  return {
    read: () => holder.session[KEY],
    passport: () => holder.session.passport,
    async write(value) {
      // Saving would bring back the id and the data of a session that was closed while the authority was asked.
      if (hadRecord && holder.session === loaded && (await stored.isGone())) await regenerate();
      if (holder.session === loaded) await stored.catchUp(loaded);
      putRecord(holder.session, value);
      // Saved now and not when the response ends: the client may use the cookie as soon as it has the headers.
      await promisify(unguardedSave(holder.session)).call(holder.session);
      if (hadRecord && holder.session === loaded) stored.saved(loaded);
      else guardSaves(holder, storedSessionOf(holder));
    },
    async renew({ keepData }) {
      // Not a spread: @fastify/session keeps the id under a symbol, which would be copied with the data.
      const data = Object.entries(holder.session).filter(([key]) => key !== 'cookie' && key !== KEY);
      await regenerate();
      if (keepData) Object.assign(holder.session, Object.fromEntries(data));
    },
  };
}

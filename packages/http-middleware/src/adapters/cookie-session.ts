import type { HttpSession } from '../http-request.js';
import { KEY, putRecord, type SessionData } from './session-data.js';

interface Holder {
  session: SessionData;
  readonly sessionOptions?: unknown;
  readonly server?: { readonly createSecureSession?: unknown };
}

/** cookie-session and @fastify/secure-session. They have no id, and save when the response is sent. */
export function cookieSession(request: object): HttpSession | undefined {
  const holder = request as Holder;
  const clear = clearerOf(holder);
  if (!clear) return undefined;
  return {
    inCookie: true,
    read: () => holder.session[KEY],
    passport: () => holder.session.passport,
    async write(value) {
      putRecord(holder.session, value);
    },
    async renew({ keepData }) {
      if (!keepData) clear();
    },
  };
}

function clearerOf({ session, sessionOptions, server }: Holder): (() => void) | undefined {
  const { regenerate } = session;
  if (server?.createSecureSession && typeof regenerate === 'function') return () => regenerate.call(session);
  if (!sessionOptions || !('isPopulated' in session)) return undefined;
  return () => {
    // Applications add `regenerate` and `save` that do nothing, for Passport.
    for (const [key, value] of Object.entries(session)) if (typeof value !== 'function') delete session[key];
  };
}

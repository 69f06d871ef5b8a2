import { sameName } from '@secprov/core';
import type { HttpSession } from '../http-request.js';
import type { HttpUser } from '../http-user.js';

/** In the order in which they are believed: the first that Passport's user has decides. */
const NAMING_FIELDS = ['sid', 'identity', 'username', 'id', 'name'];

/** What Passport's part of a session says, seen from a user of ours. */
export type PassportUser = 'none' | 'same' | 'another' | 'gone';

/** Passport's logout takes `user` away and leaves the rest, if the session's data is kept. */
export function isLoggedOut(part: unknown): boolean {
  return typeof part === 'object' && part !== null && JSON.stringify(part) === '{}';
}

/** An application may pass our user to `req.login()`. What it has Passport keep then names the same account. */
export function passportUser(session: HttpSession, ours: HttpUser): PassportUser {
  const part = session.passport?.();
  if (isLoggedOut(part)) return 'gone';
  const kept = (part as { user?: unknown } | null | undefined)?.user;
  if (kept === undefined) return 'none';
  const fields = NAMING_FIELDS.map((field) => (kept as Record<string, unknown> | null)?.[field]);
  const name = [kept, ...fields].find((each) => typeof each === 'string');
  const names = [ours.sid, ours.identity, ours.name, `${ours.domain}\\${ours.name}`];
  return name !== undefined && names.some((each) => each && sameName(each, name)) ? 'same' : 'another';
}

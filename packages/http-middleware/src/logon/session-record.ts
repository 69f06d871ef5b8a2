import { createHash } from 'node:crypto';
import { type Account, foldName } from '@secprov/core';

export const VERSION = 1;

/** What is kept in the application's session. */
export interface SessionRecord {
  readonly version: typeof VERSION;
  /** Whose data the session holds. It outlasts the logon, so that the next user does not inherit the data. */
  readonly owner: string;
  /** Names the logon through all its renewals, so that one mark ends every copy. See `idOf`. */
  readonly id?: string;
  readonly scheme?: string;
  /** Exported state without keys, in base64. */
  readonly state?: string;
  /** In place of state that is too large for a cookie: where it is in the handshake store. */
  readonly stored?: string;
  /** The longest `state.ttl` that a copy was made under, if that is above the default. */
  readonly ttl?: number;
}

export function asRecord(value: unknown): SessionRecord | undefined {
  const record = value as Partial<SessionRecord> | null | undefined;
  return record?.version === VERSION && typeof record.owner === 'string'
    ? (record as SessionRecord)
    : undefined;
}

/** A record without an id is named by its state. One with neither holds no logon. */
export function idOf({ id, state, stored }: SessionRecord): string | undefined {
  if (typeof id === 'string') return id;
  const unique = state ?? stored;
  return typeof unique === 'string' ? digest(unique) : undefined;
}

/** The id of the logon that follows a refused one. Not random: logons that overlap must agree on it. */
export function nextId(id: string): string {
  return digest(id);
}

export function ownerOf({ domain, name, sid }: Account): string {
  return digest(JSON.stringify([foldName(domain), sid ?? foldName(name)]));
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}

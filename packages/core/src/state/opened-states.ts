import { LRUCache } from 'lru-cache';
import { constantTimeEqual } from '../bytes/constant-time.js';
import { Sid } from '../identity/sid.js';
import type { GroupSets } from './group-sets.js';
import type { OpenedState, StateValue } from './state-codec.js';
import { TAG_BYTES } from './state-seal.js';

/** Some 20,000 usual logons. */
const MAX_BYTES = 64 * 1024 * 1024;
const MAX_ENTRY_BYTES = 64 * 1024;
/** An estimate of the heap that an entry takes. */
const sizeOf = ({ sealed }: Entry) => 2048 + 2 * sealed.length;

interface Entry {
  readonly sealed: Uint8Array;
  readonly state: OpenedState;
  /** Only the key, so that the groups stay within the bound of their own cache. */
  readonly groups: string | undefined;
}

/**
 * A web session brings the same state with every request. This remembers what those exact bytes opened to,
 * and no verdict on it: the provider, the authority and the expiry are checked at each import.
 */
export class OpenedStates {
  readonly #states = new LRUCache<string, Entry>({ maxSize: MAX_BYTES, sizeCalculation: sizeOf });
  readonly #sets: GroupSets;

  constructor(sets: GroupSets) {
    this.#sets = sets;
  }

  /** A copy, so that what one request does to its user never reaches the next. */
  get(sealed: Uint8Array): OpenedState | undefined {
    if (!(sealed instanceof Uint8Array) || sealed.length > MAX_ENTRY_BYTES) return undefined;
    const entry = this.#states.get(tagOf(sealed));
    if (!entry || !constantTimeEqual(entry.sealed, sealed)) return undefined;
    if (entry.groups === undefined) return copyOf(entry.state, undefined);
    const groups = this.#sets.get(entry.groups);
    return groups && copyOf(entry.state, groups);
  }

  /** `state` comes from `copyOfLogon`. */
  keep(sealed: Uint8Array, state: OpenedState): void {
    if (sealed.length > MAX_ENTRY_BYTES) return;
    this.#states.set(tagOf(sealed), {
      sealed: new Uint8Array(sealed),
      state: { ...state, groups: undefined },
      groups: state.groups?.key,
    });
  }
}

/** Nothing for a handshake, which is imported once, or if the provider's part has bytes: they may be keys. */
export function copyOfLogon(state: OpenedState): OpenedState | undefined {
  return state.phase === 'complete' && !hasBytes(state.mechanism) ? copyOf(state, state.groups) : undefined;
}

function tagOf(sealed: Uint8Array): string {
  const bytes = Buffer.from(sealed.buffer, sealed.byteOffset, sealed.length);
  return bytes.toString('latin1', Math.max(0, sealed.length - TAG_BYTES));
}

function hasBytes(value: StateValue): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof Uint8Array || Object.values(value).some(hasBytes);
}

/** The groups and their names are frozen text, and are shared. */
function copyOf(state: OpenedState, groups: OpenedState['groups']): OpenedState {
  return { ...state, mechanism: copy(state.mechanism), person: copy(state.person), groups };
}

/** Of what the codec gives: plain data, bytes, dates and SIDs. */
function copy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (value instanceof Sid) return new Sid(value.identifierAuthority, value.subAuthorities) as T;
  const result = { ...value } as Record<string, unknown>;
  for (const key of Object.keys(result)) {
    if (typeof result[key] === 'object') result[key] = copy(result[key]);
  }
  return result as T;
}

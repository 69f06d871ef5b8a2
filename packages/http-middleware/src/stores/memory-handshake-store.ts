import { type Health, MemoryReplayCache } from '@secprov/core';
import { EntryRing } from './entry-ring.js';
import type { HandshakeStore } from './handshake-store.js';
import { OwnedEntries } from './owned-entries.js';

/** How much a `MemoryHandshakeStore` may hold. */
export interface MemoryHandshakeStoreOptions {
  /** Beyond this, the oldest handshakes are dropped. Default: 16 MiB. */
  readonly maxBytes?: number | undefined;
  /**
   * For logons too large for a cookie. Beyond it, the user who has the most loses one. The marks of ended
   * logons have as much again, apart. Default: `maxBytes` if that is given, or else 32 MiB.
   */
  readonly maxLogonBytes?: number | undefined;
  /** The Kerberos authenticators that are remembered at a time. Default: 5,000,000. */
  readonly maxReplayEntries?: number | undefined;
  /** Milliseconds from any fixed point. Default: `performance.now`. */
  readonly now?: (() => number) | undefined;
}

export const DEFAULT_HANDSHAKE_BYTES = 16 * 1024 * 1024;
export const DEFAULT_LOGON_BYTES = 32 * 1024 * 1024;
/** What has an owner or is to be kept for longer is a logon, which a flood of handshakes must not push out. */
const HANDSHAKE_LIFETIME_MS = 60_000;

/**
 * Keeps unfinished logons in the memory of one process. It has no timer: expired entries go when the store is
 * next used.
 *
 * @example
 * import { sso } from 'secprov/express';
 *
 * const handshakeStore = new MemoryHandshakeStore({ maxBytes: 64 * 1024 * 1024 });
 * const auth = sso({ properties: 'sso.properties', handshakeStore });
 */
export class MemoryHandshakeStore implements HandshakeStore {
  readonly #logons = new OwnedEntries('stored logons', 0);
  readonly #kept = new OwnedEntries('ended logons', 0);
  readonly #now: () => number;
  readonly #replays: MemoryReplayCache;
  #handshakes = new EntryRing(0);
  #handshakeBytes = 0;
  /** The ring of an earlier size, for as long as its challenges can be answered. */
  #retired: { readonly ring: EntryRing; readonly until: number } | undefined;

  constructor({ now = () => performance.now(), ...bounds }: MemoryHandshakeStoreOptions = {}) {
    this.#now = now;
    this.#replays = new MemoryReplayCache({ now });
    this.resize(bounds);
  }

  async put(
    key: string,
    state: Uint8Array,
    ttl: number,
    options?: Parameters<HandshakeStore['put']>[3],
  ): Promise<boolean> {
    if (this.#read(key)) return false;
    const now = this.#now();
    const entry = { state, expires: now + ttl };
    if (options?.keep) {
      if (this.#kept.offer(key, entry, options.owner, now)) return true;
      throw new RangeError('The store has no room for more ended logons of this user');
    }
    const stored =
      !options && ttl <= HANDSHAKE_LIFETIME_MS
        ? this.#handshakes.set(key, entry)
        : this.#logons.push(key, entry, options?.owner ?? '', now);
    if (!stored) throw new RangeError('The entry is larger than the store');
    return true;
  }

  remember(key: string, ttl: number, owner?: string): Promise<boolean> {
    return this.#replays.remember(key, ttl, owner);
  }

  async read(key: string): Promise<Uint8Array | undefined> {
    return this.#read(key);
  }

  async take(key: string): Promise<Uint8Array | undefined> {
    const state = this.#read(key);
    for (const place of this.#places()) place.delete(key);
    return state;
  }

  /** @internal */
  resize({ maxBytes, maxLogonBytes, maxReplayEntries }: Omit<MemoryHandshakeStoreOptions, 'now'>): void {
    const handshakeBytes = maxBytes ?? DEFAULT_HANDSHAKE_BYTES;
    if (!(handshakeBytes > 0)) throw new RangeError('maxBytes must be above 0');
    if (handshakeBytes !== this.#handshakeBytes) {
      const ring = this.#handshakes;
      this.#handshakes = new EntryRing(handshakeBytes);
      if (this.#handshakeBytes > 0) this.#retired = { ring, until: this.#now() + HANDSHAKE_LIFETIME_MS };
      this.#handshakeBytes = handshakeBytes;
    }
    for (const each of [this.#logons, this.#kept])
      each.resize(maxLogonBytes ?? maxBytes ?? DEFAULT_LOGON_BYTES);
    this.#replays.resize(maxReplayEntries);
  }

  /** @internal */
  healthParts(): Health[] {
    const now = this.#now();
    return [this.#replays.health(), this.#logons.health(now), this.#kept.health(now)];
  }

  #read(key: string): Uint8Array | undefined {
    const now = this.#now();
    if (this.#retired && this.#retired.until <= now) this.#retired = undefined;
    return this.#places()
      .map((place) => place.get(key))
      .find((entry) => entry && entry.expires > now)?.state;
  }

  #places(): (EntryRing | OwnedEntries)[] {
    const places = [this.#handshakes, this.#logons, this.#kept];
    return this.#retired ? [...places, this.#retired.ring] : places;
  }
}

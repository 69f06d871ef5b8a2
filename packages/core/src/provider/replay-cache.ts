import { hash, randomBytes } from 'node:crypto';
import { SecurityProviderError } from '../errors.js';
import { FingerprintTable } from './fingerprint-table.js';
import type { Health } from './health.js';
import { OwnerTally } from './owner-tally.js';
import { Room } from './room.js';

/** Remembers what may be used once, for a mechanism that has no challenge, such as Kerberos. */
export interface ReplayCache {
  /**
   * True the first time, and then false for `ttl` milliseconds. Rejects if it cannot promise that.
   * `owner` stands for the user, so that room can be shared fairly.
   */
  remember(key: string, ttl: number, owner?: string): Promise<boolean>;
}

/** The size and the clock of a `MemoryReplayCache`. */
export interface MemoryReplayCacheOptions {
  /** Default: 5,000,000. */
  readonly maxEntries?: number | undefined;
  /** Milliseconds from any fixed point. Default: `performance.now`. */
  readonly now?: (() => number) | undefined;
}

export const DEFAULT_REPLAY_ENTRIES = 5_000_000;
/** Entries are dropped together, in slots of this length. */
const SLOT_MS = 5000;
const MAX_SLOT = 2 ** 32 - 1;

/**
 * The cache of one process. It takes memory as it fills, and drops nothing early. Once it is three quarters
 * full it refuses the owners who hold much of it, and when it is full, everybody.
 *
 * @example
 * const replayCache = new MemoryReplayCache({ maxEntries: 100_000 });
 * const provider = createProvider('sso.properties', { replayCache });
 */
export class MemoryReplayCache implements ReplayCache {
  /** With a secret in each fingerprint, no client can choose keys that collide or crowd a table. */
  readonly #secret = randomBytes(16).toString('base64');
  /** One for each first byte of a fingerprint, so that rebuilding one is a short pause. */
  readonly #tables = new Map<number, FingerprintTable>();
  readonly #room: Room;
  readonly #now: () => number;
  #tally: OwnerTally | undefined;
  #origin: number | undefined;
  #slot = 1;

  constructor({
    maxEntries = DEFAULT_REPLAY_ENTRIES,
    now = () => performance.now(),
  }: MemoryReplayCacheOptions = {}) {
    this.#room = new Room('replay cache', maxEntries);
    this.#now = now;
  }

  async remember(key: string, ttl: number, owner?: string): Promise<boolean> {
    if (Number.isNaN(ttl)) throw new RangeError('The ttl must be a number');
    const now = this.#advance();
    const print = this.#fingerprint(key);
    const [first, high, low] = [print.charCodeAt(0), wordAt(print, 1), wordAt(print, 5)];
    const table = this.#tables.get(first) ?? new FingerprintTable();
    if (table.has(high, low, this.#slot)) return false;

    this.#tally ??= new OwnerTally();
    const holder = owner === undefined ? 0 : wordAt(this.#fingerprint(owner), 0) >>> 16;
    if (!this.#room.admits(owner === undefined ? 0 : this.#tally.heldBy(holder), 1)) {
      this.#room.noteShortage(now);
      const whom = this.#room.admits(0, 1) ? ' for this user, who holds too much of it' : '';
      throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', `The replay cache is full${whom}`);
    }
    const lastSlot = Math.min(Math.max(this.#slotOf(now + ttl), this.#slot), MAX_SLOT);
    table.add(high, low, lastSlot, this.#slot);
    this.#tables.set(first, table);
    this.#tally.add(holder, lastSlot);
    this.#room.used++;
    return true;
  }

  /** Changes `maxEntries`. What the cache holds beyond a lower bound stays until it expires. */
  resize(maxEntries: number = DEFAULT_REPLAY_ENTRIES): void {
    this.#room.capacity = maxEntries;
  }

  /** Use and capacity, in entries. It is `degraded` while full, and for a minute after a refusal. */
  health(): Health {
    return this.#room.health(this.#advance());
  }

  /** Lets go of what has expired, and gives the time. */
  #advance(): number {
    const now = this.#now();
    const slot = this.#slotOf(now);
    if (slot > this.#slot) {
      this.#slot = slot;
      this.#room.used -= this.#tally?.expire(slot) ?? 0;
      if (this.#room.used === 0) this.#tables.clear();
    }
    return now;
  }

  #slotOf(time: number): number {
    const slot = Math.floor(time / SLOT_MS);
    this.#origin ??= slot - 1;
    return slot - this.#origin;
  }

  /** As a string of bytes, which costs less than a Buffer. */
  #fingerprint(text: string): string {
    return hash('sha256', this.#secret + text, 'binary');
  }
}

function wordAt(bytes: string, at: number): number {
  let word = 0;
  for (let index = at; index < at + 4; index++) word = word * 256 + bytes.charCodeAt(index);
  return word;
}

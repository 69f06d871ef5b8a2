import { SecurityProviderError } from '../errors.js';

/** Remembers what may be used once, for a mechanism that has no challenge, such as Kerberos. */
export interface ReplayCache {
  /**
   * True the first time, and then false for `ttl` milliseconds. Rejects if it cannot promise that.
   * `owner` stands for the user, so that room can be shared fairly.
   */
  remember(key: string, ttl: number, owner?: string): Promise<boolean>;
}

export interface MemoryReplayCacheOptions {
  /** Default: 500,000. */
  readonly maxEntries?: number | undefined;
  /** Milliseconds from any fixed point. Default: `performance.now`. */
  readonly now?: (() => number) | undefined;
}

/** Entries are dropped together, in slots of this length. */
const SLOT_MS = 5000;

/** The cache of one process. It drops nothing early: when it is full, it refuses. */
export class MemoryReplayCache implements ReplayCache {
  readonly #keys = new Set<string>();
  /** The keys that expire by the end of each slot. */
  readonly #slots = new Map<number, string[]>();
  readonly #maxEntries: number;
  readonly #now: () => number;
  #swept = Number.NEGATIVE_INFINITY;

  constructor({ maxEntries = 500_000, now = () => performance.now() }: MemoryReplayCacheOptions = {}) {
    this.#maxEntries = maxEntries;
    this.#now = now;
  }

  async remember(key: string, ttl: number): Promise<boolean> {
    const now = this.#now();
    this.#sweep(Math.floor(now / SLOT_MS));
    if (this.#keys.has(key)) return false;
    if (this.#keys.size >= this.#maxEntries) {
      throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'The replay cache is full');
    }
    const slot = Math.floor((now + ttl) / SLOT_MS);
    const keys = this.#slots.get(slot) ?? [];
    keys.push(key);
    this.#slots.set(slot, keys);
    this.#keys.add(key);
    return true;
  }

  #sweep(current: number): void {
    if (current === this.#swept) return;
    this.#swept = current;
    for (const [slot, keys] of this.#slots) {
      if (slot >= current) continue;
      for (const key of keys) this.#keys.delete(key);
      this.#slots.delete(slot);
    }
  }
}

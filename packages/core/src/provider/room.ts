import type { Health } from './health.js';

/** Up to this part of the room, nobody is asked how much they hold. */
const OPEN_PART = 0.75;
/** In the rest, one owner may hold this part of what is free, so that it takes very many to use it up. */
const SHARE_OF_FREE = 1 / 16;
/** Longer than the usual time between two health checks. */
const SHORTAGE_SHOWN_MS = 60_000;

/** The accounts of a bounded store: what is in use, who may have more, and whether anybody went short. */
export class Room {
  used = 0;
  readonly #name: string;
  #capacity = 0;
  #shortages = 0;
  #lastShortage = Number.NEGATIVE_INFINITY;

  constructor(name: string, capacity: number) {
    this.#name = name;
    this.capacity = capacity;
  }

  get capacity(): number {
    return this.#capacity;
  }

  set capacity(capacity: number) {
    if (!(capacity >= 0)) throw new RangeError(`The bound of the ${this.#name} must be 0 or more`);
    this.#capacity = capacity;
  }

  /** Whether an owner who has `held` may add `size`. */
  admits(held: number, size: number): boolean {
    const free = this.#capacity - this.used;
    return size <= free && (this.used < OPEN_PART * this.#capacity || held <= free * SHARE_OF_FREE);
  }

  /** An entry was refused, or dropped before its time. */
  noteShortage(now: number): void {
    this.#shortages++;
    this.#lastShortage = now;
  }

  health(now: number): Health {
    const name = this.#name;
    const usage = { used: this.used, capacity: this.#capacity, shortages: this.#shortages };
    if (this.used < this.#capacity && now - this.#lastShortage >= SHORTAGE_SHOWN_MS) {
      return { name, status: 'up', durationMs: 0, usage };
    }
    const error = { code: 'STATUS_AUTHORITY_UNAVAILABLE', message: `Too little room: ${name}` } as const;
    return { name, status: 'degraded', durationMs: 0, usage, error };
  }
}

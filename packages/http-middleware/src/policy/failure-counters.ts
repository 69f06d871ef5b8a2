import { createHmac, randomBytes } from 'node:crypto';
import type { TypedName } from './typed-name.js';

const MAX_COUNTERS = 100_000;
const SHARED_COUNTERS = 2 ** 15;
const MAX_SPELLINGS = 8;
const SWEEP_MS = 1000;

/** The attempts under one spelling of a name. */
export interface Tally {
  readonly spelling: string | undefined;
  readonly domain: string | undefined;
  failures: number;
  running: readonly Promise<unknown>[];
}

export interface Counter {
  readonly key: string;
  resets: number;
  tallies: readonly Tally[];
}

/**
 * Counters in bounded memory. None is dropped before its time, or a flood of names would buy new guesses:
 * when there is no room, new keys share counters.
 */
export class FailureCounters {
  readonly #counters = new Map<string, Counter>();
  readonly #salt = randomBytes(16);
  readonly #now: () => number;
  #nextSweep = 0;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** It is kept only by `tally`, so a request that is refused takes no room. `reserved` has room that a flood cannot take. */
  get(key: string, reserved = false): Counter {
    const own = this.#live(key);
    if (own) return own;
    if (this.#counters.size >= MAX_COUNTERS) this.#sweep();
    if (reserved && this.#counters.size < 2 * MAX_COUNTERS) return { key, resets: 0, tallies: [] };
    const hash = createHmac('sha256', this.#salt).update(key).digest();
    const shared = `shared ${hash.readUInt32BE() % SHARED_COUNTERS}`;
    const full = this.#counters.size >= MAX_COUNTERS;
    return this.#live(shared) ?? { key: full ? shared : key, resets: 0, tallies: [] };
  }

  /** Spellings beyond the first few, and attempts with no `name`, share a tally that stands for any domain. */
  tally(counter: Counter, name?: TypedName): Tally {
    const kept = this.#counters.get(counter.key) ?? counter;
    this.#counters.set(kept.key, kept);
    const find = (spelling: string | undefined) => kept.tallies.find((each) => each.spelling === spelling);
    const own = kept.tallies.length < MAX_SPELLINGS || find(name?.spelling) ? name : undefined;
    const found = find(own?.spelling);
    if (found) return found;
    const tally = { spelling: own?.spelling, domain: own?.domain, failures: 0, running: [] };
    kept.tallies = [...kept.tallies, tally];
    return tally;
  }

  /** Adds a failure to a tally that is running. The first one starts the window. */
  fail({ key }: Counter, tally: Tally, window: number): void {
    const counter = this.#live(key);
    if (counter?.tallies.every(({ failures }) => failures === 0)) counter.resets = this.#now() + window;
    tally.failures++;
  }

  /** Frees a counter that holds nothing. */
  release({ key }: Counter): void {
    this.#live(key);
  }

  #live(key: string): Counter | undefined {
    const counter = this.#counters.get(key);
    if (!counter) return undefined;
    if (counter.resets <= this.#now()) for (const tally of counter.tallies) tally.failures = 0;
    if (!counter.tallies.every(isInUse)) counter.tallies = counter.tallies.filter(isInUse);
    if (counter.tallies.length > 0) return counter;
    this.#counters.delete(key);
    return undefined;
  }

  #sweep(): void {
    const now = this.#now();
    if (now < this.#nextSweep) return;
    this.#nextSweep = now + SWEEP_MS;
    for (const { key, resets } of this.#counters.values()) if (resets <= now) this.#live(key);
  }
}

function isInUse({ failures, running }: Tally): boolean {
  return failures > 0 || running.length > 0;
}

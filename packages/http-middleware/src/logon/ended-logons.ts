import type { HandshakeStore } from '../stores/handshake-store.js';
import { MemoryHandshakeStore } from '../stores/memory-handshake-store.js';
import { callStore } from '../stores/store-call.js';
import { nextId } from './session-record.js';

/** After a refusal the session stays its user's. Logout and a change of user close it for good. */
export const REFUSED = 0;
export const CLOSED = 1;
export type Ending = typeof REFUSED | typeof CLOSED;

/** For a renewal that was under way at the end, and for clocks that differ. */
const MARGIN_MS = 300_000;
const MAX_REFUSALS_FOLLOWED = 16;
/** Fewer, or the refusals of one page's requests would take the session beyond the reach of their own cookie. */
export const MAX_REFUSALS_OF_A_COPY = 8;

/**
 * Marks of logons that have ended. Removing a record is not enough: a request in flight, or a cookie, holds a
 * copy and can put it back.
 */
export class EndedLogons {
  readonly #store: HandshakeStore;
  readonly #timeout: number;

  constructor(store: HandshakeStore, timeout: number) {
    this.#store = store.read ? store : new MemoryHandshakeStore();
    this.#timeout = timeout;
  }

  /** `ttl` is how long a copy of the logon could open. */
  async mark(id: string, ending: Ending, owner: string, ttl: number): Promise<void> {
    const put = () =>
      this.#store.put(keyOf(id), Uint8Array.of(ending), ttl + MARGIN_MS, { owner, keep: true });
    await callStore('The handshake store', this.#timeout, put);
  }

  /** Each request of a session asks, so the memory store is spared the deadline's timer. */
  find(id: string): Promise<Uint8Array | undefined> {
    const store = this.#store;
    if (store instanceof MemoryHandshakeStore) return store.read(keyOf(id));
    return callStore('The handshake store', this.#timeout, async () => store.read?.(keyOf(id)));
  }

  /** The id that a session has reached, given that of any copy of it. Nothing if it is closed. */
  async follow(first: string, most = MAX_REFUSALS_FOLLOWED): Promise<string | undefined> {
    for (let id = first, refusals = 0; refusals < most; id = nextId(id), refusals++) {
      const mark = await this.find(id);
      if (!mark) return id;
      if (mark[0] !== REFUSED) break;
    }
    return undefined;
  }
}

function keyOf(id: string): string {
  return `ended:${id}`;
}

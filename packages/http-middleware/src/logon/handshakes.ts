import { randomUUID } from 'node:crypto';
import {
  type ForkOptions,
  type ReplayCache,
  type SecurityProvider,
  SecurityProviderError,
  type TokenPlace,
} from '@secprov/core';
import type { HandshakeStore } from '../stores/handshake-store.js';
import { callStore } from '../stores/store-call.js';
import type { Trail } from './trail.js';

const LIFETIME_MS = 60_000;
const MAX_ID_COLLISIONS = 4;
const ON_CONNECTION = 'connection:';
const STORE = 'The handshake store';

export type HandshakeStep =
  | { readonly complete: false; readonly token: Uint8Array }
  | { readonly complete: true; readonly token: Uint8Array | undefined; readonly context: SecurityProvider };

/** The token loop, spread over requests. Each challenge can be answered once. */
export class Handshakes {
  readonly #provider: SecurityProvider;
  readonly #store: HandshakeStore;
  readonly #timeout: number;
  readonly #replayCache: ReplayCache;
  /** The key of the handshake last challenged on a connection, for a next token that carries no id. */
  readonly #lastKeys = new WeakMap<object, string>();

  constructor(provider: SecurityProvider, store: HandshakeStore, timeout: number) {
    this.#provider = provider;
    this.#store = store;
    this.#timeout = timeout;
    this.#replayCache = {
      remember: (key, ttl, owner) =>
        callStore(
          STORE,
          timeout,
          () => store.remember?.(key, ttl, owner) ?? store.put(`replay:${key}`, Uint8Array.of(1), ttl),
        ),
    };
  }

  /** A token that an earlier `sso()` has taken from this same request is checked again in full, and is no replay. */
  async accept(
    token: Uint8Array,
    connection: object,
    options: ForkOptions,
    trail?: Trail,
  ): Promise<HandshakeStep> {
    const state = trail?.state ?? (await this.#takeState(token, connection));
    if (trail) trail.state = state;
    const replayCache = trail ? this.#replayCacheOn(trail) : this.#replayCache;
    for (let attempt = 0; attempt < MAX_ID_COLLISIONS; attempt++) {
      // Not a spread, which would cost a hidden class for each handshake of a flood.
      const context = this.#provider.fork(Object.assign({}, options, { replayCache }));
      let complete = false;
      try {
        if (state) context.importState(state);
        const answer = await context.acceptSecContext(token);
        complete = context.isComplete();
        if (complete) return { complete, token: answer, context };
        if (!answer?.length) {
          throw new SecurityProviderError(
            'STATUS_INVALID_TOKEN',
            'The token led to no logon and no challenge',
          );
        }
        if (await this.#putState(context, connection)) return { complete, token: answer };
      } finally {
        if (!complete) context.dispose();
      }
    }
    throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', `${STORE} had no free handshake id`);
  }

  #replayCacheOn(trail: Trail): ReplayCache {
    return {
      remember: async (key, ...rest) => {
        const notedIn = trail.noted?.get(key);
        if (notedIn === this.#store) return true;
        if (!(await this.#replayCache.remember(key, ...rest)))
          return notedIn !== undefined && this.#shares(notedIn);
        trail.noted = (trail.noted ?? new Map()).set(key, this.#store);
        return true;
      },
    };
  }

  /** Two store objects may be one Redis, in which a key that this request has just noted looks like a replay. */
  #shares(other: HandshakeStore): Promise<boolean> {
    const key = `probe:${randomUUID()}`;
    return callStore(STORE, this.#timeout, async () => {
      await other.put(key, Uint8Array.of(1), LIFETIME_MS);
      return Boolean(await this.#store.take(key));
    });
  }

  /** The state that `token` goes on from, or nothing if it opens a handshake. */
  async #takeState(token: Uint8Array, connection: object): Promise<Uint8Array | undefined> {
    const place = this.#place(token);
    if (place?.first) return undefined;
    const lastKey = this.#lastKeys.get(connection);
    // A handshake that has an id is another client's, which shares this connection through a proxy.
    if (place?.mayOpen && !lastKey?.startsWith(ON_CONNECTION)) return undefined;
    const key = place?.handshakeId === undefined ? lastKey : keyOf(place.handshakeId);
    if (key === lastKey) this.#lastKeys.delete(connection);
    const state = key && (await callStore(STORE, this.#timeout, () => this.#store.take(key)));
    if (state) return state;
    // A provider that cannot place tokens must itself refuse one that opens nothing.
    if (!place || place.mayOpen) return undefined;
    throw new SecurityProviderError(
      'STATUS_INVALID_STATE',
      'No challenge waits for this token: it was answered already, has expired, or came from another process',
    );
  }

  async #putState(context: SecurityProvider, connection: object): Promise<boolean> {
    const id = context.getHandshakeId?.();
    const key = id === undefined ? `${ON_CONNECTION}${randomUUID()}` : keyOf(id);
    const state = context.exportState();
    const stored = await callStore(STORE, this.#timeout, () => this.#store.put(key, state, LIFETIME_MS));
    if (stored) this.#lastKeys.set(connection, key);
    return stored;
  }

  #place(token: Uint8Array): TokenPlace | undefined {
    try {
      return this.#provider.placeToken?.(token);
    } catch (cause) {
      throw SecurityProviderError.from(cause, 'STATUS_INVALID_TOKEN', 'The token is malformed');
    }
  }
}

/** The prefix keeps an id, which the client chooses, from naming a handshake that is tied to a connection. */
function keyOf(handshakeId: string): string {
  return `id:${handshakeId}`;
}

import { createRequire } from 'node:module';
import { ConfigurationError, withDeadline } from '@secprov/core';
import type { HandshakeStore } from './handshake-store.js';

/** The part of the `redis` package's client that is used here. */
interface RedisClient {
  readonly isOpen: boolean;
  on(event: 'error', listener: (error: unknown) => void): unknown;
  connect(): Promise<unknown>;
  sendCommand(words: string[]): Promise<unknown>;
  destroy(): void;
}

interface Connection {
  readonly client: RedisClient;
  readonly ready: Promise<unknown>;
  end(): void;
}

/** What a `RedisHandshakeStore` takes besides the URL. */
export interface RedisHandshakeStoreOptions {
  /** Put before each key. Default: `secprov:`. */
  readonly prefix?: string | undefined;
}

const DEADLINE_MS = 3000;
const MAX_QUEUED = 10_000;

/**
 * Keeps unfinished logons in Redis, for an app that runs as several processes. It needs the `redis` package,
 * and a server of version 6.2 or later. It connects when a command needs it to, so an outage leaves no timer
 * behind and ends with the next logon.
 *
 * @example
 * import { sso } from 'secprov/express';
 *
 * const handshakeStore = new RedisHandshakeStore('redis://127.0.0.1:6379');
 * const auth = sso({ properties: 'sso.properties', handshakeStore });
 */
export class RedisHandshakeStore implements HandshakeStore {
  readonly #url: string;
  readonly #prefix: string;
  #connection: Connection | undefined;
  #closed = false;

  constructor(url: string, { prefix = 'secprov:' }: RedisHandshakeStoreOptions = {}) {
    this.#url = url;
    this.#prefix = prefix;
    // A missing package or a bad URL shows at start-up.
    createClient(url);
  }

  async put(key: string, state: Uint8Array, ttl: number): Promise<boolean> {
    const value = Buffer.from(state).toString('base64');
    return (await this.#send('SET', key, value, 'NX', 'PX', String(Math.ceil(ttl)))) === 'OK';
  }

  async take(key: string): Promise<Uint8Array | undefined> {
    return bytesOf(await this.#send('GETDEL', key));
  }

  async read(key: string): Promise<Uint8Array | undefined> {
    return bytesOf(await this.#send('GET', key));
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#connection?.end();
  }

  async #send(command: string, key: string, ...words: string[]): Promise<unknown> {
    if (this.#closed) throw new Error('The store is closed');
    if (!this.#connection?.client.isOpen) {
      this.#connection?.end();
      this.#connection = connect(this.#url);
    }
    const { client, ready, end } = this.#connection;
    let silent = true;
    const reply = ready
      .then(() => client.sendCommand([command, this.#prefix + key, ...words]))
      .finally(() => {
        silent = false;
      });
    try {
      return await withDeadline(reply, DEADLINE_MS, 'Redis');
    } finally {
      // A connection that was dropped without a word would otherwise stay in use until TCP gives up.
      if (silent) end();
    }
  }
}

function connect(url: string): Connection {
  const abort = new AbortController();
  const client = createClient(url, abort.signal);
  // Each of these also rejects the commands that it concerns.
  client.on('error', () => {});
  return {
    client,
    ready: client.connect().catch((error: unknown) => {
      // A server that does not know AUTH quotes its arguments, so the error is not kept as a cause.
      throw new Error(`Cannot connect to Redis: ${reasonOf(error).replace(/, with args .*/s, '')}`);
    }),
    end() {
      if (client.isOpen) client.destroy();
      // The client does not end a socket that is still connecting.
      abort.abort();
    },
  };
}

/** A host with several addresses fails with an `AggregateError`, which has no message. */
function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(reasonOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

function createClient(url: string, signal?: AbortSignal): RedisClient {
  let redis: { createClient(options: object): RedisClient };
  try {
    redis = createRequire(import.meta.url)('redis');
  } catch (cause) {
    throw new ConfigurationError([{ key: 'handshake.store', message: 'needs a client: npm install redis' }], {
      cause,
    });
  }
  try {
    return redis.createClient({
      url,
      RESP: 2,
      socket: { reconnectStrategy: false, signal },
      disableOfflineQueue: true,
      commandsQueueMaxLength: MAX_QUEUED,
    });
  } catch {
    // Not kept as a cause: it would show the URL's password.
    throw new ConfigurationError([{ key: 'handshake.store', message: 'is not a valid Redis URL' }]);
  }
}

function bytesOf(reply: unknown): Uint8Array | undefined {
  return typeof reply === 'string' ? Buffer.from(reply, 'base64') : undefined;
}

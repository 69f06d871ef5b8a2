import { SecurityProviderError, WaitQueue } from '@secprov/core';
import { ExtendedRequest } from 'ldapts';
import { type Connection, WHO_AM_I } from './connection.js';

export interface PoolOptions {
  readonly size: number;
  /** Milliseconds to wait for one server. */
  readonly timeout: number;
  readonly now: () => number;
  readonly open: () => Promise<Connection>;
  /** An idle connection turned out to be dead. */
  readonly onStale: () => void;
}

const PROBE_AFTER_MS = 1000;
const PROBE_TIMEOUT_MS = 1000;
const MAX_WAITING = 10_000;
/** Leaves time for the call itself, of the six timeouts that it has in all. */
const TIMEOUTS_IN_QUEUE = 3;
const BUSY = 'Every LDAP connection is busy: see ldap.maxConnections';

/** Lends connections, each to one caller at a time. */
export class Pool {
  readonly #options: PoolOptions;
  readonly #lent = new Set<Connection>();
  readonly #queue: WaitQueue;
  #idle: { readonly connection: Connection; readonly since: number }[] = [];
  #closed = false;

  constructor(options: PoolOptions) {
    this.#options = options;
    this.#queue = new WaitQueue({
      turns: options.size,
      maxWaiting: MAX_WAITING,
      patience: TIMEOUTS_IN_QUEUE * options.timeout,
      messages: { full: BUSY, late: BUSY },
    });
  }

  /** The loan ends with `release`, or when the connection closes. */
  async acquire(): Promise<Connection> {
    const turn = this.#queue.enter();
    if (turn !== undefined) await turn;
    try {
      const connection = (await this.#reuse()) ?? (await this.#open());
      this.#lent.add(connection);
      connection.onClose = () => this.release(connection);
      return connection;
    } catch (error) {
      this.#queue.leave();
      throw error;
    }
  }

  release(connection: Connection): void {
    if (!this.#lent.delete(connection)) return;
    if (connection.isOpen) this.#idle.push({ connection, since: this.#options.now() });
    this.#queue.leave();
  }

  dropIdle(): void {
    for (const { connection } of this.#idle.splice(0)) connection.close();
  }

  close(): void {
    this.#closed = true;
    this.#queue.rejectAll(closedError());
    for (const connection of this.#lent) connection.close();
    this.dropIdle();
  }

  /** A firewall drops an idle connection in silence. Asking first spares a request that cannot be resent. */
  async #reuse(): Promise<Connection | undefined> {
    const { now, timeout, onStale } = this.#options;
    this.#idle = this.#idle.filter(({ connection }) => connection.isOpen);
    const idle = this.#idle.pop();
    if (!idle || now() - idle.since < PROBE_AFTER_MS) return idle?.connection;
    try {
      const probe = new ExtendedRequest({ messageId: 0, oid: WHO_AM_I });
      await idle.connection.send(probe, Math.min(timeout, PROBE_TIMEOUT_MS));
      if (!this.#closed) return idle.connection;
    } catch {
      onStale();
    }
    idle.connection.close();
    return undefined;
  }

  async #open(): Promise<Connection> {
    const connection = this.#closed ? undefined : await this.#options.open();
    if (connection && !this.#closed) return connection;
    connection?.close();
    throw closedError();
  }
}

function closedError(): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_STATE', 'The provider is closed');
}

import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { type Log, SecurityProviderError } from '@secprov/core';
import type { Syntax } from '../rpc/operation.js';
import type { PduSecurity } from '../rpc/pdu.js';
import { RpcConnection } from '../rpc/rpc-connection.js';
import { RpcFailure } from '../rpc/rpc-failure.js';

const KEEP_ALIVE_MS = 30_000;

export function closedError(): SecurityProviderError {
  return new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'The NETLOGON client is closed');
}

/** Owns one client's sockets and waits, so that `close` ends them all. */
export class Transport {
  readonly #connect: (port: number, address: string) => Duplex;
  readonly #log: Log;
  readonly #sockets = new Set<Duplex>();
  readonly #waits = new Set<() => void>();
  readonly #background: boolean;
  #callId = 0;
  #closed = false;

  constructor(connect: (port: number, address: string) => Duplex, log: Log, background = false) {
    this.#background = background;
    this.#connect = connect;
    this.#log = log;
  }

  get closed(): boolean {
    return this.#closed;
  }

  async open(
    address: string,
    port: number,
    syntax: Syntax,
    deadline: number,
    security?: PduSecurity,
  ): Promise<RpcConnection> {
    if (this.#closed) throw closedError();
    let socket: Duplex;
    try {
      socket = this.#connect(port, address);
    } catch (cause) {
      throw new RpcFailure('closed', `cannot connect to port ${port}`, { cause });
    }
    if (socket instanceof Socket) socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS).unref();
    this.#sockets.add(socket);
    socket.once('close', () => this.#sockets.delete(socket));
    // Connections share a key, and each counts its sequence numbers from 0. Call ids, which are signed
    // with the header, are therefore unique across them: no reply can be moved to another connection.
    const connection = new RpcConnection(
      socket,
      this.#log,
      () => {
        this.#callId = (this.#callId % 0xffffffff) + 1;
        return this.#callId;
      },
      this.#background,
    );
    await connection.bind(syntax, deadline, security);
    return connection;
  }

  /** Another, whose connections can be ended by themselves. Ours end it too, until it is closed. */
  branch(): Transport {
    const branch = new Transport(this.#connect, this.#log, this.#background);
    const abort = () => void branch.close();
    this.#waits.add(abort);
    branch.#waits.add(() => this.#waits.delete(abort));
    if (this.#closed) abort();
    return branch;
  }

  /** Waits for `work`, which goes on if the deadline comes first. */
  until<T>(work: Promise<T>, deadline: number, what: string): Promise<T> {
    return new Promise((resolve, reject) => {
      const expire = () => reject(new RpcFailure('timeout', `${what} took too long`));
      const cancel = this.#after(deadline - performance.now(), expire, reject);
      work.finally(cancel).then(resolve, reject);
    });
  }

  sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve, reject) => this.#after(milliseconds, resolve, reject));
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const abort of this.#waits) abort();
    const closing = Array.from(this.#sockets, (socket) => {
      return new Promise((resolve) => socket.once('close', resolve).destroy());
    });
    await Promise.all(closing);
  }

  #after(milliseconds: number, expire: () => void, fail: (error: Error) => void): () => void {
    const cancel = () => {
      clearTimeout(timer);
      this.#waits.delete(abort);
    };
    const abort = () => {
      cancel();
      fail(closedError());
    };
    const timer = setTimeout(
      () => {
        cancel();
        expire();
      },
      Math.max(1, Math.ceil(milliseconds)),
    );
    this.#waits.add(abort);
    if (this.#closed) abort();
    return cancel;
  }
}

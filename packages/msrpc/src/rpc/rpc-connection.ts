import type { Duplex } from 'node:stream';
import type { Log } from '@secprov/core';
import { malformed, NdrReader } from '../ndr/ndr-reader.js';
import { type Binding, decodeBindAck, encodeBind } from './bind.js';
import type { Operation, Reply, Syntax } from './operation.js';
import { decodeHeader, HEADER_SIZE, type PduHeader, type PduSecurity } from './pdu.js';
import { encodeRequest } from './request.js';
import { ResponseAssembler } from './response.js';
import { RpcFailure } from './rpc-failure.js';

interface Exchange {
  callId: number;
  /** Some of the reply has come. */
  heard: boolean;
  receive(pdu: Buffer, header: PduHeader): void;
  fail(failure: RpcFailure): void;
}

/**
 * One connection, bound to one interface, with one call at a time. Deadlines are on the clock of
 * `performance.now()`. Every failure but a fault closes it.
 */
export class RpcConnection {
  readonly #socket: Duplex;
  readonly #log: Log;
  readonly #nextCallId: () => number;
  readonly #background: boolean;
  #binding: Binding | undefined;
  #exchange: Exchange | undefined;
  #failure: RpcFailure | undefined;
  #unread: Buffer = Buffer.alloc(0);
  #opening = true;

  /** In the `background`, not even a call keeps the process alive. */
  constructor(socket: Duplex, log: Log, nextCallId: () => number, background = false) {
    this.#background = background;
    this.#socket = socket;
    this.#log = log;
    this.#nextCallId = nextCallId;
    const lost = (message: string, cause?: Error) =>
      this.#fail(new RpcFailure('closed', message, { cause, executed: this.#exchange?.heard ?? false }));
    socket.on('data', (chunk: Buffer) => this.#receive(chunk));
    socket.on('error', (error) => lost(error.message, error));
    socket.on('end', () => lost('the controller closed the connection'));
    socket.on('close', () => lost('the connection closed'));
  }

  get isOpen(): boolean {
    return this.#failure === undefined;
  }

  get headerSigning(): boolean {
    return this.#binding?.headerSigning ?? false;
  }

  async bind(syntax: Syntax, deadline: number, security?: PduSecurity): Promise<void> {
    const callId = this.#nextCallId();
    this.#binding = await this.#send(
      callId,
      [encodeBind(callId, syntax, security)],
      deadline,
      (pdu, header) => decodeBindAck(pdu, header, syntax, security),
    );
  }

  call<T>({ opnum, stub, decode }: Operation<T>, deadline: number): Promise<Reply<T>> {
    if (!this.#binding || this.#exchange) throw new Error('The connection is unbound or busy');
    const callId = this.#nextCallId();
    const fragments = encodeRequest(this.#binding, { callId, opnum, stub, opening: this.#opening });
    this.#opening = false;
    const assembler = new ResponseAssembler(this.#binding);
    return this.#send(callId, fragments, deadline, (pdu, header) => {
      const output = assembler.add(pdu, header);
      if (!output) return undefined;
      const reader = new NdrReader(output);
      return { value: decode(reader), status: reader.uint32() };
    });
  }

  close(): void {
    this.#fail(new RpcFailure('closed', 'the connection was closed'));
  }

  #send<T>(
    callId: number,
    pdus: readonly Buffer[],
    deadline: number,
    take: (pdu: Buffer, header: PduHeader) => T | undefined,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      // This timer, not the socket, keeps the process alive, so an idle connection does not.
      const timer = setTimeout(
        () => this.#fail(new RpcFailure('timeout', 'no answer in time', { executed: exchange.heard })),
        Math.max(1, Math.ceil(deadline - performance.now())),
      );
      if (this.#background) timer.unref();
      const finish = () => {
        clearTimeout(timer);
        this.#exchange = undefined;
      };
      const exchange: Exchange = {
        callId,
        heard: false,
        receive(pdu, header) {
          const result = take(pdu, header);
          if (result === undefined) return;
          finish();
          resolve(result);
        },
        fail(failure) {
          finish();
          reject(failure);
        },
      };
      this.#exchange = exchange;
      for (const pdu of pdus) {
        this.#log.dump('RPC header sent', pdu.subarray(0, HEADER_SIZE));
        this.#socket.write(pdu);
      }
    });
  }

  #receive(chunk: Buffer): void {
    try {
      this.#unread = this.#unread.length === 0 ? chunk : Buffer.concat([this.#unread, chunk]);
      while (this.#unread.length > 0) {
        const exchange = this.#exchange;
        if (!exchange) throw malformed('data that nothing asked for');
        exchange.heard = true;
        if (this.#unread.length < HEADER_SIZE) return;
        const header = decodeHeader(this.#unread);
        if (this.#unread.length < header.length) return;
        const pdu = this.#unread.subarray(0, header.length);
        this.#unread = this.#unread.subarray(header.length);
        this.#log.dump('RPC header received', pdu.subarray(0, HEADER_SIZE));
        if (header.callId !== exchange.callId) throw malformed('a reply to another call');
        exchange.receive(pdu, header);
      }
    } catch (cause) {
      if (!(cause instanceof RpcFailure)) {
        const message = cause instanceof Error ? cause.message : 'a malformed reply';
        this.#fail(new RpcFailure('corrupt', message, { cause, executed: true }));
      } else if (cause.kind === 'fault' && this.#unread.length === 0) this.#exchange?.fail(cause);
      else this.#fail(cause);
    }
  }

  #fail(failure: RpcFailure): void {
    this.#failure ??= failure;
    this.#socket.destroy();
    this.#exchange?.fail(failure);
  }
}

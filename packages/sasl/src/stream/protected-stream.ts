import { Duplex } from 'node:stream';
import type { SaslClient } from '../sasl-client.js';
import type { SaslServer } from '../sasl-server.js';
import { networkError } from './frame-socket.js';
import { bodyOf, Kind, malformed } from './messages.js';
import type { RecordLayer } from './record-layer.js';

type Callback = (error?: Error | null) => void;

/**
 * Bytes to and from an authenticated peer. It owns the socket and the context, and ends both with itself.
 *
 * @example
 * const greet = (stream: ProtectedStream<SaslServer>) => stream.end(`Hello, ${stream.sasl.account?.name}`);
 */
export class ProtectedStream<Sasl extends SaslClient | SaslServer = SaslClient | SaslServer> extends Duplex {
  /** The exchange that succeeded: `mechanism`, `qop`, `context` and, on a server, `account`. */
  readonly sasl: Sasl;
  readonly #records: RecordLayer;

  constructor(records: RecordLayer, sasl: Sasl) {
    super({ allowHalfOpen: true });
    this.sasl = sasl;
    this.#records = records;
    const { socket } = records.frames;
    socket.on('error', (error) => this.destroy(error));
    socket.on('close', () => {
      // After an orderly close there may be frames still to read, and those tell whether all has come.
      if (!socket.readableEnded) this.destroy(networkError('ECONNRESET', 'The socket was closed'));
    });
  }

  override _read(): void {
    this.#receive().catch((error: Error) => this.destroy(error));
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, callback: Callback): void {
    this.#records.sendData(chunk).then(() => callback(), callback);
  }

  override _writev(writes: { chunk: Buffer }[], callback: Callback): void {
    this.#records.sendData(Buffer.concat(writes.map(({ chunk }) => chunk))).then(() => callback(), callback);
  }

  /** The socket stays open both ways, since not every proxy passes a half-close on. */
  override _final(callback: Callback): void {
    this.#records.send(Kind.END).then(() => callback(), callback);
  }

  override _destroy(error: Error | null, callback: Callback): void {
    this.sasl.dispose();
    this.#records.frames.socket.destroy();
    callback(error);
  }

  async #receive(): Promise<void> {
    const message = await this.#records.receive();
    const last = message.kind === Kind.END;
    const body = bodyOf(message, last ? Kind.END : Kind.DATA);
    if (last !== (body.length === 0)) throw malformed('an end with data, or data without any');
    // Out of the promise, so that what a listener throws is not taken for a fault of the stream.
    process.nextTick(() => this.destroyed || this.push(last ? null : body));
    if (last && (await this.#records.frames.read(0))) throw malformed('a frame after the end');
  }
}

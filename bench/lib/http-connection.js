import { connect } from 'node:net';

/** @typedef {{ status: number, head: string, body: string }} Reply */

/** The least HTTP client that will do: it shares the cores with the server that it measures. */
export class HttpConnection {
  #socket;
  #received = '';
  /** @type {{ resolve(reply: Reply): void, reject(error: Error): void } | undefined} */
  #waiting;

  /** @param {number} port */
  constructor(port) {
    const buffer = Buffer.allocUnsafe(4000);
    /** Reads without a stream. @param {number} length */
    const callback = (length) => {
      this.#receive(buffer.toString('latin1', 0, length));
      return true;
    };
    this.#socket = connect({ port, host: '127.0.0.1', noDelay: true, onread: { buffer, callback } })
      .on('error', (error) => this.#waiting?.reject(error))
      .on('close', () => this.#waiting?.reject(new Error('The server closed the connection')));
  }

  /**
   * @param {string} headers Each with its line end.
   * @returns {Promise<Reply>}
   */
  get(headers = '', path = '/') {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n${headers}\r\n`);
    });
  }

  close() {
    this.#waiting = undefined;
    this.#socket.destroy();
  }

  /** @param {string} text */
  #receive(text) {
    this.#received += text;
    const end = this.#received.indexOf('\r\n\r\n');
    if (end < 0) return;
    const [head, body] = [this.#received.slice(0, end), this.#received.slice(end + 4)];
    const length = /^content-length: (\d+)/im.exec(head)?.[1];
    if (length === undefined) return this.#waiting?.reject(new Error(`A reply has no length: ${head}`));
    if (body.length < Number(length)) return;
    this.#received = '';
    this.#waiting?.resolve({ status: Number(head.slice(9, 12)), head, body });
  }
}

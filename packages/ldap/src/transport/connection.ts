import type { Socket } from 'node:net';
import { SecurityProviderError } from '@secprov/core';
import {
  BerReader,
  BindRequest,
  type Control,
  MessageParser,
  ProtocolOperation,
  type SearchEntry,
  type SearchReference,
  type SearchRequest,
} from 'ldapts';
import { checkReplyShape } from '../codec/reply-shape.js';
import { type Result, Status } from '../codec/results.js';
import { decodeSaslResult, encodeSaslBind } from '../codec/sasl-bind.js';
import type { SealedLayer } from './sealed-layer.js';

/** Any of ldapts's requests. Its `messageId` is filled in when it is sent. */
export type Request = Pick<SearchRequest, 'messageId' | 'protocolOperation' | 'controls' | 'write'>;

export interface Reply extends Result {
  readonly controls: readonly Control[];
  readonly entries: readonly SearchEntry[];
  /** RFC 4511 4.5.3: the URLs of the parts of a search that the server left to others. */
  readonly references: readonly (readonly string[])[];
  /** What the server sent in a SASL bind. */
  readonly token?: Buffer | undefined;
}

interface Call {
  readonly message: Request & { readonly isSasl?: boolean; readonly oid?: string };
  readonly entries: SearchEntry[];
  readonly references: string[][];
  readonly settle: (outcome: Reply | Error) => void;
  bytes: number;
}

export const START_TLS = '1.3.6.1.4.1.1466.20037';
/** RFC 4532. A server that does not know it answers with an error, which shows just as well that it is there. */
export const WHO_AM_I = '1.3.6.1.4.1.4203.1.11.3';
const MAX_REPLY_BYTES = 256 * 1024 * 1024;
const MAX_SASL_REPLY_BYTES = 64 * 1024;
const MAX_MESSAGE_ID = 2 ** 31 - 1;
/** Under the idle limits of Active Directory (15 minutes) and of the usual load balancers (4). */
const IDLE_MS = 180_000;

/** The connection failed. A request that was under way may or may not have been carried out. */
export class ConnectionLost extends SecurityProviderError {
  constructor(server: string, reason: string, cause?: unknown) {
    super('STATUS_AUTHORITY_UNAVAILABLE', `${server}: ${reason}`, { cause });
  }
}

/**
 * One request at a time on one socket, with ldapts as the codec. Its `Client` is not used: that reconnects
 * without StartTLS or the bind, and ends a paged search at an empty page.
 */
export class Connection {
  readonly server: string;
  readonly host: string;
  onClose: () => void = () => {};
  readonly #timeout: number;
  readonly #parser = new MessageParser();
  #socket: Socket;
  #layer: SealedLayer | undefined;
  #chunks: Buffer[] = [];
  #buffered = 0;
  /** How many bytes there must be before it is worth reading them. */
  #needed = 0;
  #messageId = 0;
  #call: Call | undefined;
  #lost: ConnectionLost | undefined;

  constructor(server: string, host: string, socket: Socket, timeout: number) {
    this.server = server;
    this.host = host;
    this.#timeout = timeout;
    this.#socket = this.#attach(socket);
    this.#parser.on('message', (message) => this.#receive(message as SearchEntry & SearchReference));
    // The parser's own error may quote what the server sent.
    this.#parser.on('error', () => this.close('the reply is not LDAP'));
  }

  get isOpen(): boolean {
    return this.#lost === undefined;
  }

  /** Resolves with the server's answer, whatever its result code. Rejects with `ConnectionLost`. */
  send(message: Request, timeout = this.#timeout): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.#lost) throw this.#lost;
      if (this.#call) throw new Error('The connection is in use');
      this.#messageId = (this.#messageId % MAX_MESSAGE_ID) + 1;
      message.messageId = this.#messageId;
      const plain = message.write();
      const bytes = this.#layer ? this.#layer.seal(plain) : plain;
      const timer = setTimeout(() => this.close(`no answer in ${timeout} ms`), timeout);
      const settle = (outcome: Reply | Error) => {
        clearTimeout(timer);
        this.#call = undefined;
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      this.#call = { message, entries: [], references: [], settle, bytes: 0 };
      this.#socket.write(bytes);
    });
  }

  async bind(name: string, password: string, controls: Control[] = []): Promise<Reply> {
    // RFC 4513 5.1.2: with an empty password a server reports success and has checked nothing.
    if (!name || !password)
      throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The password is empty');
    return this.send(new BindRequest({ messageId: 0, dn: name, password, controls }));
  }

  saslBind(mechanism: string, token: Uint8Array): Promise<Reply> {
    const request: Call['message'] = {
      messageId: 0,
      protocolOperation: ProtocolOperation.LDAP_REQ_BIND,
      isSasl: true,
      write: () => encodeSaslBind(request.messageId, mechanism, token),
    };
    return this.send(request);
  }

  /** From here on every byte, in each direction, goes through `layer`. */
  seal(layer: SealedLayer): void {
    this.#checkNothingUnread();
    this.#layer = layer;
  }

  /** Goes on over a layer that `wrap` puts round the socket. */
  async upgrade(wrap: (socket: Socket) => Promise<Socket>): Promise<void> {
    this.#checkNothingUnread();
    this.#socket.removeAllListeners('data').setTimeout(0);
    this.#socket = this.#attach(await wrap(this.#socket));
  }

  close(reason = 'the connection was closed', cause?: unknown): void {
    if (this.#lost) return;
    this.#lost = new ConnectionLost(this.server, reason, cause);
    this.#socket.destroy();
    this.#layer?.dispose();
    this.#call?.settle(this.#lost);
    this.onClose();
  }

  /** Bytes from before a layer must not pass for bytes from inside it. */
  #checkNothingUnread(): void {
    if (this.#buffered > 0) this.close('data came before the security layer');
    if (this.#lost) throw this.#lost;
  }

  /** The socket does not keep the process alive; the timer of a request does. */
  #attach(socket: Socket): Socket {
    return socket
      .on('data', (chunk: Buffer) => this.#unseal(chunk))
      .on('error', (error: NodeJS.ErrnoException) => this.close(error.code ?? error.message, error))
      .on('end', () => this.close('the server closed the connection'))
      .on('close', () => this.close())
      .setTimeout(IDLE_MS, () => this.#call ?? this.close('the connection was idle for too long'))
      .unref();
  }

  #unseal(chunk: Buffer): void {
    try {
      for (const plain of this.#layer ? this.#layer.open(chunk) : [chunk]) this.#read(plain);
    } catch (cause) {
      this.close('a sealed frame was changed, or is too large', cause);
    }
  }

  /** Hands the parser whole messages: on its own it copies all that it holds for each chunk. */
  #read(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) return;
    let unread = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    this.#needed = 0;
    try {
      while (unread.length > 0 && this.isOpen) {
        const call = this.#call;
        const reader = new BerReader(unread);
        if (reader.readSequence(0x30) === null) break;
        const size = reader.offset + reader.length;
        const limit = call?.message.isSasl ? MAX_SASL_REPLY_BYTES : MAX_REPLY_BYTES;
        if (!call || reader.length <= 0 || call.bytes + size > limit) {
          throw new RangeError('The message is unasked for, or too large');
        }
        if (unread.length < size) {
          this.#needed = size;
          break;
        }
        call.bytes += size;
        const message = unread.subarray(0, size);
        checkReplyShape(message);
        if (call.message.isSasl)
          this.#finish(call, { ...decodeSaslResult(this.#messageId, message), controls: [] });
        else this.#parser.read(message, new Map([[String(this.#messageId), call as never]]));
        unread = unread.subarray(size);
      }
    } catch (cause) {
      this.close('the server sent something unexpected', cause);
    }
    this.#chunks = unread.length > 0 ? [unread] : [];
    this.#buffered = unread.length;
  }

  #receive(message: SearchEntry & SearchReference): void {
    const call = this.#call;
    const { protocolOperation: operation, status, errorMessage, controls = [] } = message;
    if (!call || message.messageId !== this.#messageId) this.close('the server gave notice of disconnection');
    else if (operation === ProtocolOperation.LDAP_RES_SEARCH_ENTRY) call.entries.push(message);
    // A reference is never followed: that would send credentials to a host that nobody configured.
    else if (operation === ProtocolOperation.LDAP_RES_SEARCH_REF) call.references.push(message.uris);
    else if (operation !== replyTo(call.message)) this.close('the reply does not fit the request');
    else this.#finish(call, { status, errorMessage, controls });
  }

  #finish(
    { message, settle, entries, references }: Call,
    result: Omit<Reply, 'entries' | 'references'>,
  ): void {
    const { status } = result;
    // To StartTLS, "unavailable" is said of TLS and not of the server (RFC 4511 4.14.2).
    const isDown = status === Status.unavailable && message.oid !== START_TLS;
    if (status === Status.busy || isDown) this.close(`LDAP result ${status}`);
    else settle({ ...result, entries, references });
  }
}

/** RFC 4511 4.2 to 4.12: a result has the next tag, constructed, except that of a search. */
function replyTo({ protocolOperation }: Request): number {
  if (protocolOperation === ProtocolOperation.LDAP_REQ_SEARCH) return ProtocolOperation.LDAP_RES_SEARCH;
  return (protocolOperation + 1) | 0x20;
}

import { connect, type Socket } from 'node:net';
import { SecurityProviderError, withDeadline } from '@secprov/core';

/** Sends one message to a KDC, and gives its answer. */
export type KdcTransport = (request: Uint8Array) => Promise<Uint8Array>;

export const KDC_PORT = 88;
const PREFIX_BYTES = 4;
/** Twice the largest token that Windows can be set to send. */
export const MAX_REPLY_BYTES = 131_072;

/**
 * RFC 4120 7.2.2, with a connection for each message. `timeout` covers the whole exchange, in milliseconds.
 * Every failure is `STATUS_AUTHORITY_UNAVAILABLE`.
 */
export function tcpTransport(
  address: string,
  timeout: number,
  port = KDC_PORT,
  signal?: AbortSignal,
): KdcTransport {
  const kdc = `The KDC at ${address}, port ${port},`;
  return async (request) => {
    const prefix = Buffer.alloc(PREFIX_BYTES);
    prefix.writeUInt32BE(request.length);
    const socket = connect(port, address);
    const abort = () => socket.destroy();
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      socket.write(Buffer.concat([prefix, request]));
      return await withDeadline(readMessage(socket), timeout, kdc);
    } catch (error) {
      const message = `${kdc} gave no reply: ${(error as Error).message}`;
      throw SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', message);
    } finally {
      signal?.removeEventListener('abort', abort);
      socket.destroy();
    }
  };
}

/** Whether a KDC's port is open at an address. */
export function kdcListens(address: string, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host: address, port: KDC_PORT, signal }).unref();
    socket.on('error', () => resolve(false));
    socket.on('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}

async function readMessage(socket: Socket): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let received = 0;
  let length: number | undefined;
  for await (const chunk of socket as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    received += chunk.length;
    if (received < PREFIX_BYTES) continue;
    length ??= Buffer.concat(chunks, PREFIX_BYTES).readUInt32BE();
    if (length > MAX_REPLY_BYTES) throw new Error(`it announces more than ${MAX_REPLY_BYTES} bytes`);
    const end = PREFIX_BYTES + length;
    if (received >= end) return Buffer.concat(chunks, end).subarray(PREFIX_BYTES);
  }
  throw new Error('it closed the connection');
}

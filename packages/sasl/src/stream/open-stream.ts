import type { Duplex } from 'node:stream';
import { ConfigurationError, type SecurityProvider, type WithAnyCredential } from '@secprov/core';
import { SaslClient, type SaslClientOptions } from '../sasl-client.js';
import { SaslServer, type SaslServerOptions } from '../sasl-server.js';
import { FrameSocket, networkError } from './frame-socket.js';
import { MAX_FRAME_LIMIT, MIN_FRAME_LIMIT } from './messages.js';
import { ProtectedStream } from './protected-stream.js';
import type { RecordLayer } from './record-layer.js';
import { runClient, runServer } from './token-loop.js';

/** The limits of a protected stream. */
export interface StreamOptions {
  /** The largest frame that this side takes. The peer is told, and splits its writes. Default: 65,536. */
  readonly maxFrameBytes?: number | undefined;
  /** Milliseconds for the whole handshake. Default: 30,000. */
  readonly handshakeTimeout?: number | undefined;
}

/**
 * Logs on over `socket`, which may still be connecting. On failure the socket is destroyed.
 *
 * @example
 * import { connect } from 'node:net';
 * import { NtlmSecurityProvider, PasswordCredential } from 'secprov';
 *
 * const credential = new PasswordCredential('CORP\\alice', 'a password');
 * const stream = await connectStream(connect(4422, 'app.corp.test'), new NtlmSecurityProvider(), { credential });
 * stream.end('Hello');
 */
export function connectStream(
  socket: Duplex,
  provider: SecurityProvider | undefined,
  options: WithAnyCredential<SaslClientOptions & StreamOptions> = {},
): Promise<ProtectedStream<SaslClient>> {
  return open(socket, options, () => new SaslClient(provider, options), runClient);
}

/**
 * Takes one logon over `socket`. On failure the socket is destroyed, and only the caller learns why.
 *
 * @example
 * import { createServer } from 'node:net';
 * import { pipeline } from 'node:stream/promises';
 * import { createProvider } from 'secprov';
 *
 * const provider = createProvider('sso.properties');
 * createServer((socket) => {
 *   acceptStream(socket, provider)
 *     .then((stream) => pipeline(stream, stream)) // An echo, for those who logged on.
 *     .catch(console.error);
 * }).listen(4422);
 */
export function acceptStream(
  socket: Duplex,
  provider: SecurityProvider,
  options: SaslServerOptions & StreamOptions = {},
): Promise<ProtectedStream<SaslServer>> {
  return open(socket, options, () => new SaslServer(provider, options), runServer);
}

async function open<Sasl extends SaslClient | SaslServer>(
  socket: Duplex,
  { maxFrameBytes = 65_536, handshakeTimeout = 30_000 }: StreamOptions,
  create: () => Sasl,
  run: (frames: FrameSocket, sasl: Sasl, limit: number) => Promise<RecordLayer>,
): Promise<ProtectedStream<Sasl>> {
  const frames = new FrameSocket(socket);
  let sasl: Sasl | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    checkRange('maxFrameBytes', maxFrameBytes, MIN_FRAME_LIMIT, MAX_FRAME_LIMIT);
    checkRange('handshakeTimeout', handshakeTimeout, 1, 2 ** 31 - 1);
    sasl = create();
    const deadline = new Promise<never>((_, reject) => {
      const late = () => reject(networkError('ETIMEDOUT', `The handshake took over ${handshakeTimeout} ms`));
      timer = setTimeout(late, handshakeTimeout);
    });
    return new ProtectedStream(await Promise.race([run(frames, sasl, maxFrameBytes), deadline]), sasl);
  } catch (error) {
    sasl?.dispose();
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function checkRange(key: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new ConfigurationError([{ key, message: `must be an integer from ${least} to ${most}` }]);
}

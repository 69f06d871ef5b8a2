import { randomBytes } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { connect, isIPv6 } from 'node:net';
import { type ControllerInfo, decodePingReply, encodePing } from './ping-messages.js';

// Each ping resolves to `undefined` if it is refused or aborted. Neither keeps the process alive.

const MAX_REPLY_BYTES = 4096;

/** Hard to guess for a forger who cannot see the ping, and a positive INTEGER of exactly four bytes. */
function messageId(): Buffer {
  const id = randomBytes(4);
  id.writeUInt8((id.readUInt8() & 0x3f) | 0x40);
  return id;
}

export function pingOverUdp(
  address: string,
  port: number,
  signal: AbortSignal,
): Promise<ControllerInfo | undefined> {
  return new Promise((resolve) => {
    const id = messageId();
    const socket = createSocket({ type: isIPv6(address) ? 'udp6' : 'udp4' }).unref();
    let open = true;
    const end = (info?: ControllerInfo) => {
      if (open) socket.close();
      open = false;
      resolve(info);
    };
    signal.addEventListener('abort', () => end());
    socket.on('error', () => end());
    socket.on('message', (bytes) => {
      try {
        const info = decodePingReply(bytes.subarray(0, MAX_REPLY_BYTES), id);
        if (info) end(info);
      } catch {
        // The true answer may yet come.
      }
    });
    // A connected socket hears that address alone, and learns of a closed port at once.
    socket.once('connect', () => socket.send(encodePing(id), (error) => error && end()));
    socket.connect(port, address);
  });
}

export function pingOverTcp(
  address: string,
  port: number,
  signal: AbortSignal,
): Promise<ControllerInfo | undefined> {
  return new Promise((resolve) => {
    const id = messageId();
    const socket = connect({ host: address, port }).unref();
    const end = (info?: ControllerInfo) => {
      socket.destroy();
      resolve(info);
    };
    let received = Buffer.alloc(0);
    signal.addEventListener('abort', () => end());
    socket.on('error', () => end()).on('close', () => end());
    socket.on('data', (chunk: Buffer) => {
      received = Buffer.concat([received, chunk]).subarray(0, MAX_REPLY_BYTES);
      try {
        const info = decodePingReply(received, id);
        if (info || received.length === MAX_REPLY_BYTES) end(info);
      } catch {
        end();
      }
    });
    socket.write(encodePing(id));
  });
}

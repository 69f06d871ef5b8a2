import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { parseOffers } from './offers.js';
import { ProxyLogon, type ProxyPeer } from './proxy-logon.js';

const MAX_LEGS = 6;
const MAX_REFUSAL_BYTES = 1024 * 1024;

export interface Channel {
  readonly socket: Socket;
  readonly bindings?: Uint8Array | undefined;
}

/** RFC 9110 9.3.6: a tunnel to `authority` through the proxy that `dial` reaches. */
export async function openTunnel(
  authority: string,
  peer: ProxyPeer | undefined,
  dial: () => Promise<Channel>,
): Promise<Socket> {
  const logon = peer && new ProxyLogon(peer);
  let { socket, bindings } = await dial();
  try {
    await logon?.open(bindings);
    for (let leg = 0; leg < MAX_LEGS; leg++) {
      const response = await ask(socket, authority, logon?.authorization);
      const { statusCode = 0, headers } = response;
      const field = headers['proxy-authenticate'];
      if (statusCode >= 200 && statusCode < 300) {
        await logon?.finish(parseOffers(field));
        return socket;
      }
      if (statusCode !== 407 || !(await logon?.answerField(field, bindings))) {
        throw Object.assign(new Error(`The proxy answered CONNECT with ${statusCode}`), {
          status: statusCode,
        });
      }
      if (await skipBody(socket, response)) continue;
      socket.destroy();
      ({ socket, bindings } = await dial());
      await logon?.open(bindings);
    }
    throw new Error('The handshake with the proxy does not end');
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    logon?.reset();
  }
}

function ask(socket: Socket, path: string, authorization: string | undefined): Promise<IncomingMessage> {
  const headers = { host: path, connection: 'keep-alive', 'proxy-connection': 'keep-alive' };
  return new Promise((resolve, reject) => {
    const outgoing = request({ method: 'CONNECT', path, headers, createConnection: () => socket });
    if (authorization) outgoing.setHeader('proxy-authorization', authorization);
    outgoing.on('error', reject).on('connect', (response, _socket, head) => {
      if (head.length > 0) socket.unshift(head);
      resolve(response);
    });
    outgoing.end();
  });
}

/** Node.js stops parsing after the head of any answer to CONNECT. False: the connection cannot go on. */
async function skipBody(socket: Socket, { headers, httpVersion }: IncomingMessage): Promise<boolean> {
  const options = `${headers.connection} ${headers['proxy-connection']}`;
  // RFC 9112 9.3: HTTP/1.0 closes unless it says otherwise.
  if (/close/i.test(options) || (httpVersion === '1.0' && !/keep-alive/i.test(options))) return false;
  const chunked = /chunked/i.test(headers['transfer-encoding'] ?? '');
  const length = Number(headers['content-length']);
  if (!chunked && !(length > 0)) return length === 0 && socket.writable;
  let size = 0;
  let tail = '\r\n';
  for await (const chunk of socket.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    tail = (tail + chunk.toString('latin1')).slice(-7);
    if (chunked ? tail === '\r\n0\r\n\r\n' : size >= length) return socket.writable;
    if (size > MAX_REFUSAL_BYTES) break;
  }
  return false;
}

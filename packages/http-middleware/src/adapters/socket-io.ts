import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { HttpHeaders } from '../decision.js';
import type { HttpSecurityService } from '../http-security-service.js';
import { setHeaders } from './node-exchange.js';
import { type Caller, divert, takeUpgrade } from './upgrades.js';

export interface SocketIoOptions {
  /** The same as socket.io's `path`. Default: `/socket.io`. */
  readonly path?: string | undefined;
  /** The user must be in one of these, by name or SID. */
  readonly groups?: readonly string[] | undefined;
}

/**
 * On the real server, socket.io takes its requests before any middleware. So it gets a server that never listens,
 * and that hears only what has come through the application to `sso()` and has passed.
 */
export function socketIoServer(
  service: HttpSecurityService,
  server: Server,
  path: string,
  groups: readonly string[],
): Server {
  if (typeof server?.prependListener !== 'function' || typeof server.address !== 'function') {
    throw new TypeError('socketIo needs the HTTP server, such as app.listen() returns');
  }
  if (!/^\/[^/?]/.test(path)) throw new TypeError('socketIo needs a path such as /socket.io');
  const prefix = path.replace(/\/?$/, '/');
  const inner = createServer();

  server.prependListener('request', (request: IncomingMessage, response: ServerResponse) => {
    const { url } = request;
    if (!url?.startsWith(prefix)) return;
    async function handOver(caller: Caller, headers: HttpHeaders): Promise<void> {
      // JSONP: any page can load it as a script, and need not say where it comes from.
      if (new URL(url ?? '', 'http://host').searchParams.has('j')) return void response.writeHead(403).end();
      setHeaders(response, headers);
      if (!inner.emit('request', Object.assign(request, caller, { url }), response))
        response.writeHead(404).end();
    }
    divert(request, { service, groups, handOver });
  });

  server.prependListener('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const { url } = request;
    if (url?.startsWith(prefix)) {
      const accept = (_request: unknown, _socket: unknown, _head: unknown, caller: Caller) =>
        inner.emit('upgrade', Object.assign(request, caller, { url }), socket, head) || socket.destroy();
      takeUpgrade({ service, handler: accept, groups }, server, request, socket, head);
    } else if (server.listenerCount('upgrade') === 1) socket.destroy();
  });

  // As when socket.io has the real server, closing either closes the other.
  server.on('close', () => inner.emit('close'));
  return Object.assign(inner, { close: server.close.bind(server) });
}

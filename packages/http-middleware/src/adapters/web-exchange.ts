import type { IncomingHttpHeaders } from 'node:http';
import type { HttpHeaders, Respond } from '../decision.js';
import type { HttpRequest } from '../http-request.js';
import { peekRequestForm } from '../request/form-body.js';

/** What a server knows beyond the `Request`. */
export interface Connection {
  /** The peer's IP address, or `unix`. */
  readonly address?: string | null | undefined;
  readonly https?: boolean | undefined;
  /** Node's own, where the server shows it. */
  readonly socket?: HttpRequest['socket'] | undefined;
  /** What the framework has made of a body that it has read. */
  readonly parsedBody?: (() => Promise<unknown>) | undefined;
}

/** A shared cache obeys these before `Cache-Control`. */
const FOR_SHARED_CACHES = /(^|-)cdn-cache-control$|^surrogate-control$|^x-accel-expires$/;

export function describeWebRequest(request: Request, connection: Connection): HttpRequest {
  const url = new URL(request.url);
  const headers: IncomingHttpHeaders = { host: url.host, ...Object.fromEntries(request.headers) };
  return {
    method: request.method,
    // Not tidied: a router that reads this text could take `/admin/../public` for a path under `/admin`.
    // A server may have built it from an empty Host, or one with `\`. What is left then is no path, and is not open.
    url: request.url.replace(/^[^/]*\/\/[^/?#\\]+/, ''),
    headers,
    socket: socketOf(connection, url),
    readForm: () => peekRequestForm(request, connection.parsedBody),
  };
}

function socketOf({ address, https, socket }: Connection, url: URL): HttpRequest['socket'] {
  if (socket && !address && https === undefined) return socket;
  const peer = address || socket?.remoteAddress;
  return {
    remoteAddress: peer === 'unix' ? undefined : peer,
    // An open socket with no address counts as a Unix socket, which `http.proxies` may trust.
    destroyed: !peer && (socket?.destroyed ?? true),
    encrypted: https ?? (socket ? socket.encrypted === true : url.protocol === 'https:'),
    getX509Certificate: () => socket?.getX509Certificate?.(),
  };
}

export function responseOf({ status, headers, body }: Respond): Response {
  const lines = Object.entries(headers).flatMap(([name, value]) =>
    [value].flat().map((each) => [name, each]),
  );
  // Without it, some clients close the connection after a HEAD.
  if (status !== 204) lines.push(['Content-Length', String(Buffer.byteLength(body))]);
  return new Response(body === '' ? null : body, { status, headers: lines as [string, string][] });
}

/**
 * The application's response with our headers. It is a copy: the original may be immutable, or be given to the
 * next user too.
 */
export function amended(response: Response, headers: HttpHeaders, setCookie?: string): Response {
  const added = Object.entries(headers);
  // An accepted upgrade cannot be copied, and Bun's is no Response at all.
  if ((added.length === 0 && setCookie === undefined) || !(response?.status >= 200)) return response;
  const all = new Headers(response.headers);
  for (const [name, value] of added) if (!all.has(name)) all.set(name, [value].flat().join(', '));
  if (setCookie !== undefined) {
    all.append('Set-Cookie', setCookie);
    // A cache that kept this response would hand the logon to whoever asks next.
    for (const name of [...all.keys()]) if (FOR_SHARED_CACHES.test(name)) all.delete(name);
    all.set('Cache-Control', 'no-store');
  }
  return new Response(response.body, {
    status: response.status,
    statusText: response.statusText,
    headers: all,
  });
}

import type { IncomingMessage } from 'node:http';
import type { HttpRequest } from '../http-request.js';

const FORMS = {
  Method: /^[\w!#$%&'*+.^`|~-]+$/,
  Uri: /^\//,
  Host: /^[^\s,/\\@]+$/,
  // Traefik says `ws` or `wss` for a WebSocket.
  Proto: /^(http|ws)s?$/i,
} as const;

/**
 * The request that a proxy asks about, or what is wrong with the question. Nothing has a default: a guessed path
 * could be an open one. Of two values, one may be the client's.
 */
export function forwardedRequest(question: IncomingMessage): HttpRequest | { readonly fault: string } {
  const values = (name: string) => question.headersDistinct[`x-forwarded-${name.toLowerCase()}`] ?? [];
  for (const [name, form] of Object.entries(FORMS)) {
    const [value, ...more] = values(name);
    if (!value) return { fault: `The proxy must set X-Forwarded-${name}` };
    if (more.length > 0 || !form.test(value))
      return { fault: `The proxy must set X-Forwarded-${name} to one well-formed value` };
  }
  const proto = /s$/i.test(String(values('Proto'))) ? 'https' : 'http';
  const headers = { ...question.headers, 'x-forwarded-proto': proto };
  // `Upgrade` is for one hop, so a proxy may drop it. Without it, a WebSocket's Origin would go unchecked.
  const isWebSocket = Object.keys(headers).some((name) => name.startsWith('sec-websocket-'));
  return {
    method: String(values('Method')),
    url: String(values('Uri')),
    headers: isWebSocket ? { ...headers, upgrade: 'websocket' } : headers,
    socket: question.socket,
  };
}

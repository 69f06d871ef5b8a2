import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { NtlmSecurityProvider, PasswordCredential } from 'secprov';

/** One request. Without an `agent` it has a connection of its own. */
export async function send(
  url,
  { token, scheme = 'NTLM', authorization, cookie, method, body, agent, headers: extra } = {},
) {
  const headers = { ...extra };
  if (token) headers.authorization = `${scheme} ${Buffer.from(token).toString('base64')}`;
  if (authorization !== undefined) headers.authorization = authorization;
  if (cookie) headers.cookie = cookie;
  const outgoing = request(url, { method, headers, agent: agent ?? false }).end(body);
  const [response] = await once(outgoing, 'response');
  const content = await text(response);
  return {
    status: response.statusCode,
    headers: response.headers,
    offers: response.headersDistinct['www-authenticate'],
    cookie: cookieOf(response.headers),
    reused: outgoing.reusedSocket,
    content,
    user: response.statusCode === 200 && content ? JSON.parse(content) : undefined,
  };
}

/** What a browser would send back. koa-session signs its cookie with a second one. */
export function cookieOf(headers) {
  const pairs = headers['set-cookie']?.map((line) => line.split(';')[0]);
  // @fastify/session clears a stale cookie and then sets it. The last of a name counts.
  return pairs && [...new Map(pairs.map((pair) => [pair.split('=')[0], pair])).values()].join('; ');
}

export function initiator({ name, password }, properties = {}) {
  return new NtlmSecurityProvider(properties, { credential: new PasswordCredential(name, password) });
}

/** Sends the first leg, and returns the last one unsent. */
export async function challenge(url, user, { properties, ...options } = {}) {
  const client = initiator(user, properties);
  const response = await send(url, { ...options, body: undefined, token: await client.initSecContext() });
  const [, token] = response.offers?.[0].split(' ') ?? [];
  if (!token) throw new Error(`The first leg got ${response.status} and no challenge`);
  return { response, token: Buffer.from(await client.initSecContext(Buffer.from(token, 'base64'))) };
}

/** A whole handshake. `patch` may change the last token in place. */
export async function logOn(url, user, { patch, ...options } = {}) {
  const { token } = await challenge(url, user, options);
  patch?.(token);
  return send(url, { ...options, token });
}

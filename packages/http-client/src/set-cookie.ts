import { isIP } from 'node:net';

/** RFC 6265 6.1. */
const MAX_COOKIE_BYTES = 4096;

export interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  readonly path: string;
  readonly secure: boolean;
  readonly expires: number;
  /** The `Set-Cookie` field, with its path written out, so that it means the same at any URL of the host. */
  readonly field: string;
}

/** RFC 6265 5.2 and 5.3. Nothing: `url` may not set this cookie. */
export function parseSetCookie(field: string, url: URL): Cookie | undefined {
  if (field.length > MAX_COOKIE_BYTES) return undefined;
  const [first = '', ...rest] = field.split(';');
  const [name, value] = splitPair(first);
  if (!name || !first.includes('=')) return undefined;
  const attributes = new Map(rest.map(splitPair).map(([key, text]) => [key.toLowerCase(), text]));

  const domain = attributes.get('domain')?.replace(/^\./, '').toLowerCase() ?? '';
  const host = url.hostname;
  if (domain && domain !== host && (isIP(host) || !host.endsWith(`.${domain}`))) return undefined;
  const secure = attributes.has('secure');
  if (secure ? url.protocol !== 'https:' : /^__(?:secure|host)-/i.test(name)) return undefined;

  const given = attributes.get('path');
  const path = given?.startsWith('/') ? given : url.pathname.replace(/\/[^/]*$/, '') || '/';
  // A semicolon in the URL would begin an attribute.
  const written = path === given || path.includes(';') ? field : `${field}; Path=${path}`;
  return { name, value, domain, path, secure, expires: expiryOf(attributes), field: written };
}

export function splitPair(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  return at < 0 ? [text.trim(), ''] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function expiryOf(attributes: ReadonlyMap<string, string>): number {
  const maxAge = attributes.get('max-age') ?? '';
  if (/^-?\d+$/.test(maxAge)) return Date.now() + Number(maxAge) * 1000;
  const date = Date.parse(attributes.get('expires') ?? '');
  return Number.isNaN(date) ? Number.POSITIVE_INFINITY : date;
}

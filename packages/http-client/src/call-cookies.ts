import type { IncomingMessage } from 'node:http';
import { type Cookie, parseSetCookie, splitPair } from './set-cookie.js';

/** RFC 6265 6.1. The number of hosts is bounded by that of redirects. */
const MAX_COOKIES_PER_HOST = 50;

/**
 * The cookies that are set during one call. Each returns only to the host that set it, whatever its `Domain`,
 * so no list of public suffixes is needed. One that has expired stays, to cancel the caller's of that name.
 */
export class CallCookies {
  readonly #hosts = new Map<string, Map<string, Cookie>>();

  /** Notes the cookies of a response that the caller will not see. */
  keep(response: IncomingMessage, url: URL): void {
    for (const cookie of cookiesOf(response, url)) {
      const kept = this.#hosts.get(url.hostname) ?? new Map<string, Cookie>();
      this.#hosts.set(url.hostname, kept);
      const earlier = kept.get(keyOf(cookie));
      if (earlier ? mayGo(earlier, url) : kept.size < MAX_COOKIES_PER_HOST) kept.set(keyOf(cookie), cookie);
    }
  }

  /** RFC 6265 5.4: the `Cookie` field for `url`. A cookie of this call replaces one of its name in `given`. */
  header(url: URL, given: string | undefined): string | undefined {
    const matching = this.#at(url).filter(({ path }) => pathMatches(path, url.pathname));
    if (matching.length === 0) return given;
    const names = new Set(matching.map(({ name }) => name));
    const callers = (given ?? '').split(';').filter((pair) => pair.trim() && !names.has(splitPair(pair)[0]));
    const ours = matching
      .filter(({ expires }) => expires > Date.now())
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => `${name}=${value}`);
    return [...callers.map((pair) => pair.trim()), ...ours].join('; ') || undefined;
  }

  /** The `Set-Cookie` fields to add to the last response. A jar takes them as coming from `url`. */
  unseen(last: IncomingMessage, url: URL): string[] {
    const kept = this.#at(url);
    if (kept.length === 0) return [];
    const replaced = new Set(cookiesOf(last, url).map(keyOf));
    return kept.filter((cookie) => !replaced.has(keyOf(cookie))).map(({ field }) => field);
  }

  #at(url: URL): Cookie[] {
    const kept = this.#hosts.get(url.hostname);
    return kept ? [...kept.values()].filter((cookie) => mayGo(cookie, url)) : [];
  }
}

function cookiesOf({ statusCode, headers }: IncomingMessage, url: URL): Cookie[] {
  // A 407 is the proxy's, which does not speak for the origin.
  if (statusCode === 407) return [];
  return headers['set-cookie']?.flatMap((field) => parseSetCookie(field, url) ?? []) ?? [];
}

function keyOf({ name, domain, path }: Cookie): string {
  return `${name};${domain};${path}`;
}

function mayGo({ secure }: Cookie, url: URL): boolean {
  return !secure || url.protocol === 'https:';
}

/** RFC 6265 5.1.4. */
function pathMatches(path: string, requested: string): boolean {
  return requested === path || requested.startsWith(path.endsWith('/') ? path : `${path}/`);
}

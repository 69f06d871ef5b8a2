import { isDeepStrictEqual } from 'node:util';
import { PropertySet } from '@secprov/core';
import { LRUCache } from 'lru-cache';
import type { Configuration } from '../configuration.js';
import type { HttpRequest } from '../http-request.js';
import type { HttpUser } from '../http-user.js';
import { digestOf } from '../policy/typed-name.js';
import type { Logon } from './logon.js';
import { BASIC, FORM } from './schemes.js';
import { trailOf } from './trail.js';

const MAX_OWN_LOGONS = 50_000;
/** Keys that have no say in whether credentials are accepted. Any other may, also one of a provider that we do not know. */
const NEUTRAL =
  /^(?:(?:http|groups|fallback|handshake|replay|sessions?|log|dns|properties|account|bindings\.cert)\.|excludes$|authority\.timeout$|provider\.classname$)|\.maxconnections$/;
const OF_TOKENS = /(?:^|\.)(?:bindings|spnego|kerberos|ntlmssp|flags)\./;

/** Several `sso()` share one session. This keeps a logon that a laxer one made from counting at a stricter one. */
export class SessionTrust {
  readonly #config: Configuration;
  readonly #differences = new WeakMap<Configuration, readonly string[]>();
  #own: LRUCache<string, true> | undefined;

  constructor(config: Configuration) {
    this.#config = config;
  }

  /** The session's logon, if it counts here. */
  async resume(request: HttpRequest): Promise<Logon | undefined> {
    const logon = await this.#config.sessions.resume(request.session);
    if (!logon) return undefined;
    const doubted = this.#unlike(request, logon.user);
    const trusted =
      this.#takes(logon.user.scheme) &&
      (doubted.length === 0 ||
        this.#own?.get(keyOf(request, logon.user)) ||
        !(await opensAtAny(doubted, request)));
    if (trusted) return logon;
    logon.provider.dispose();
    return undefined;
  }

  /** After a logon that was checked here has been put in the session. */
  note(request: HttpRequest, user: HttpUser): void {
    if (this.#unlike(request, user).length === 0) return;
    this.#own ??= new LRUCache({ max: MAX_OWN_LOGONS });
    this.#own.set(keyOf(request, user), true);
  }

  #takes(scheme: string): boolean {
    const { schemes, settings } = this.#config;
    if (scheme !== FORM) return schemes.accepted.has(scheme.toLowerCase());
    const hasForm = settings['http.parameter.password.name'] !== undefined;
    return hasForm || settings['http.schemes'] === undefined || schemes.names.includes(BASIC);
  }

  /** Those before this one that check a logon of this kind in another way. */
  #unlike(request: HttpRequest, { scheme }: HttpUser): Configuration[] {
    const byPassword = scheme === BASIC || scheme === FORM;
    return (trailOf(request)?.met ?? []).filter((other) => {
      if (other === this.#config) return false;
      const keys = this.#differences.get(other) ?? differences(this.#config, other);
      this.#differences.set(other, keys);
      return keys.some((key) => !(byPassword && OF_TOKENS.test(key)));
    });
  }
}

/** State that another cannot open is not of its making. */
async function opensAtAny(others: readonly Configuration[], { session }: HttpRequest): Promise<boolean> {
  const logons = await Promise.all(others.map(({ sessions }) => sessions.resume(session)));
  for (const logon of logons) logon?.provider.dispose();
  return logons.some(Boolean);
}

function keyOf({ session }: HttpRequest, { domain, name, sid, scheme }: HttpUser): string {
  return digestOf(JSON.stringify([session?.read(), domain, name, sid, scheme]));
}

function differences(ours: Configuration, theirs: Configuration): string[] {
  const [a, b] = [termsOf(ours), termsOf(theirs)];
  const same = (x: unknown, y: unknown) => x === y || (Array.isArray(x) && isDeepStrictEqual(x, y));
  return [...new Set([...a.keys(), ...b.keys()])].filter((key) => !same(a.get(key), b.get(key)));
}

/** All that decides which credentials are accepted. A provider that does not show its properties is like itself alone. */
function termsOf({ provider, settings }: Configuration): Map<string, unknown> {
  const { properties, options } = provider as { properties?: unknown; options?: { authority?: unknown } };
  const terms = new Map<string, unknown>([
    ['provider', properties instanceof PropertySet ? provider.constructor : provider],
    ['authority', options?.authority],
    ['bindings.cert', [settings['bindings.cert.path'], settings['bindings.cert.hash']]],
  ]);
  if (!(properties instanceof PropertySet)) return terms;
  for (const written of properties.keys()) {
    const key = written.toLowerCase().replace(/\.(?:file|encrypted)$/, '');
    if (NEUTRAL.test(key)) continue;
    try {
      const value = properties.get(key);
      terms.set(
        key,
        value instanceof URL || ['number', 'boolean'].includes(typeof value) ? String(value) : value,
      );
    } catch {
      terms.set(key, provider);
    }
  }
  return terms;
}

import { randomBytes } from 'node:crypto';
import {
  PropertySet,
  providerSchema,
  type SealSettings,
  type SecurityProvider,
  StateSeal,
} from '@secprov/core';
import { parse, serialize } from 'cookie';
import { elementsOf } from '../chain-elements.js';
import type { HttpRequest, HttpSession } from '../http-request.js';
import type { HttpSecurityService } from '../http-security-service.js';
import { isWebSocket } from '../request/cross-site.js';
import type { Peer } from '../request/peer.js';

/** The value is this, then the sealed JSON of the session's record in base64url. */
const VERSION = 'v1.';
const PURPOSE = 'logon cookie 1';
/** RFC 6265 6.1. */
const MAX_COOKIE_BYTES = 4096;
const KEY_PROPERTIES = ['state.secret', 'service.password', 'service.acctname'];

/** Gives each request a session in a cookie of our own, where there is no session middleware. */
export class LogonCookies {
  readonly #service: HttpSecurityService;
  readonly #name: string;
  readonly #purpose: string;
  readonly #seals = new WeakMap<SecurityProvider, StateSeal>();
  #warned = false;

  constructor(service: HttpSecurityService, name = 'secprov') {
    this.#service = service;
    this.#name = cookieName(name);
    // Applications may share a key, and a client can rename a cookie.
    this.#purpose = this.#name === cookieName() ? PURPOSE : `${PURPOSE} ${this.#name}`;
  }

  /** To be given to the service as the request's `session`. */
  open(request: HttpRequest): SealedCookie {
    const { provider, proxies } = this.#service.configuration;
    const seal =
      this.#seals.get(provider) ?? new StateSeal(keySettings(provider), randomBytes, this.#purpose);
    this.#seals.set(provider, seal);
    return new SealedCookie(this.#name, seal, request, proxies.peerOf(request), () => this.#noteForeign());
  }

  /** Once, since anybody can send such a cookie. */
  #noteForeign(): void {
    if (this.#warned) return;
    this.#warned = true;
    this.#service.configuration.log.warn(
      { cookieName: this.#name },
      'A logon cookie was changed, or sealed under another key: give every process the same state.secret, and each app on a host its own cookieName',
    );
  }
}

/** Throws for a name that a browser would refuse, or that one of our other cookies has. */
export function cookieName(name = 'secprov'): string {
  if (typeof name === 'string' && /^[a-z][\w-]{0,63}$/i.test(name)) return name;
  throw new TypeError('cookieName must be a letter, then up to 63 letters, digits, - or _');
}

/** The record is sealed whole, though the state in it is sealed already: with another id, it would outlast logout. */
export class SealedCookie implements HttpSession {
  readonly inCookie = true;
  /** @internal The answer to an upgrade takes no cookie, so a logon must not take the place of the last. */
  readonly readOnly: boolean;
  readonly #name: string;
  readonly #seal: StateSeal;
  readonly #peer: Peer;
  readonly #onForeign: () => void;
  #sent: string | undefined;
  #record: unknown;
  #line: string | undefined;

  constructor(name: string, seal: StateSeal, { headers }: HttpRequest, peer: Peer, onForeign: () => void) {
    // A browser takes a prefixed cookie only over HTTPS, and `__Host-` only from this very host, for all its paths.
    const prefix = peer.basePath === '' ? '__Host-' : '__Secure-';
    this.#name = peer.https ? prefix + name : name;
    this.#seal = seal;
    this.#peer = peer;
    this.#onForeign = onForeign;
    this.#sent = headers.cookie === undefined ? undefined : parse(headers.cookie)[this.#name];
    this.readOnly = isWebSocket(headers);
  }

  /** The `Set-Cookie` line that the response must have, if the logon has changed. */
  get setCookie(): string | undefined {
    return this.#line;
  }

  read(): unknown {
    if (this.#sent !== undefined) this.#record = this.#open(this.#sent);
    this.#sent = undefined;
    return this.#record;
  }

  async write(record: object): Promise<void> {
    const sealed = Buffer.from(this.#seal.seal(Buffer.from(JSON.stringify(record))));
    this.#set(record, VERSION + sealed.toString('base64url'));
  }

  /** The cookie has no id, and no data but the record. */
  async renew({ keepData }: { readonly keepData: boolean }): Promise<void> {
    if (!keepData) this.#set(undefined, '');
  }

  #set(record: object | undefined, value: string): void {
    this.#sent = undefined;
    this.#record = record;
    this.#line = serialize(this.#name, value, {
      path: this.#peer.basePath || '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: this.#peer.https,
      maxAge: record ? undefined : 0,
    });
  }

  /** A cookie that was changed, or sealed under another key, is no cookie. */
  #open(value: string): unknown {
    if (!value.startsWith(VERSION) || value.length > MAX_COOKIE_BYTES) return undefined;
    try {
      const plain = this.#seal.open(Buffer.from(value.slice(VERSION.length), 'base64url'));
      return JSON.parse(Buffer.from(plain).toString());
    } catch {
      this.#onForeign();
      return undefined;
    }
  }
}

/** The provider's own, so that the cookie opens wherever its state does. A chain may have them only in an element. */
function keySettings(provider: SecurityProvider): SealSettings {
  const readers = [
    (key: string) => provider.getProperty(key),
    ...elementsOf(provider).map((element) => (key: string) => element.get(key)),
  ];
  const read = readers.find((each) => each('state.secret') ?? each('service.password'));
  return providerSchema.read(
    PropertySet.from(Object.fromEntries(KEY_PROPERTIES.map((key) => [key, read?.(key)]))),
  );
}

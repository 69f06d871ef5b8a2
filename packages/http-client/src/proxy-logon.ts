import { createHash, timingSafeEqual } from 'node:crypto';
import { PasswordCredential } from '@secprov/core';
import { type Credentials, readSecret } from './credentials.js';
import { Logon, type Peer } from './logon.js';
import { offersBasic, parseOffers } from './offers.js';
import type { ProxyOptions } from './options.js';

export interface ProxyPeer extends Peer {
  /** The password that the proxy may have by Basic. */
  readonly basic: PasswordCredential | undefined;
  /** It has asked for Basic, and never for anything better. */
  takesBasic?: boolean;
}

/** Basic shows the password, so the one that is also for servers goes only if the caller says so. */
export function basicFor(proxy: ProxyOptions, forServers: Credentials): PasswordCredential | undefined {
  const own = passwordIn(proxy.credentials);
  if (proxy.basic !== undefined) return proxy.basic === true ? own : undefined;
  if (!own || proxy.mechanisms) return undefined;
  const other = passwordIn(forServers);
  return other && timingSafeEqual(digest(own), digest(other)) ? undefined : own;
}

/** One request's logon to a proxy. Basic has no handshake, and goes with every leg. */
export class ProxyLogon extends Logon {
  readonly #peer: ProxyPeer;
  #basic: boolean;

  constructor(peer: ProxyPeer) {
    super(peer);
    this.#peer = peer;
    this.#basic = peer.takesBasic === true;
  }

  /** The next leg has the password in it. */
  get sendsBasic(): boolean {
    return this.#basic && !this.header;
  }

  /** The value of `Proxy-Authorization` for the next leg. */
  get authorization(): string | undefined {
    const { basic } = this.#peer;
    if (!basic || !this.sendsBasic) return this.header;
    // RFC 7617 2.1.
    return `Basic ${Buffer.from(`${basic.name}:${basic.getPassword()}`).toString('base64')}`;
  }

  /** Prepares the answer to the `Proxy-Authenticate` field of a 407. False: the refusal stands. */
  async answerField(field: string | undefined, channelBindings: Uint8Array | undefined): Promise<boolean> {
    const peer = this.#peer;
    const offers = parseOffers(field);
    if (offers.size > 0 || peer.offers) {
      this.#basic = peer.takesBasic = false;
      return this.answer(offers, channelBindings);
    }
    if (this.#basic || !peer.basic || !offersBasic(field)) return false;
    this.#basic = peer.takesBasic = true;
    return true;
  }
}

function passwordIn(given: Credentials | undefined): PasswordCredential | undefined {
  const secret = given && !('initSecContext' in given) ? readSecret(given) : undefined;
  return secret instanceof PasswordCredential ? secret : undefined;
}

function digest(credential: PasswordCredential): Buffer {
  return createHash('sha256').update(credential.getPassword()).digest();
}

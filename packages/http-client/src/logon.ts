import { type SecurityProvider, SecurityProviderError, withDeadline } from '@secprov/core';
import type { Initiators } from './initiators.js';
import { asksForChallenge, carriesTicket, chooseScheme, type Offers } from './offers.js';

/** A server or a proxy that we may authenticate to. */
export interface Peer {
  readonly initiators: Initiators;
  /** It must answer a ticket with proof of who it is. A proxy need not: Squid sends none, to any method. */
  readonly mutual?: boolean;
  readonly targetName: string;
  readonly deadline: number;
  /** The schemes that it last offered: with these a handshake can open unasked. */
  offers?: Offers | undefined;
  /** The last handshake opened without a ticket, so the next need not wait to be asked. */
  ticketless?: boolean;
}

/** One request's handshake with one peer. It does no I/O. */
export class Logon {
  /** The value of `Authorization` or `Proxy-Authorization` for the next leg. */
  header: string | undefined;
  /** `header` is an attempt to log on, which a wrong password makes count towards a lockout. */
  proves = false;
  readonly #peer: Peer;
  #context: SecurityProvider | undefined;
  #scheme: ReturnType<typeof chooseScheme>;
  #invited = false;
  #challenged = false;
  #ticketSent = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  /** Opens a handshake, if the peer is known to offer a scheme for the provider's tokens. */
  async open(channelBindings: Uint8Array | undefined): Promise<boolean> {
    this.reset();
    const { initiators, targetName, offers, mutual } = this.#peer;
    // A page that needs no logon would ignore a ticket, and must not depend on the KDC.
    const unasked = mutual && !this.#challenged;
    if (!offers?.size || (unasked && !this.#peer.ticketless)) return false;
    // To try again could count twice towards a lockout.
    if (this.#failure && !unasked) throw this.#failure.error;
    const provider = await initiators.choose(offers);
    if (!provider) return false;
    this.#context = provider.fork({ channelBindings, targetName });
    const token = await this.#step(undefined).catch((error: unknown) => {
      this.#peer.ticketless = false;
      if (!unasked) throw error;
      this.#failure = { error };
      return undefined;
    });
    this.#scheme = token && chooseScheme(token, offers);
    this.#peer.ticketless = token !== undefined && !carriesTicket(token);
    if ((!unasked || this.#peer.ticketless) && this.#use(token)) return true;
    this.reset();
    return false;
  }

  /** Prepares the answer to a 401 or 407. False: there is none, and the refusal stands. */
  async answer(offers: Offers, channelBindings: Uint8Array | undefined): Promise<boolean> {
    const challenge = this.#scheme && offers.get(this.#scheme);
    if (this.#context?.isComplete() && this.proves) return false;
    if (challenge) {
      // SPNEGO puts its rejection in a token, on which the provider throws.
      const step = this.#step(challenge);
      return this.#use(await (this.proves ? step.catch(() => undefined) : step));
    }
    if (this.#ticketSent) await this.#endWithoutToken();
    if (this.proves || this.#invited || offers.size === 0) return false;
    this.#peer.offers = new Map([...offers.keys()].map((scheme) => [scheme, undefined]));
    this.#challenged = true;
    const opened = await this.open(channelBindings);
    this.#invited = true;
    return opened;
  }

  /** The peer let the request pass. RFC 4559 5: a last token authenticates the peer, so a bad one throws. */
  async finish(offers: Offers): Promise<void> {
    const token = this.#scheme && offers.get(this.#scheme);
    if (token && this.proves && !this.#context?.isComplete()) await this.#step(token);
    const owed = this.#peer.mutual && this.#ticketSent;
    if (owed && !token) await this.#endWithoutToken();
    if (owed && !this.#context?.isComplete()) {
      throw new SecurityProviderError(
        'STATUS_INVALID_TOKEN',
        `The server did not prove that it is ${this.#peer.targetName}: its final Kerberos token is missing`,
      );
    }
    this.reset();
  }

  reset(): void {
    this.#context?.dispose();
    this.#context = this.#scheme = this.header = undefined;
    this.proves = this.#invited = this.#ticketSent = false;
  }

  /**
   * Tells the provider that the peer has no more to say. One that already has its proof completes (RFC 4178 5).
   * Any other fails, and so drops a ticket that may be for a key which the service no longer has.
   */
  async #endWithoutToken(): Promise<void> {
    if (!this.#context?.isComplete()) await this.#step(undefined).catch(() => undefined);
  }

  async #step(input: Uint8Array | undefined): Promise<Buffer | undefined> {
    const token = await withDeadline(
      this.#context?.initSecContext(input),
      this.#peer.deadline,
      'The provider',
    );
    return token && Buffer.from(token);
  }

  #use(token: Buffer | undefined): boolean {
    if (!token || !this.#scheme) return false;
    this.header = `${this.#scheme} ${token.toString('base64')}`;
    this.#ticketSent ||= carriesTicket(token);
    this.proves = !asksForChallenge(token);
    return true;
  }
}

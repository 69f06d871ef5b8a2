import {
  type FlagName,
  SecurityProviderError,
  type StateValue,
  type TokenPlace,
  type TokenStep,
} from '@secprov/core';
import type { Mechanism } from '@secprov/domain';
import { isKerberosToken, type KerberosInitiator, malformed } from '@secprov/kerberos';
import { type Acceptance, acceptToken, resumed } from './acceptor.js';
import { type Initiation, initiateToken, type Means } from './initiator.js';
import { chooseMechanism, type MechanismName, nothingInCommon } from './mechanisms.js';
import { decodeToken, isNtlm, type NegotiateToken, NegState } from './tokens.js';

/** The mechanisms to negotiate between. */
export interface Offer {
  /** Those that a client may choose. */
  accepts(): readonly MechanismName[];
  /** False for one that may not even initiate, or be resumed from state. */
  allows(name: MechanismName): boolean;
  create(name: MechanismName): Mechanism;
  createInitiator(): KerberosInitiator;
  unsupported(what: string): SecurityProviderError;
  overHttp(): boolean;
  /** A ticket was of no use, and the client is asked for NTLM. */
  onFallback(cause: SecurityProviderError): void;
}

/** The state format, which has a field for each mechanism. */
type Saved = {
  readonly acceptance: Acceptance | undefined;
  readonly initiation: Initiation | undefined;
  readonly ticket: StateValue;
  readonly ntlm: StateValue;
  /** Only a Kerberos initiator has it. */
  readonly client?: StateValue;
};

/** What the format has for NTLM where that has not begun. */
const NO_NTLM = Object.freeze({ step: 'none' });

/** One logon through SPNEGO (RFC 4178), or with a mechanism's bare tokens. The chosen mechanism does the rest. */
export class Negotiator {
  readonly #offer: Offer;
  #acceptance: Acceptance | undefined;
  #initiation: Initiation | undefined;
  #chosen: { readonly name: MechanismName; readonly mechanism: Mechanism } | undefined;

  /** A Kerberos initiator, which takes the place of any chosen mechanism. */
  #client: KerberosInitiator | undefined;

  constructor(offer: Offer) {
    this.#offer = offer;
  }

  /** SASL's GSSAPI (RFC 4752) is Kerberos with no SPNEGO, and its later tokens have no framing at all. */
  async acceptGssapi(token: Uint8Array): Promise<TokenStep> {
    if (!this.#acceptance && !isKerberosToken(token)) throw malformed('GSSAPI takes only Kerberos');
    return this.accept({ form: 'bare', mechanism: 'kerberos', mechToken: token }, false);
  }

  async accept(sent: NegotiateToken, overHttp = this.#offer.overHttp()): Promise<TokenStep> {
    const mechanisms = {
      names: this.#offer.accepts(),
      get: (name: MechanismName) => this.#choose(name),
      overHttp,
      onFallback: this.#offer.onFallback,
    };
    // [MS-KILE] 3.4.5: a skew error ends its context, so the client's next ticket comes to a fresh one.
    if (mechanisms.overHttp || (!this.#acceptance && this.#opens(sent) === 'kerberos')) this.#resume(sent);
    const { token, next, inner } = await acceptToken(this.#acceptance, sent, mechanisms);
    this.#acceptance = next;
    if (next) return { token, complete: false };
    const logon = (await this.#chosen?.mechanism.conclude?.()) ?? inner;
    return { token, complete: true, account: logon?.account, suppliedName: logon?.suppliedName };
  }

  async initiate(token: Uint8Array | undefined, means: Omit<Means, 'ntlm' | 'kerberos'>): Promise<TokenStep> {
    const mechanisms = { ntlm: () => this.#choose('ntlm'), kerberos: () => this.#chooseInitiator() };
    const { next, ...step } = await initiateToken(
      this.#initiation,
      token,
      Object.assign(mechanisms, means),
    ).catch((error) => {
      if (this.#client) means.forgetTicket();
      throw error;
    });
    this.#initiation = next;
    return step;
  }

  /** Throws if the token is for a mechanism or a service that is not ours. */
  placeToken(token: Uint8Array): TokenPlace {
    const sent = decodeToken(token);
    const ours = this.#offer.accepts();
    const later: TokenPlace = { first: false, handshakeId: undefined };
    if (sent.form === 'init' && !chooseMechanism(sent.mechTypes, ours).preferred) return { first: true };
    if (!sent.mechToken) return sent.form === 'init' ? { first: true } : later;
    const name = ownerOf(sent.mechToken);
    if ((sent.form === 'bare' || name === 'ntlm') && !ours.includes(name))
      throw nothingInCommon([name], ours);
    const mechanism = this.#offer.create(name);
    mechanism.checkAddressee?.(sent.mechToken);
    if (sent.form === 'init') return { first: true };
    const place = mechanism.placeToken(sent.mechToken);
    if (sent.form !== 'response' || !place.first) return place;
    return this.#opens(sent) ? { first: false, handshakeId: undefined, mayOpen: true } : later;
  }

  peekName(token: Uint8Array): string | undefined {
    try {
      const { mechToken } = decodeToken(token);
      return mechToken && this.#offer.create(ownerOf(mechToken)).peekName(mechToken);
    } catch {
      return undefined;
    }
  }

  handshakeId(): string | undefined {
    return this.#chosen?.mechanism.handshakeId?.();
  }

  wrap(message: Uint8Array): Uint8Array {
    return this.#protector().wrap(message);
  }

  unwrap(message: Uint8Array): Uint8Array {
    return this.#protector().unwrap(message);
  }

  agreedFlag(name: FlagName): boolean {
    return this.#active()?.agreedFlag(name) ?? false;
  }

  hasSessionKeys(): boolean {
    return this.#active()?.hasSessionKeys() ?? false;
  }

  liveProperties(complete: boolean): Readonly<Record<string, () => unknown>> | undefined {
    return {
      'spnego.mechanism': () => (this.#client ? 'kerberos' : this.#chosen?.name),
      'kerberos.sessionKey': () => undefined,
      ...this.#active()?.liveProperties?.(complete),
    };
  }

  save(keys: boolean): StateValue {
    const of = (name: MechanismName) =>
      this.#chosen?.name === name ? this.#chosen.mechanism.save(keys) : undefined;
    return {
      acceptance: this.#acceptance,
      initiation: this.#initiation,
      ticket: of('kerberos'),
      ntlm: of('ntlm') ?? NO_NTLM,
      ...(this.#client && { client: this.#client.save(keys) }),
    } satisfies Saved;
  }

  restore(saved: StateValue): void {
    const { acceptance, initiation, ticket, ntlm, client } = saved as Saved;
    const hasNtlm = (ntlm as { readonly step: string }).step !== NO_NTLM.step;
    // A provider with the same account and a wider choice seals state that this one can open.
    if ((hasNtlm || acceptance?.mechanism === 'ntlm') && !this.#offer.allows('ntlm')) {
      throw new SecurityProviderError(
        'STATUS_INVALID_STATE',
        'The state comes from NTLM, which spnego.mechanisms leaves out',
      );
    }
    [this.#acceptance, this.#initiation, this.#chosen] = [acceptance, initiation, undefined];
    this.#client = undefined;
    if (client) this.#chooseInitiator().restore(client);
    else if (ticket) this.#choose('kerberos').restore(ticket);
    else if (hasNtlm) this.#choose('ntlm').restore(ntlm);
  }

  wipe(): void {
    this.#active()?.wipe();
  }

  /** The mechanism, if this is its first token in answer to our choice of it. */
  #opens(sent: NegotiateToken): MechanismName | undefined {
    if (sent.form !== 'response' || !sent.mechToken || sent.negState === NegState.REJECT) return undefined;
    const name = ownerOf(sent.mechToken);
    if (!this.#offer.accepts().includes(name)) return undefined;
    if (name === 'kerberos') return isKerberosToken(sent.mechToken) ? name : undefined;
    return this.#offer.create(name).placeToken(sent.mechToken).first ? name : undefined;
  }

  /** Such a token names no handshake. Of what waited on its connection, it takes a mechanism list at the most. */
  #resume(sent: NegotiateToken): void {
    const name = this.#opens(sent);
    if (!name) return;
    this.#chosen?.mechanism.wipe();
    this.#chosen = undefined;
    if (this.#acceptance?.step !== 'tokens' || this.#acceptance.mechanism !== name)
      this.#acceptance = resumed(name);
  }

  #choose(name: MechanismName): Mechanism {
    if (this.#chosen?.name !== name) this.#chosen = { name, mechanism: this.#offer.create(name) };
    return this.#chosen.mechanism;
  }

  #chooseInitiator(): KerberosInitiator {
    this.#chosen = undefined;
    this.#client ??= this.#offer.createInitiator();
    return this.#client;
  }

  #active(): Mechanism | KerberosInitiator | undefined {
    return this.#client ?? this.#chosen?.mechanism;
  }

  #protector(): Mechanism | KerberosInitiator {
    const active = this.#active();
    if (active) return active;
    throw this.#offer.unsupported('protect messages: that was not agreed');
  }
}

/** Every NTLM token begins with a signature. Kerberos is left to refuse what is neither. */
function ownerOf(mechToken: Uint8Array): MechanismName {
  return isNtlm(mechToken) ? 'ntlm' : 'kerberos';
}

import {
  ConfigurationError,
  checkExtendedProtection,
  constantTimeEqual,
  type FlagName,
  NtlmResponse,
  PasswordCredential,
  requirePasswordOrHash,
  SecurityProviderError,
  type StateValue,
  type TokenPlace,
  type TokenStep,
} from '@secprov/core';
import type { Mechanism } from '@secprov/domain';
import {
  handshakeId,
  issueChallenge,
  promisesMic,
  readAnswer,
  requireNtlmV2,
  type Transcript,
} from './handshake/acceptor.js';
import { answerChallenge } from './handshake/initiator.js';
import { PendingResponse } from './handshake/pending-response.js';
import {
  deriveSessionKeys,
  type SessionKeys,
  signAside,
  unwrapMessage,
  wipeSessionKeys,
  wrapMessage,
} from './handshake/session-security.js';
import { decodeAuthenticate } from './messages/authenticate.js';
import { decodeChallenge } from './messages/challenge.js';
import { agree, Flag, has, hasProtection } from './messages/flags.js';
import { MessageType, malformed, messageType } from './messages/framing.js';
import { decodeNegotiate, encodeNegotiate } from './messages/negotiate.js';
import { type NtlmHost, ownNames, serverNames, wantedFlags } from './ntlm-host.js';

/** Exported as it stands, so these names are part of the state format. */
type Handshake =
  | { readonly step: 'none' }
  | { readonly step: 'negotiated'; readonly negotiate: Uint8Array }
  | ({ readonly step: 'challenged' } & Transcript)
  | {
      readonly step: 'done';
      readonly flags: number;
      readonly workstation: string;
      readonly keys: SessionKeys | undefined;
      /** This initiator asked for sealing and the server did not grant it. */
      readonly downgraded?: boolean;
    };

/** One NTLMv2 logon, as acceptor or as initiator. */
export class NtlmMechanism implements Mechanism {
  readonly #lend: () => NtlmHost;
  #lent: NtlmHost | undefined;
  #handshake: Handshake = { step: 'none' };
  /** The client's workstation, while `authenticate` judges its response. */
  #claimedWorkstation: string | undefined;

  /** @param lend Called on first need: a resumed logon has no use for a host. */
  constructor(lend: () => NtlmHost) {
    this.#lend = lend;
  }

  get #host(): NtlmHost {
    this.#lent ??= this.#lend();
    return this.#lent;
  }

  async accept(token: Uint8Array): Promise<TokenStep> {
    if (this.#handshake.step === 'challenged') return this.#acceptAnswer(this.#handshake, token);
    const flags = agree(wantedFlags(this.#host), decodeNegotiate(token).flags);
    const negotiate = new Uint8Array(token);
    const challenge = issueChallenge(
      flags,
      await serverNames(this.#host),
      this.#host.now(),
      this.#host.randomBytes(11),
    );
    this.#host.log().dump('NTLM negotiate message', negotiate);
    this.#host.log().dump('NTLM challenge message', challenge);
    this.#handshake = { step: 'challenged', negotiate, challenge };
    return { token: Buffer.from(challenge), complete: false };
  }

  async initiate(challenge: Uint8Array | undefined): Promise<TokenStep> {
    const credential = requirePasswordOrHash(this.#host.options.credential ?? this.#serviceCredential());
    if (this.#handshake.step !== 'negotiated') {
      if (challenge) throw malformed('the initiator speaks first');
      const negotiate = encodeNegotiate({ flags: wantedFlags(this.#host) });
      this.#handshake = { step: 'negotiated', negotiate };
      return { token: Buffer.from(negotiate), complete: false };
    }
    if (!challenge) throw malformed('the challenge is missing');
    const { negotiate } = this.#handshake;
    const { targetName, channelBindings } = this.#host.options;
    const workstation = ownNames(this.#host).netbiosName;
    const { token, flags, sessionKey } = answerChallenge(negotiate, challenge, {
      credential,
      now: this.#host.now(),
      randomBytes: this.#host.randomBytes,
      targetName,
      channelBindings,
      workstation,
    });
    this.#host.log().dump('NTLM challenge message', challenge);
    const downgraded = has(decodeNegotiate(negotiate).flags, Flag.SEAL) && !has(flags, Flag.SEAL);
    this.#handshake = {
      step: 'done',
      flags,
      workstation,
      keys: deriveSessionKeys(sessionKey, 'client'),
      downgraded,
    };
    return { token, complete: true, suppliedName: credential.name };
  }

  placeToken(token: Uint8Array): TokenPlace {
    if (messageType(token) !== MessageType.AUTHENTICATE && decodeNegotiate(token)) return { first: true };
    return { first: false, handshakeId: handshakeId(requireNtlmV2(decodeAuthenticate(token))) };
  }

  peekName(token: Uint8Array): string | undefined {
    try {
      return new NtlmResponse({ ...decodeAuthenticate(token), challenge: new Uint8Array() }).name;
    } catch {
      return undefined;
    }
  }

  handshakeId(): string | undefined {
    if (this.#handshake.step !== 'challenged') return undefined;
    return handshakeId(decodeChallenge(this.#handshake.challenge).targetInfo);
  }

  /** The keys exist even where signing was not agreed. */
  getMic(mechList: Uint8Array): Uint8Array {
    const { keys, flags } = this.#keys();
    return signAside(keys.send, flags, mechList);
  }

  verifyMic(mechList: Uint8Array, mic: Uint8Array): boolean {
    const { keys, flags } = this.#keys();
    // On a copy, so that a list which is tried in vain uses up no sequence number.
    const right = constantTimeEqual(signAside({ ...keys.receive }, flags, mechList), mic);
    if (right) keys.receive.sequence++;
    return right;
  }

  /**
   * [MS-SPNG] 3.1.5.1: a client whose NTLM has a MIC protects its mechanism list too, if it can sign.
   * Apple's cannot. The MIC covers the flags, so nobody in between can turn signing off.
   */
  expectsMic(token: Uint8Array): boolean {
    return this.agreedFlag('integrity') && promisesMic(requireNtlmV2(decodeAuthenticate(token)));
  }

  wrap(message: Uint8Array): Uint8Array {
    const { keys, flags } = this.#protection();
    return wrapMessage(keys, flags, message);
  }

  unwrap(message: Uint8Array): Uint8Array {
    const { keys, flags } = this.#protection();
    return unwrapMessage(keys, flags, message);
  }

  agreedFlag(name: FlagName): boolean {
    return readFlag(this.#done()?.flags ?? 0, name);
  }

  hasSessionKeys(): boolean {
    return this.#done()?.keys !== undefined && this.agreedFlag('integrity');
  }

  liveProperties(complete: boolean): Readonly<Record<string, () => unknown>> {
    const done = complete ? this.#done() : undefined;
    return {
      'ntlmssp.flags': () => done?.flags ?? wantedFlags(this.#host),
      'ntlmssp.sessionKey': () => done?.keys && Buffer.from(done.keys.sessionKey),
      'ntlmssp.workstation.name': () => done?.workstation ?? this.#claimedWorkstation,
    };
  }

  save(keys: boolean): StateValue {
    const done = this.#done();
    return done && !keys ? { ...done, keys: undefined } : this.#handshake;
  }

  restore(saved: StateValue): void {
    this.#handshake = saved as Handshake;
  }

  wipe(): void {
    const done = this.#done();
    if (done?.keys) wipeSessionKeys(done.keys);
    this.#handshake = done ? { ...done, keys: undefined } : { step: 'none' };
  }

  async #acceptAnswer(transcript: Transcript, token: Uint8Array): Promise<TokenStep> {
    const message = decodeAuthenticate(token);
    this.#host.log().dump('NTLM authenticate message', token, message.secrets);
    const { flags, answer, claims, finish } = readAnswer(transcript, token, message);
    checkExtendedProtection(claims, this.#host.options.channelBindings, this.#host.settings());
    const response = new PendingResponse(answer, finish);
    this.#claimedWorkstation = response.workstation;
    try {
      const account = await this.#host.authenticate(response);
      const keys = deriveSessionKeys(PendingResponse.takeKey(response), 'server');
      this.#handshake = { step: 'done', flags, workstation: response.workstation, keys };
      return { complete: true, account, suppliedName: response.name };
    } finally {
      this.#claimedWorkstation = undefined;
      PendingResponse.wipe(response);
    }
  }

  #serviceCredential(): PasswordCredential {
    const { 'service.acctname': name, 'service.password': password } = this.#host.settings();
    if (name !== undefined && password !== undefined) return new PasswordCredential(name, password);
    const message = 'an initiator needs it with service.password, or the credential option';
    throw new ConfigurationError([this.#host.properties().problem('service.acctname', message)]);
  }

  #done(): (Handshake & { step: 'done' }) | undefined {
    return this.#handshake.step === 'done' ? this.#handshake : undefined;
  }

  #protection(): { keys: SessionKeys; flags: number } {
    const done = this.#done();
    if (!done || !hasProtection(done.flags))
      throw this.#host.unsupported('protect messages: that was not agreed');
    if (done.downgraded)
      throw this.#host.unsupported('encrypt for this server: turn flags.confidentiality off to sign only');
    return this.#keys();
  }

  #keys(): { keys: SessionKeys; flags: number } {
    const done = this.#done();
    if (!done?.keys)
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'This state has no session keys');
    return { keys: done.keys, flags: done.flags };
  }
}

export function readFlag(flags: number, name: FlagName): boolean {
  return name === 'confidentiality' ? has(flags, Flag.SEAL) : hasProtection(flags);
}

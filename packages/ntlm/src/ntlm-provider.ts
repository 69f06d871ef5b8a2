import {
  type Account,
  BaseSecurityProvider,
  ConfigurationError,
  type Credential,
  checkExtendedProtection,
  constantTimeEqual,
  type Domain,
  type FlagName,
  groupOfEveryLogon,
  isDomainPrincipal,
  NtlmResponse,
  neverCarried,
  PasswordCredential,
  type PropertySource,
  SecurityProviderError,
  Sid,
  type StateValue,
  type TokenPlace,
  type TokenStep,
} from '@secprov/core';
import type { Authority } from '@secprov/domain';
import { describeVouched, type VouchedUser } from '@secprov/domain';
import type { LocalAccount } from './authority/local-authority.js';
import { openAuthority, openLocal } from './authority/open-authority.js';
import {
  handshakeId,
  issueChallenge,
  promisesMic,
  readAnswer,
  requireNtlmV2,
  type ServerNames,
  type Transcript,
  targetInfo,
} from './handshake/acceptor.js';
import { answerChallenge, type Client, computeResponse } from './handshake/initiator.js';
import { PendingResponse } from './handshake/pending-response.js';
import {
  deriveSessionKeys,
  type SessionKeys,
  signAside,
  unwrapMessage,
  wipeSessionKeys,
  wrapMessage,
} from './handshake/session-security.js';
import { hostNames } from './host-names.js';
import { decodeAuthenticate } from './messages/authenticate.js';
import { fileTime } from './messages/av-pairs.js';
import { decodeChallenge } from './messages/challenge.js';
import { agree, defaultFlags, Flag, has, hasProtection } from './messages/flags.js';
import { MessageType, malformed, messageType } from './messages/framing.js';
import { decodeNegotiate, encodeNegotiate } from './messages/negotiate.js';
import { type NtlmProviderOptions, type NtlmSpecs, ntlmSchema } from './ntlm-schema.js';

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

/** NTLMv2 as acceptor and as initiator, validated by a domain controller or against local accounts. */
export class NtlmSecurityProvider extends BaseSecurityProvider<NtlmSpecs, NtlmProviderOptions> {
  static override readonly schema = ntlmSchema;
  readonly name: string = 'ntlm';
  #handshake: Handshake = { step: 'none' };
  /** The client's workstation, while `authenticate` judges its response. */
  #claimedWorkstation: string | undefined;

  constructor(properties?: PropertySource, options?: NtlmProviderOptions) {
    super(properties, options);
    this.#configuredAuthority();
  }

  getHttpSchemes(): readonly string[] {
    this.#namingAuthority();
    return ['NTLM'];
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

  getHandshakeId(): string | undefined {
    if (this.#handshake.step !== 'challenged') return undefined;
    return handshakeId(decodeChallenge(this.#handshake.challenge).targetInfo);
  }

  async resolveGroup(name: string): Promise<string> {
    // A subclass that is the authority lists groups in its own way, so they are matched by name.
    if (this.#isOwnAuthority()) return name;
    const universal = groupOfEveryLogon(name);
    if (universal) return universal;
    const sid = Sid.tryParse(name)?.toString();
    if (!sid || this.#configuredAuthority()) return this.bounded(() => this.#authority().resolveGroup(name));
    if (!isDomainPrincipal(sid)) throw neverCarried(name);
    this.log.warn({ group: sid }, 'Without a controller, nothing confirms that this SID is a security group');
    return sid;
  }

  override getFlag(name: FlagName): boolean {
    // First, because it refuses a misspelt name.
    const usual = super.getFlag(name);
    const flags = this.isComplete() ? undefined : this.settings['ntlmssp.flags'];
    return flags === undefined ? usual : readFlag(flags, name);
  }

  protected override async accept(token: Uint8Array): Promise<TokenStep> {
    if (this.#handshake.step === 'challenged') return this.#acceptAnswer(this.#handshake, token);
    const flags = agree(this.#wantedFlags(), decodeNegotiate(token).flags);
    const negotiate = new Uint8Array(token);
    const challenge = issueChallenge(flags, await this.#serverNames(), this.now(), this.randomBytes(11));
    this.log.dump('NTLM negotiate message', negotiate);
    this.log.dump('NTLM challenge message', challenge);
    this.#handshake = { step: 'challenged', negotiate, challenge };
    return { token: Buffer.from(challenge), complete: false };
  }

  protected override async initiate(challenge: Uint8Array | undefined): Promise<TokenStep> {
    const client = this.#client(this.options.credential ?? this.#serviceCredential());
    if (this.#handshake.step !== 'negotiated') {
      if (challenge) throw malformed('the initiator speaks first');
      const negotiate = encodeNegotiate({ flags: this.#wantedFlags() });
      this.#handshake = { step: 'negotiated', negotiate };
      return { token: Buffer.from(negotiate), complete: false };
    }
    if (!challenge) throw malformed('the challenge is missing');
    const { negotiate } = this.#handshake;
    const { targetName, channelBindings } = this.options;
    const workstation = this.#host().netbiosName;
    const { token, flags, sessionKey } = answerChallenge(negotiate, challenge, {
      ...client,
      targetName,
      channelBindings,
      workstation,
    });
    this.log.dump('NTLM challenge message', challenge);
    const downgraded = has(decodeNegotiate(negotiate).flags, Flag.SEAL) && !has(flags, Flag.SEAL);
    this.#handshake = {
      step: 'done',
      flags,
      workstation,
      keys: deriveSessionKeys(sessionKey, 'client'),
      downgraded,
    };
    return { token, complete: true, suppliedName: client.credential.name };
  }

  protected override async verify(credential: Credential): Promise<Account> {
    const response = await this.#responseFor(credential);
    const { account, sessionBaseKey } = await this.#authority().validate(response);
    PendingResponse.settle(response, sessionBaseKey);
    return account;
  }

  /**
   * For a subclass that is the authority: checks any credential against the account that the subclass found
   * for it, and returns the `Account` or throws. In the token loop this also checks the MIC and yields the
   * session key. The subclass judges the domain that the client names.
   *
   * @param stored The account with its password or hash, or `undefined` if there is none.
   */
  protected async verifyAgainst(credential: Credential, stored: LocalAccount | undefined): Promise<Account> {
    if (credential instanceof PasswordCredential && !credential.getPassword()) {
      throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The password is empty');
    }
    const response = await this.#responseFor(credential);
    // Local accounts take any domain that is the workstation's name, which the proof does not cover.
    const local = { ...response, workstation: response.domain, ntResponse: response.getNtResponse() };
    const authority = openLocal({ findAccount: () => stored }, this.settings);
    const { account, sessionBaseKey } = await authority.validate(new NtlmResponse(local));
    PendingResponse.settle(response, sessionBaseKey);
    return account;
  }

  /** A look-up goes over the secure channel, is never cached, and counts against no account. */
  protected override async probeAuthority(): Promise<void> {
    const authority = this.#configuredAuthority();
    try {
      await authority?.findAccount(`${authority.computerName}$`);
    } catch (error) {
      if (!(error instanceof SecurityProviderError && error.code === 'STATUS_ACCOUNT_NOT_FOUND')) throw error;
    }
  }

  protected override findAccount(name: string): Promise<Account> {
    return this.#authority().findAccount(name);
  }

  protected override findDomain(name: string | undefined): Promise<Domain> {
    return this.#namingAuthority().findDomain(name);
  }

  protected override protect(message: Uint8Array): Uint8Array {
    const { keys, flags } = this.#protection();
    return wrapMessage(keys, flags, message);
  }

  protected override unprotect(message: Uint8Array): Uint8Array {
    const { keys, flags } = this.#protection();
    return unwrapMessage(keys, flags, message);
  }

  protected override agreedFlag(name: FlagName): boolean {
    return readFlag(this.#done()?.flags ?? 0, name);
  }

  protected override hasSessionKeys(): boolean {
    return this.#done()?.keys !== undefined && this.agreedFlag('integrity');
  }

  protected override saveMechanism(keys: boolean): StateValue {
    const done = this.#done();
    return done && !keys ? { ...done, keys: undefined } : this.#handshake;
  }

  protected override restoreMechanism(saved: StateValue): void {
    this.#handshake = saved as Handshake;
  }

  protected override wipe(): void {
    const done = this.#done();
    if (done?.keys) wipeSessionKeys(done.keys);
    this.#handshake = done ? { ...done, keys: undefined } : { step: 'none' };
  }

  protected override authorityName(): string {
    const store = this.settings['accounts.path'] ?? this.options.authority?.id;
    return store === undefined ? super.authorityName() : `${super.authorityName()}|${store}`;
  }

  protected override liveProperties(): Readonly<Record<string, () => unknown>> {
    const done = this.isComplete() ? this.#done() : undefined;
    return {
      ...super.liveProperties(),
      'ntlmssp.flags': () => done?.flags ?? this.#wantedFlags(),
      'ntlmssp.sessionKey': () => done?.keys && Buffer.from(done.keys.sessionKey),
      'ntlmssp.workstation.name': () => done?.workstation ?? this.#claimedWorkstation,
    };
  }

  /** @internal For SPNEGO: whether the configuration is for an NTLM authority. The constructor asks. */
  protected wantsAuthority(): boolean {
    return true;
  }

  /** @internal Whether a subclass has a say in who logs on. */
  protected judgesLogons(builtIn: NtlmSecurityProvider = NtlmSecurityProvider.prototype): boolean {
    return this.authenticate !== builtIn.authenticate || this.verify !== builtIn.verify;
  }

  /** @internal For SPNEGO: whether this context has begun or finished an NTLM handshake. */
  protected hasHandshake(): boolean {
    return this.#handshake.step !== 'none';
  }

  /** @internal For SPNEGO: whether an AUTHENTICATE_MESSAGE has a MIC. */
  protected answerHasMic(token: Uint8Array): boolean {
    return promisesMic(requireNtlmV2(decodeAuthenticate(token)));
  }

  /** @internal For SPNEGO: this side's mechListMIC. The keys exist even where signing was not agreed. */
  protected signMechList(mechList: Uint8Array): Uint8Array {
    const { keys, flags } = this.#keys();
    return signAside(keys.send, flags, mechList);
  }

  /** @internal */
  protected verifyMechList(mechList: Uint8Array, mic: Uint8Array): boolean {
    const { keys, flags } = this.#keys();
    return constantTimeEqual(signAside(keys.receive, flags, mechList), mic);
  }

  /** @internal For SPNEGO: the account of a user whom a ticket vouches for. It does not wait out an outage. */
  protected async vouchedAccount(user: VouchedUser): Promise<Account> {
    const known = await this.#configuredAuthority()?.recall?.(user.groups ?? []);
    return describeVouched(user, known, this.settings['domain.netbios.name']);
  }

  async #acceptAnswer(transcript: Transcript, token: Uint8Array): Promise<TokenStep> {
    const message = decodeAuthenticate(token);
    this.log.dump('NTLM authenticate message', token, message.secrets);
    const { flags, answer, claims, finish } = readAnswer(transcript, token, message);
    checkExtendedProtection(claims, this.options.channelBindings, this.settings);
    const response = new PendingResponse(answer, finish);
    this.#claimedWorkstation = response.workstation;
    try {
      const account = await this.authenticateInLoop(response);
      const keys = deriveSessionKeys(PendingResponse.takeKey(response), 'server');
      this.#handshake = { step: 'done', flags, workstation: response.workstation, keys };
      return { complete: true, account, suppliedName: response.name };
    } finally {
      this.#claimedWorkstation = undefined;
      PendingResponse.wipe(response);
    }
  }

  async #responseFor(credential: Credential): Promise<NtlmResponse> {
    if (credential instanceof PendingResponse) return credential;
    const response =
      credential instanceof NtlmResponse ? credential : await this.#answerOwnChallenge(credential);
    if (response.challenge.length !== 8) throw malformed('a challenge is 8 bytes');
    requireNtlmV2({ ...response, ntResponse: response.getNtResponse() });
    return response;
  }

  /** A password is checked as a response to a challenge of our own, so it never leaves the process. */
  async #answerOwnChallenge(credential: Client['credential']): Promise<NtlmResponse> {
    const names = await this.#serverNames();
    const challenge = this.randomBytes(8);
    const pairs = targetInfo(names, fileTime(this.now()));
    const { sessionBaseKey, ...answer } = computeResponse(this.#client(credential), challenge, pairs);
    sessionBaseKey.fill(0);
    return new NtlmResponse({ ...answer, challenge, workstation: names.computer });
  }

  #client(credential: Client['credential']): Client {
    return { credential, now: this.now(), randomBytes: (length) => this.randomBytes(length) };
  }

  #serviceCredential(): PasswordCredential {
    const { 'service.acctname': name, 'service.password': password } = this.settings;
    if (name !== undefined && password !== undefined) return new PasswordCredential(name, password);
    const message = 'an initiator needs it with service.password, or the credential option';
    throw new ConfigurationError([this.properties.problem('service.acctname', message)]);
  }

  #wantedFlags(): number {
    return (
      this.settings['ntlmssp.flags'] ??
      defaultFlags(this.getFlag('integrity'), this.getFlag('confidentiality'))
    );
  }

  #done(): (Handshake & { step: 'done' }) | undefined {
    return this.#handshake.step === 'done' ? this.#handshake : undefined;
  }

  #protection(): { keys: SessionKeys; flags: number } {
    const done = this.#done();
    if (!done || !hasProtection(done.flags)) throw this.unsupported('protect messages: that was not agreed');
    if (done.downgraded)
      throw this.unsupported('encrypt for this server: turn flags.confidentiality off to sign only');
    return this.#keys();
  }

  #keys(): { keys: SessionKeys; flags: number } {
    const done = this.#done();
    if (!done?.keys)
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'This state has no session keys');
    return { keys: done.keys, flags: done.flags };
  }

  #host(): ReturnType<typeof hostNames> {
    return this.shared('ntlm.host', () => hostNames(this.settings));
  }

  async #serverNames(): Promise<ServerNames> {
    const authority = this.#namingAuthority();
    const { netbiosName: domain, dnsName: dnsDomain } = await authority.findDomain();
    return { computer: authority.computerName, domain, dnsComputer: this.#host().dnsName, dnsDomain };
  }

  #configuredAuthority(): Authority | undefined {
    return this.shared(
      'ntlm.authority',
      () =>
        this.wantsAuthority()
          ? openAuthority(
              this.settings,
              this.properties,
              this.options,
              this.log,
              (credential, targetName) =>
                new NtlmSecurityProvider(
                  { 'log.level': 0 },
                  { now: this.options.now, credential, targetName },
                ),
            )
          : undefined,
      (authority) => authority?.close(),
    );
  }

  #isOwnAuthority(): boolean {
    return this.judgesLogons() && this.wantsAuthority() && !this.#configuredAuthority();
  }

  /** Who gives the names for a challenge. A subclass that is the authority has those of local accounts. */
  #namingAuthority(): Authority {
    if (!this.#isOwnAuthority()) return this.#authority();
    return this.shared('ntlm.names', () => openLocal({ findAccount: () => undefined }, this.settings));
  }

  #authority(): Authority {
    const authority = this.#configuredAuthority();
    if (authority) return authority;
    const message = 'is needed to check logons; or give accounts.path for local accounts';
    throw new ConfigurationError([this.properties.problem('bindstr', message)]);
  }
}

function readFlag(flags: number, name: FlagName): boolean {
  return name === 'confidentiality' ? has(flags, Flag.SEAL) : hasProtection(flags);
}

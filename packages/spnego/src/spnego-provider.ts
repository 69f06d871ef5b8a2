import {
  type Account,
  type Credential,
  checkExtendedProtection,
  Domain,
  type FlagName,
  groupOfEveryLogon,
  type Health,
  MemoryReplayCache,
  NtlmResponse,
  namesDomain,
  type PropertySource,
  SecurityProviderError,
  Sid,
  type StateValue,
  type TokenPlace,
  type TokenStep,
  withParts,
} from '@secprov/core';
import * as kerberos from '@secprov/kerberos';
import { keepTicket, type Ticket } from '@secprov/kerberos';
import { type NtlmProviderOptions, NtlmSecurityProvider } from '@secprov/ntlm';
import { type Acceptance, acceptToken, type MechanismStep } from './negotiation/acceptor.js';
import { type Initiation, initiateToken } from './negotiation/initiator.js';
import type { MicKeys } from './negotiation/mech-list-mic.js';
import { decodeToken, isNtlm } from './negotiation/tokens.js';
import { checkAddressee, checkRealm, hasKeysAlone, openService, type Service } from './service.js';
import { type SpnegoSettings, spnegoSchema } from './spnego-schema.js';

/** [MS-DTYP] 2.4.2.4: what a KDC adds to a ticket's groups to say how the user logged on. */
const TICKET_NOTE = /^S-1-(18-[1-6]|5-21-0-0-0-49[67]|5-1000)$/;

/** Part of the state format. */
type Saved = {
  readonly acceptance: Acceptance | undefined;
  readonly initiation: Initiation | undefined;
  readonly ticket: Ticket | undefined;
  readonly ntlm: StateValue;
};

/** Accepts Kerberos and NTLM, inside SPNEGO (RFC 4178) or bare, and initiates NTLM inside SPNEGO. */
export class SpnegoSecurityProvider extends NtlmSecurityProvider {
  static override readonly schema = spnegoSchema;
  override readonly name: string = 'spnego';
  #acceptance: Acceptance | undefined;
  #initiation: Initiation | undefined;
  #ticket: Ticket | undefined;

  constructor(properties?: PropertySource, options?: NtlmProviderOptions) {
    super(properties, options);
    if (this.#service().kerberos) this.#warnOfUnjudgedTickets();
  }

  override getHttpSchemes(): readonly string[] {
    return this.#service().mechanisms.includes('ntlm') ? ['Negotiate', 'NTLM'] : ['Negotiate'];
  }

  override placeToken(token: Uint8Array): TokenPlace {
    const sent = decodeToken(token);
    checkAddressee(this.#service(), sent);
    if (sent.form === 'init') return { first: true };
    const inner = sent.mechToken && isNtlm(sent.mechToken) ? super.placeToken(sent.mechToken) : undefined;
    if (sent.form === 'bare') return inner ?? { first: true };
    return inner && !inner.first ? inner : { first: false, handshakeId: undefined };
  }

  /** A ticket hides its user, so its name is `@` and the realm that issued it. */
  override peekName(token: Uint8Array): string | undefined {
    try {
      const { mechToken } = decodeToken(token);
      if (!mechToken || isNtlm(mechToken)) return mechToken && super.peekName(mechToken);
      const realm = kerberos.peekTicket(mechToken)?.realm;
      return realm && `@${realm}`;
    } catch {
      return undefined;
    }
  }

  override async resolveGroup(name: string): Promise<string> {
    const sid = Sid.tryParse(name)?.toString();
    if (sid && TICKET_NOTE.test(sid)) return sid;
    if (!sid && !groupOfEveryLogon(name)) this.#needController('look groups up by name');
    return super.resolveGroup(name);
  }

  /** Its replay cache is a part once it is in use. Over HTTP, the handshake store has that job. */
  override async checkHealth(): Promise<Health> {
    const health = await super.checkHealth();
    try {
      const cache = this.options.replayCache ?? this.#replays().cache;
      return cache instanceof MemoryReplayCache ? withParts(health, [cache.health()]) : health;
    } catch {
      // The provider is closed.
      return health;
    }
  }

  protected override async accept(token: Uint8Array): Promise<TokenStep> {
    const sent = decodeToken(token);
    // Without signing, other implementations' NTLM gives a constant in place of the mechListMIC.
    if (sent.form !== 'bare' && sent.mechToken && isNtlm(sent.mechToken) && !this.getFlag('integrity')) {
      this.setProperty('flags.integrity', true);
    }
    let ntlmStep: TokenStep | undefined;
    const acceptNtlm = async (inner: Uint8Array): Promise<MechanismStep> => {
      ntlmStep = await super.accept(inner);
      // [MS-SPNG] 3.1.5.1: a client whose NTLM has a MIC protects its mechanism list too.
      return { ...ntlmStep, micRequired: ntlmStep.complete && this.answerHasMic(inner) };
    };
    const { token: answer, next } = await acceptToken(this.#acceptance, sent, {
      names: this.#service().mechanisms,
      get: (name) =>
        name === 'ntlm'
          ? Object.assign(this.#ntlmKeys(), { accept: acceptNtlm })
          : Object.assign(this.#kerberosKeys(), { accept: (inner: Uint8Array) => this.#acceptTicket(inner) }),
    });
    this.#acceptance = next;
    if (next) return { token: answer, complete: false };
    if (!this.#ticket?.user) return { ...ntlmStep, token: answer, complete: true };
    const { user } = this.#ticket;
    this.#ticket = { ...this.#ticket, user: undefined };
    this.#warnOfUnjudgedTickets();
    const account = await this.verifyTicket(await this.vouchedAccount(user));
    return { token: answer, complete: true, account, suppliedName: `${account.domain}\\${account.name}` };
  }

  protected override async initiate(token: Uint8Array | undefined): Promise<TokenStep> {
    if (this.#forbidsNtlm()) {
      throw this.unsupported('obtain tickets: as an initiator it needs ntlm in spnego.mechanisms');
    }
    const ntlm = {
      ...this.#ntlmKeys(),
      wantsIntegrity: this.getFlag('integrity'),
      initiate: (inner: Uint8Array | undefined) => super.initiate(inner),
    };
    const { next, ...step } = await initiateToken(this.#initiation, token, ntlm);
    this.#initiation = next;
    return step;
  }

  protected override verify(credential: Credential): Promise<Account> {
    this.#needController('check passwords');
    if (credential instanceof NtlmResponse && !this.#service().mechanisms.includes('ntlm')) {
      throw this.unsupported('check NTLM responses: spnego.mechanisms leaves ntlm out');
    }
    return super.verify(credential);
  }

  /**
   * Has the last word on a Kerberos logon, which has no credential for `authenticate` or `verify` to see.
   * The ticket is already checked. Return the account, or throw to refuse it.
   */
  protected async verifyTicket(account: Account): Promise<Account> {
    return account;
  }

  protected override findAccount(name: string): Promise<Account> {
    this.#needController('look accounts up');
    return super.findAccount(name);
  }

  protected override async findDomain(name: string | undefined): Promise<Domain> {
    if (this.wantsAuthority()) return super.findDomain(name);
    const netbiosName = this.settings['domain.netbios.name'];
    if (netbiosName === undefined) throw this.unsupported('tell its domain without domain.netbios.name');
    const domain = new Domain({ netbiosName, dnsName: this.#service().kerberos?.realm.toLowerCase() });
    if (name === undefined || namesDomain(name, domain)) return domain;
    throw new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', 'There is no such domain');
  }

  protected override protect(message: Uint8Array): Uint8Array {
    if (!this.#ticket) return super.protect(message);
    return kerberos.wrap(this.#protection(), message, this.#ticket.confidentiality, (length) =>
      this.randomBytes(length),
    );
  }

  protected override unprotect(message: Uint8Array): Uint8Array {
    if (!this.#ticket) return super.unprotect(message);
    return kerberos.unwrap(this.#protection(), message, this.#ticket.confidentiality);
  }

  protected override agreedFlag(name: FlagName): boolean {
    if (!this.#ticket) return super.agreedFlag(name);
    return name === 'confidentiality' ? this.#ticket.confidentiality : this.#ticket.integrity;
  }

  protected override hasSessionKeys(): boolean {
    return this.#ticket
      ? this.#ticket.session !== undefined && this.#ticket.integrity
      : super.hasSessionKeys();
  }

  protected override saveMechanism(keys: boolean): StateValue {
    return {
      acceptance: this.#acceptance,
      initiation: this.#initiation,
      ticket: this.#ticket && !keys ? { ...this.#ticket, session: undefined } : this.#ticket,
      ntlm: super.saveMechanism(keys),
    } satisfies Saved;
  }

  protected override restoreMechanism(saved: StateValue): void {
    const { acceptance, initiation, ticket, ntlm } = saved as Saved;
    if (ticket && ticket.expires <= this.now()) {
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'The state has expired with its ticket');
    }
    [this.#acceptance, this.#initiation, this.#ticket] = [acceptance, initiation, ticket];
    super.restoreMechanism(ntlm);
    // A provider with the same account and a wider choice seals state that this one can open.
    if (this.#forbidsNtlm() && (acceptance?.mechanism === 'ntlm' || this.hasHandshake())) {
      throw new SecurityProviderError(
        'STATUS_INVALID_STATE',
        'The state comes from NTLM, which spnego.mechanisms leaves out',
      );
    }
  }

  protected override wipe(): void {
    if (this.#ticket?.session) kerberos.wipe(this.#ticket.session);
    this.#ticket &&= { ...this.#ticket, session: undefined };
    super.wipe();
  }

  protected override authorityName(): string {
    return `${super.authorityName()}|${this.#service().kerberos?.realm ?? ''}`;
  }

  /** @internal */
  protected override wantsAuthority(): boolean {
    // The base class's constructor asks before this class's private members exist.
    return this.options.authority !== undefined || !hasKeysAlone(this.settings as SpnegoSettings);
  }

  /** @internal */
  protected override judgesLogons(): boolean {
    return super.judgesLogons(SpnegoSecurityProvider.prototype);
  }

  #warnOfUnjudgedTickets(): void {
    if (!this.judgesLogons() || this.verifyTicket !== SpnegoSecurityProvider.prototype.verifyTicket) return;
    this.shared('spnego.unjudged', () =>
      this.log.warn(
        {},
        `${this.constructor.name} overrides authenticate or verify, which Kerberos logons do not pass: override verifyTicket too, or set spnego.mechanisms = ntlm`,
      ),
    );
  }

  async #acceptTicket(token: Uint8Array): Promise<MechanismStep> {
    const service = this.#service().kerberos;
    if (!service) throw this.unsupported('accept tickets');
    const settings = this.#settings;
    const serviceNames = settings['bindings.targetSpns'];
    const accepted = await kerberos.acceptApRequest(token, {
      keys: service.keys,
      checkRealm: (realm) => checkRealm(this.#service(), realm),
      now: () => this.now(),
      skew: settings['kerberos.skew'],
      serviceNames: serviceNames?.length ? serviceNames : undefined,
      checkBindings: (claims) => checkExtendedProtection(claims, this.options.channelBindings, settings),
      replayCache: this.options.replayCache ?? this.#ownReplayCache(),
      randomBytes: (length) => this.randomBytes(length),
    });
    this.#ticket = keepTicket(accepted, {
      realm: service.realm,
      requirePac: settings['kerberos.requirePac'],
      integrity: this.getFlag('integrity'),
      confidentiality: this.getFlag('confidentiality'),
    });
    return { token: accepted.replyToken, complete: true };
  }

  #replays(): { cache?: MemoryReplayCache } {
    return this.shared('spnego.replays', () => ({}));
  }

  #ownReplayCache(): MemoryReplayCache {
    const replays = this.#replays();
    replays.cache ??= new MemoryReplayCache({ maxEntries: this.#settings['replay.maxEntries'] });
    return replays.cache;
  }

  #forbidsNtlm(): boolean {
    return this.#settings['spnego.mechanisms']?.includes('ntlm') === false;
  }

  #ntlmKeys(): MicKeys {
    return { sign: (list) => this.signMechList(list), verify: (list, mic) => this.verifyMechList(list, mic) };
  }

  #kerberosKeys(): MicKeys {
    return {
      sign: (list) => kerberos.getMic(this.#session(), list),
      verify: (list, mic) => {
        try {
          kerberos.verifyMic(this.#session(), list, mic);
          return true;
        } catch {
          return false;
        }
      },
    };
  }

  #protection(): kerberos.KerberosSession {
    if (!this.#ticket?.integrity) throw this.unsupported('protect messages: that was not agreed');
    return this.#session();
  }

  #session(): kerberos.KerberosSession {
    if (this.#ticket?.session) return this.#ticket.session;
    throw new SecurityProviderError('STATUS_INVALID_STATE', 'This state has no session keys');
  }

  #needController(to: string): void {
    if (!this.wantsAuthority()) throw this.unsupported(`${to} without bindstr and a computer account`);
  }

  #service(): Service {
    return this.shared('spnego.service', () =>
      openService(this.#settings, this.properties, this.options.authority !== undefined),
    );
  }

  get #settings(): SpnegoSettings {
    return this.settings as SpnegoSettings;
  }
}

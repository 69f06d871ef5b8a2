import {
  Account,
  type AuthorityDescription,
  BaseSecurityProvider,
  type Credential,
  checkText,
  type Domain,
  type FlagName,
  type GroupNameSource,
  groupOfEveryLogon,
  isDomainPrincipal,
  neverCarried,
  type PropertySource,
  type SecurityProvider,
  SecurityProviderError,
  Sid,
  type StateValue,
  type TokenPlace,
  type TokenStep,
  type WithAnyCredential,
} from '@secprov/core';
import type { Authority } from '@secprov/domain';
import { describeAuthority } from './authority/describe-authority.js';
import type { LocalAccount } from './authority/local-authority.js';
import { openAuthority } from './authority/open-authority.js';
import { checkAgainst, checkWithAuthority } from './check-credential.js';
import { hostNames } from './host-names.js';
import { type NtlmHost, namingAuthority, requireAuthority, wantedFlags } from './ntlm-host.js';
import { NtlmMechanism, readFlag } from './ntlm-mechanism.js';
import { type NtlmProviderOptions, type NtlmSpecs, ntlmSchema } from './ntlm-schema.js';

/**
 * Logs users on by NTLMv2 or by password. A domain controller checks them, or else your local accounts do. It
 * can also log on to another server as a client.
 *
 * @example
 * const ntlm = new NtlmSecurityProvider('sso.properties');
 * const account = await ntlm.fork().authenticate(new PasswordCredential('CORP\\alice', 'a password'));
 */
export class NtlmSecurityProvider extends BaseSecurityProvider<NtlmSpecs, NtlmProviderOptions> {
  static override readonly schema = ntlmSchema;
  readonly name: string = 'ntlm';
  #lent: NtlmHost | undefined;
  #mechanism: NtlmMechanism | undefined;

  constructor(properties?: PropertySource, options?: WithAnyCredential<NtlmProviderOptions>) {
    super(properties, options);
    // A faulty configuration shows at once, and forks need not ask again.
    this.shared('ntlm.checked', () => this.#host.authority() !== undefined);
  }

  getHttpSchemes(): readonly string[] {
    namingAuthority(this.#host);
    return ['NTLM'];
  }

  placeToken(token: Uint8Array): TokenPlace {
    return this.#ntlm.placeToken(token);
  }

  /** What the configuration tells of the domain or the accounts file. No server is asked. */
  describeAuthority(): AuthorityDescription {
    return describeAuthority(this.settings);
  }

  peekName(token: Uint8Array): string | undefined {
    return this.#ntlm.peekName(token);
  }

  getHandshakeId(): string | undefined {
    return this.#ntlm.handshakeId();
  }

  /** Attributes and names of groups that were missing at logon are looked up again, also for imported state. */
  override async getAccount(name?: string | null, attrs?: readonly string[] | null): Promise<Account> {
    const found = await super.getAccount(name, attrs);
    const account = this.settings['account.attributes']
      ? ((await this.#host.authority()?.withAttributes?.(found)) ?? found)
      : found;
    // A copy of a subclass's account would lose what the subclass added.
    if (account.membership !== 'unnamed' || account.constructor !== Account) return account;
    // The authority has just been asked, and may call its answer whole though it lacks a name that the logon had.
    if (this.lacksLeftOutNames()) return account;
    const known = await this.#host.authority()?.recall?.(account.groups, account);
    if (!known) return account;
    return new Account({ ...account, groupNames: known.groupNames, membership: known.membership });
  }

  /** @internal */
  override groupNameSource(): GroupNameSource | undefined {
    return this.#host.authority()?.nameSource;
  }

  async resolveGroup(name: string): Promise<string> {
    checkText('name', name);
    // A subclass that is the authority lists groups in its own way, so they are matched by name.
    if (this.#host.isOwnAuthority()) return name;
    const universal = groupOfEveryLogon(name);
    if (universal) return universal;
    const sid = Sid.tryParse(name)?.toString();
    if (!sid || this.#host.authority())
      return this.bounded(() => requireAuthority(this.#host).resolveGroup(name));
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
    return this.#ntlm.accept(token);
  }

  protected override async initiate(challenge: Uint8Array | undefined): Promise<TokenStep> {
    return this.#ntlm.initiate(challenge);
  }

  protected override verify(credential: Credential): Promise<Account> {
    return checkWithAuthority(this.#host, credential);
  }

  /**
   * For a subclass that is the authority: checks any credential against the account that the subclass found
   * for it, and returns the `Account` or throws. In the token loop this also checks the MIC and yields the
   * session key. The subclass judges the domain that the client names.
   *
   * @param stored The account with its password or hash, or `undefined` if there is none.
   */
  protected verifyAgainst(credential: Credential, stored: LocalAccount | undefined): Promise<Account> {
    return checkAgainst(this.#host, credential, stored);
  }

  /** A look-up goes over the secure channel, is never cached, and counts against no account. */
  protected override async probeAuthority(): Promise<void> {
    const authority = this.#host.authority();
    try {
      await authority?.findAccount(`${authority.computerName}$`);
    } catch (error) {
      if (!(error instanceof SecurityProviderError && error.code === 'STATUS_ACCOUNT_NOT_FOUND')) throw error;
    }
  }

  protected override findAccount(name: string): Promise<Account> {
    return requireAuthority(this.#host).findAccount(name);
  }

  protected override findDomain(name: string | undefined): Promise<Domain> {
    return namingAuthority(this.#host).findDomain(name);
  }

  protected override protect(message: Uint8Array): Uint8Array {
    return this.#ntlm.wrap(message);
  }

  protected override unprotect(message: Uint8Array): Uint8Array {
    return this.#ntlm.unwrap(message);
  }

  protected override agreedFlag(name: FlagName): boolean {
    return this.#ntlm.agreedFlag(name);
  }

  protected override hasSessionKeys(): boolean {
    return this.#ntlm.hasSessionKeys();
  }

  protected override saveMechanism(keys: boolean): StateValue {
    return this.#ntlm.save(keys);
  }

  protected override restoreMechanism(saved: StateValue): void {
    this.#ntlm.restore(saved);
  }

  protected override wipe(): void {
    this.#mechanism?.wipe();
  }

  protected override authorityName(): string {
    const store = this.settings['accounts.path'] ?? this.options.authority?.id;
    return store === undefined ? super.authorityName() : `${super.authorityName()}|${store}`;
  }

  protected override liveProperties(): Readonly<Record<string, () => unknown>> {
    return {
      ...super.liveProperties(),
      'localhost.dns.name': () => hostNames(this.settings).dnsName,
      'ntlmssp.flags': () => wantedFlags(this.#host),
      'ntlmssp.sessionKey': () => undefined,
      'ntlmssp.workstation.name': () => undefined,
      ...this.#mechanism?.liveProperties(this.isComplete()),
    };
  }

  /** @internal The constructor asks, before a subclass's private members exist. */
  protected lendToMechanisms(): NtlmHost {
    const builtIn = NtlmSecurityProvider.prototype;
    return {
      settings: () => this.settings,
      properties: () => this.properties,
      options: this.options,
      log: () => this.log,
      now: () => this.now(),
      randomBytes: (length) => this.randomBytes(length),
      shared: (key, create) => this.shared(key, create),
      wants: (flag) => this.getFlag(flag),
      unsupported: (what) => this.unsupported(what),
      authority: () => this.#openAuthority(),
      authenticate: (credential) => this.authenticateInLoop(credential),
      isOwnAuthority: () =>
        (this.authenticate !== builtIn.authenticate || this.verify !== builtIn.verify) &&
        !this.#openAuthority(),
    };
  }

  /** @internal A Kerberos logon as the service, for LDAP in a domain that refuses NTLM. */
  protected initiateAsService?(spnIn: (domain: string) => string): SecurityProvider | undefined;

  #openAuthority(): Authority | undefined {
    const { now } = this.options;
    return this.shared(
      'ntlm.authority',
      () =>
        openAuthority(
          this.settings,
          this.properties,
          { ...this.options, initiateKerberos: (spnIn) => this.initiateAsService?.(spnIn) },
          this.log,
          (credential, targetName) =>
            new NtlmSecurityProvider({ 'log.level': 0 }, { now, credential, targetName }),
        ),
      (authority) => authority?.close(),
    );
  }

  get #host(): NtlmHost {
    this.#lent ??= this.lendToMechanisms();
    return this.#lent;
  }

  /** Made on first use, so a subclass with other mechanisms has none. */
  get #ntlm(): NtlmMechanism {
    this.#mechanism ??= new NtlmMechanism(() => this.#host);
    return this.#mechanism;
  }
}

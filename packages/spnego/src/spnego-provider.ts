import {
  Account,
  type Credential,
  checkText,
  Domain,
  type FlagName,
  groupOfEveryLogon,
  type Health,
  MemoryReplayCache,
  NtlmResponse,
  namesDomain,
  PasswordCredential,
  type PropertySource,
  type SecurityProvider,
  SecurityProviderError,
  Sid,
  type StateValue,
  type TokenPlace,
  type TokenStep,
  type WithAnyCredential,
  withParts,
} from '@secprov/core';
import { type DirectoryGroups, type Mechanism, wantedAttributes } from '@secprov/domain';
import {
  KerberosInitiator,
  KerberosMechanism,
  type KerberosService,
  ownReplayCache,
} from '@secprov/kerberos';
import { type NtlmHost, NtlmMechanism, type NtlmProviderOptions, NtlmSecurityProvider } from '@secprov/ntlm';
import { clientMeans } from './client-means.js';
import { keysToDelegate } from './delegation.js';
import type { MechanismName } from './negotiation/mechanisms.js';
import { Negotiator } from './negotiation/negotiator.js';
import { decodeToken, isNtlm } from './negotiation/tokens.js';
import { needsKerberos, withinBound } from './password-logons.js';
import { RealmAccess } from './realm-access.js';
import { hasKeysAlone, isClientAlone, openService, type Service } from './service.js';
import { type SpnegoSettings, spnegoSchema } from './spnego-schema.js';
import { TicketClients } from './ticket-clients.js';

/** [MS-DTYP] 2.4.2.4: what a KDC adds to a ticket's groups to say how the user logged on. */
const TICKET_NOTE = /^S-1-(18-[1-6]|5-21-0-0-0-49[67]|5-1000)$/;

/**
 * Logs users on by Kerberos, or by NTLM where the client has no ticket. This is what HTTP calls Negotiate
 * (SPNEGO, RFC 4178). It also accepts either one bare, and can log on to another server as a client.
 *
 * @example
 * const client = new SpnegoSecurityProvider().fork({
 *   credential: new KeytabCredential('svc@corp.test', 'svc.keytab'),
 *   targetName: 'HTTP/app.corp.test',
 * });
 * const token = await client.initSecContext(); // Send it to the server.
 */
export class SpnegoSecurityProvider extends NtlmSecurityProvider {
  static override readonly schema = spnegoSchema;
  override readonly name: string = 'spnego';
  readonly #negotiator = new Negotiator({
    accepts: () => this.#service().mechanisms,
    allows: (name) => name !== 'ntlm' || this.#settings['spnego.mechanisms']?.includes(name) !== false,
    create: (name) => this.#createMechanism(name),
    createInitiator: () => new KerberosInitiator(this.lendToMechanisms()),
    unsupported: (what) => this.unsupported(what),
    overHttp: () => this.options.client?.headers !== undefined,
    onFallback: ({ code, message: reason, claimedName }) =>
      this.log.warn(
        { address: this.options.client?.address, code, reason, claimedName },
        'A Kerberos ticket cannot be used, so the client is asked for NTLM',
      ),
  });

  constructor(properties?: PropertySource, options?: WithAnyCredential<NtlmProviderOptions>) {
    super(properties, options);
    if (!this.#isClientAlone() && this.#service().kerberos) this.#warnOfUnjudgedTickets();
    this.#wantedAttributes();
  }

  override getHttpSchemes(): readonly string[] {
    return this.#service().mechanisms.includes('ntlm') ? ['Negotiate', 'NTLM'] : ['Negotiate'];
  }

  /** Whether SASL's GSSAPI, which is Kerberos alone, can be spoken in this role. */
  speaksGssapi(role: 'initiator' | 'acceptor'): boolean {
    if (role === 'acceptor') return this.#service().kerberos !== undefined;
    return this.#settings['spnego.mechanisms']?.includes('kerberos') !== false;
  }

  override placeToken(token: Uint8Array): TokenPlace {
    return this.#negotiator.placeToken(token);
  }

  /** A ticket hides its user, so its name is `@` and the realm that issued it. */
  override peekName(token: Uint8Array): string | undefined {
    return this.#negotiator.peekName(token);
  }

  override getHandshakeId(): string | undefined {
    return this.#negotiator.handshakeId();
  }

  override async resolveGroup(name: string): Promise<string> {
    checkText('name', name);
    const sid = Sid.tryParse(name)?.toString();
    if (sid && TICKET_NOTE.test(sid)) return sid;
    if (sid || groupOfEveryLogon(name) || !this.#hasKeysAlone()) return super.resolveGroup(name);
    const groups = this.#directoryGroups();
    if (!groups) throw this.unsupported('look groups up by name without bindstr');
    const found = await this.bounded(() => groups.resolve(name));
    if (found) return found;
    throw this.unsupported("look another domain's groups up by name without a computer account");
  }

  /** Without a secure channel, the names of groups are looked up here, and not during the logon. */
  override async getAccount(name?: string | null, attrs?: readonly string[] | null): Promise<Account> {
    const found = await super.getAccount(name, attrs);
    const account = this.#hasKeysAlone() ? await this.#withAttributes(found) : found;
    // A copy of a subclass's account would lose what the subclass added.
    if (account.membership !== 'unnamed' || account.constructor !== Account) return account;
    return this.#directoryGroups()?.withNames(account) ?? account;
  }

  /**
   * An initiator that acts as the user who logged on, towards the services that the domain allows.
   *
   * @example const fetchAsUser = createFetch(await context.delegate());
   */
  override async delegate(): Promise<SecurityProvider> {
    if (!this.isComplete()) {
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'Nobody has logged on to this context');
    }
    const account = await super.getAccount();
    const realm =
      this.#realm() ??
      this.#realmWith(() =>
        keysToDelegate(this.#settings, this.properties, this.options.authority !== undefined),
      );
    return this.bounded(() => realm.delegate(account));
  }

  /** Its replay cache is a part once it is in use. Over HTTP, the handshake store has that job. */
  override async checkHealth(): Promise<Health> {
    const health = await super.checkHealth();
    try {
      const cache = this.options.replayCache ?? ownReplayCache(this.lendToMechanisms());
      return cache instanceof MemoryReplayCache ? withParts(health, [cache.health()]) : health;
    } catch {
      // The provider is closed.
      return health;
    }
  }

  protected override async accept(token: Uint8Array): Promise<TokenStep> {
    if (this.options.gssapiQop) return this.#negotiator.acceptGssapi(token);
    const sent = decodeToken(token);
    // Without signing, other implementations' NTLM gives a constant in place of the mechListMIC.
    if (sent.form !== 'bare' && sent.mechToken && isNtlm(sent.mechToken) && !this.getFlag('integrity')) {
      this.setProperty('flags.integrity', true);
    }
    return this.#negotiator.accept(sent);
  }

  protected override async initiate(token: Uint8Array | undefined): Promise<TokenStep> {
    const host = Object.assign(this.lendToMechanisms(), { settings: () => this.#settings });
    const clients = () =>
      this.shared(
        'spnego.clients',
        () => new TicketClients(this.#settings, this.options, this.log),
        (each) => each.close(),
      );
    return this.#negotiator.initiate(token, clientMeans(host, clients));
  }

  protected override async verify(credential: Credential): Promise<Account> {
    if (credential instanceof PasswordCredential) return this.#verifyPassword(credential);
    this.#needController('check NTLM responses or hashes');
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
    if (!this.#hasKeysAlone()) return super.findDomain(name);
    const netbiosName = this.settings['domain.netbios.name'];
    if (netbiosName === undefined) throw this.unsupported('tell its domain without domain.netbios.name');
    const domain = new Domain({ netbiosName, dnsName: this.#service().kerberos?.realm.toLowerCase() });
    if (name === undefined || namesDomain(name, domain)) return domain;
    throw new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', 'There is no such domain');
  }

  protected override protect(message: Uint8Array): Uint8Array {
    return this.#negotiator.wrap(message);
  }

  protected override unprotect(message: Uint8Array): Uint8Array {
    return this.#negotiator.unwrap(message);
  }

  protected override agreedFlag(name: FlagName): boolean {
    return this.#negotiator.agreedFlag(name);
  }

  protected override hasSessionKeys(): boolean {
    return this.#negotiator.hasSessionKeys();
  }

  protected override saveMechanism(keys: boolean): StateValue {
    return this.#negotiator.save(keys);
  }

  protected override restoreMechanism(saved: StateValue): void {
    this.#negotiator.restore(saved);
  }

  protected override wipe(): void {
    this.#negotiator.wipe();
  }

  protected override authorityName(): string {
    const realm = this.#isClientAlone() ? undefined : this.#service().kerberos?.realm;
    return `${super.authorityName()}|${realm ?? ''}`;
  }

  protected override liveProperties(): Readonly<Record<string, () => unknown>> {
    return { ...super.liveProperties(), ...this.#negotiator.liveProperties(this.isComplete()) };
  }

  /** @internal With Kerberos keys alone, or as a client alone, there is no authority to open. */
  protected override lendToMechanisms(): NtlmHost {
    const host = super.lendToMechanisms();
    const { authority } = host;
    const keysAlone = () =>
      this.shared(
        'spnego.keysAlone',
        () =>
          hasKeysAlone(this.settings as SpnegoSettings, this.options.authority !== undefined) ||
          isClientAlone(this.settings as SpnegoSettings, this.options),
      );
    // V8 puts a function that is assigned to a property in the old heap, which makes each fork much dearer.
    return Object.assign(host, {
      authority: () => (keysAlone() ? undefined : authority()),
      isOwnAuthority: () => this.#judgesLogons() && !keysAlone() && !authority(),
    });
  }

  /** @internal */
  protected override initiateAsService(spnIn: (domain: string) => string): SecurityProvider | undefined {
    const realm = this.#service().kerberos?.realm;
    return realm === undefined ? undefined : this.#realm()?.initiate(spnIn(realm));
  }

  /** NETLOGON comes first where there is a secure channel, since the KDC's port may be closed. */
  async #verifyPassword(credential: PasswordCredential): Promise<Account> {
    const byKerberos = (realm: RealmAccess) =>
      withinBound(realm.passwords.check(credential, this.lendToMechanisms().authority()), (call) =>
        this.bounded(call),
      ).then((account) => this.#withAttributes(account));
    if (!this.#hasKeysAlone()) {
      return super.verify(credential).catch((error: unknown) => {
        const realm = needsKerberos(error) && this.#realm();
        return realm ? byKerberos(realm) : Promise.reject(error);
      });
    }
    // A chain that cannot tell our domain would have another element count the same typo again.
    if (this.options.nested && this.settings['domain.netbios.name'] === undefined) {
      throw this.unsupported('check passwords in a chain without domain.netbios.name');
    }
    const realm = this.#realm();
    if (!realm) throw this.unsupported('check passwords: spnego.mechanisms leaves kerberos out');
    return byKerberos(realm);
  }

  async #withAttributes(account: Account): Promise<Account> {
    const wanted = this.#wantedAttributes();
    if (wanted.length === 0) return account;
    if (this.#hasKeysAlone()) return this.#realm()?.withAttributes(account, wanted) ?? account;
    return this.lendToMechanisms().authority()?.withAttributes?.(account) ?? account;
  }

  #wantedAttributes(): readonly string[] {
    return this.shared('spnego.attributes', () => {
      const wanted = wantedAttributes(this.settings, this.properties);
      if (wanted.length === 0 || this.settings.bindstr !== undefined || !this.#hasKeysAlone()) return wanted;
      this.log.warn({}, 'account.attributes is ignored: set bindstr to the domain to read them from');
      return [];
    });
  }

  #directoryGroups(): DirectoryGroups | undefined {
    return this.settings.bindstr !== undefined && this.#hasKeysAlone() ? this.#realm()?.groups : undefined;
  }

  #realm(): RealmAccess | undefined {
    const { kerberos } = this.#service();
    return kerberos && this.#realmWith(() => kerberos);
  }

  #realmWith(keys: () => KerberosService): RealmAccess {
    const { dns, now } = this.options;
    const open = () =>
      new RealmAccess(this.#settings, keys(), {
        dns,
        now,
        log: this.log,
        initiate: (credential, targetName) =>
          new SpnegoSecurityProvider(
            { 'spnego.mechanisms': 'kerberos', 'log.level': 0 },
            { now, credential, targetName },
          ),
      });
    return this.shared('spnego.realm', open, (realm) => realm.close());
  }

  #createMechanism(name: MechanismName): Mechanism {
    if (name === 'ntlm') return new NtlmMechanism(() => this.lendToMechanisms());
    const host = this.lendToMechanisms();
    return new KerberosMechanism(
      Object.assign(host, {
        settings: () => this.#settings,
        service: () => this.#service().kerberos,
        verifyTicket: async (account: Account) => {
          this.#warnOfUnjudgedTickets();
          return this.verifyTicket(await this.#withAttributes(account));
        },
      }),
    );
  }

  /** Whether a subclass has a say in who logs on. */
  #judgesLogons(): boolean {
    const builtIn = SpnegoSecurityProvider.prototype;
    return this.authenticate !== builtIn.authenticate || this.verify !== builtIn.verify;
  }

  #warnOfUnjudgedTickets(): void {
    if (!this.#judgesLogons() || this.verifyTicket !== SpnegoSecurityProvider.prototype.verifyTicket) return;
    this.shared('spnego.unjudged', () =>
      this.log.warn(
        {},
        `${this.constructor.name} overrides authenticate or verify, which Kerberos logons do not pass: override verifyTicket too, or set spnego.mechanisms = ntlm`,
      ),
    );
  }

  #needController(to: string): void {
    if (this.#hasKeysAlone()) throw this.unsupported(`${to} without bindstr and a computer account`);
  }

  #hasKeysAlone(): boolean {
    return hasKeysAlone(this.#settings, this.options.authority !== undefined);
  }

  /** The first provider decides for its forks, whatever credentials they bring. */
  #isClientAlone(): boolean {
    return this.shared('spnego.clientAlone', () => isClientAlone(this.#settings, this.options));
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

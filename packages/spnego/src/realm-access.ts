import type { Account, Log, ProviderOptions, SecurityProvider } from '@secprov/core';
import {
  ControllerLocator,
  controllerSpn,
  DirectoryAttributes,
  DirectoryGroups,
  readBindstr,
} from '@secprov/domain';
import {
  Delegator,
  KdcRouter,
  KerberosClient,
  type KerberosService,
  type TicketSource,
} from '@secprov/kerberos';
import { delegatedUser } from './delegation.js';
import { ownCredential, ownServiceNames } from './own-names.js';
import { PasswordLogons } from './password-logons.js';
import type { SpnegoSettings } from './spnego-schema.js';

export interface RealmAccessOptions extends Pick<ProviderOptions, 'dns' | 'now'> {
  readonly log: Log;
  readonly initiate: (tickets: TicketSource, targetName?: string) => SecurityProvider;
}

/** What the service asks of its own realm by Kerberos. Each part is made, and contacts a server, on first use. */
export class RealmAccess {
  readonly #settings: SpnegoSettings;
  readonly #service: KerberosService;
  readonly #options: RealmAccessOptions;
  readonly #router: KdcRouter;
  #passwords: PasswordLogons | undefined;
  #client: KerberosClient | undefined;
  #delegator: Delegator | undefined;
  #locator: ControllerLocator | undefined;
  #attributes: DirectoryAttributes | undefined;
  #groups: DirectoryGroups | undefined;

  constructor(settings: SpnegoSettings, service: KerberosService, options: RealmAccessOptions) {
    this.#settings = settings;
    this.#service = service;
    this.#options = options;
    const { realm } = service;
    const { log, dns, now } = options;
    // With both the realm and its servers given, a name that somebody types never chooses a host.
    const bindstr = settings.bindstr ?? realm.toLowerCase();
    this.#router = new KdcRouter({
      bindstr,
      realm,
      settings,
      timeout: settings['authority.timeout'],
      log,
      dns,
      now,
    });
  }

  get passwords(): PasswordLogons {
    this.#passwords ??= new PasswordLogons(this.#settings, this.#service, this.#router);
    return this.#passwords;
  }

  get groups(): DirectoryGroups {
    const locator = this.#controllers();
    this.#groups ??= new DirectoryGroups({
      dnsName: this.#service.realm.toLowerCase(),
      netbiosName: this.#settings['domain.netbios.name'],
      locate: () => locator.locate(),
      initiate: (spn) => this.initiate(spn),
      log: this.#options.log,
    });
    return this.#groups;
  }

  /** The account with what it lacks of the `wanted` attributes, which are the same in every call. */
  withAttributes(account: Account, wanted: readonly string[]): Promise<Account> {
    const { realm } = this.#service;
    const locator = this.#controllers();
    this.#attributes ??= new DirectoryAttributes({
      wanted,
      locate: () => locator.locate(),
      logons: (server) => [() => this.initiate(controllerSpn(server, realm))],
      timeout: this.#settings['authority.timeout'],
      log: this.#options.log,
    });
    return this.#attributes.add(account, account.homeDomain);
  }

  /** A logon as the service, to a server of its realm. */
  initiate(spn: string): SecurityProvider {
    return this.#options.initiate(this.#ownClient(), `${spn}@${this.#service.realm}`);
  }

  /** An initiator that has the tickets of `account`, and no other credential. */
  async delegate(account: Account): Promise<SecurityProvider> {
    const { realm } = this.#service;
    const user = delegatedUser(account, realm);
    this.#delegator ??= new Delegator(this.#ownClient(), {
      ...this.#service,
      serviceNames: ownServiceNames(this.#settings, realm),
      skew: this.#settings['kerberos.skew'],
    });
    return this.#options.initiate(await this.#delegator.ticketsOf(user));
  }

  close(): void {
    for (const part of [
      this.#groups,
      this.#attributes,
      this.#locator,
      this.#delegator,
      this.#client,
      this.#router,
    ])
      part?.close();
  }

  #controllers(): ControllerLocator {
    const settings = this.#settings;
    const { log, dns, now } = this.#options;
    this.#locator ??= new ControllerLocator(readBindstr(settings.bindstr ?? '').names ?? [], settings, {
      log,
      dns,
      now,
      maxWait: settings['authority.timeout'],
    });
    return this.#locator;
  }

  #ownClient(): KerberosClient {
    this.#client ??= new KerberosClient(ownCredential(this.#settings, this.#service.realm), {
      router: this.#router,
    });
    return this.#client;
  }
}

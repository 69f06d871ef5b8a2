import { Account, type Attributes, Domain, namesDomain, type PasswordCredential } from '@secprov/core';
import { fittingAttributes } from '@secprov/domain';
import { decodeAttributes, textsOf } from '../codec/attribute-values.js';
import type { Configuration } from '../configuration.js';
import { type Binders, openBinders } from '../transport/binders.js';
import type { Environment } from '../transport/environment.js';
import { Pools } from '../transport/pools.js';
import type { LdapEntry } from '../types.js';
import { AdsDialect } from './ads-dialect.js';
import { AdsGroupNames } from './ads-group-names.js';
import { type Dialect, notFound, type User } from './dialect.js';
import { Entries } from './entries.js';
import { findUser } from './find-user.js';
import { PasswordCheck } from './password-check.js';
import { discoverRfc } from './rfc-dialect.js';

/** The accounts and the domain of one directory. A provider's forks share it. */
export class Directory {
  readonly entries: Entries;
  readonly nameSource: AdsGroupNames | undefined;
  readonly #configuration: Configuration;
  readonly #environment: Environment;
  readonly #pools: Pools;
  readonly #binders: Binders | undefined;
  readonly #passwords: PasswordCheck;
  #dialect: Promise<Dialect> | undefined;
  #discovered: Dialect | undefined;

  constructor(configuration: Configuration, environment: Environment) {
    this.#configuration = configuration;
    this.#environment = environment;
    this.#binders = openBinders(configuration, environment);
    this.#pools = new Pools(configuration, environment, this.#binders);
    this.entries = new Entries(this.#pools);
    this.#passwords = new PasswordCheck(configuration, this.#pools, this.entries, this.#binders);
    this.nameSource = configuration.isAds
      ? new AdsGroupNames(
          () => this.dialect(),
          () => this.#discovered,
          environment.log,
        )
      : undefined;
  }

  /** Asked of the server once, or until it answers. */
  dialect(): Promise<Dialect> {
    this.#dialect ??= this.#discover().then(
      (dialect) => {
        this.#discovered = dialect;
        return dialect;
      },
      (error: unknown) => {
        this.#dialect = undefined;
        throw error;
      },
    );
    return this.#dialect;
  }

  async findUser(name: string): Promise<User> {
    return findUser(name, this.entries, await this.dialect(), this.#configuration);
  }

  async logOn(credential: PasswordCredential): Promise<Account> {
    const user = await this.findUser(credential.name);
    const error = await this.#passwords.verdict(user, credential.getPassword(), await this.dialect());
    if (error) throw error;
    return this.describe(user);
  }

  async describe(user: User): Promise<Account> {
    const { entry, name, sid } = user;
    const { isAds, settings, accountAttributes } = this.#configuration;
    const dialect = await this.dialect();
    const wanted = settings['ldap.user.attributes'];
    const all = decodeAttributes(entry, wanted);
    const [userPrincipalName] = isAds ? textsOf(entry, 'userPrincipalName') : [];
    const attributes = {
      ...fittingAttributes(entry, accountAttributes, this.#environment.log),
      ...Object.fromEntries(wanted.filter((key) => Object.hasOwn(all, key)).map((key) => [key, all[key]])),
      ...(userPrincipalName === undefined ? {} : { userPrincipalName }),
      distinguishedName: entry.dn,
    };
    const { netbiosName: domain, dnsName: dnsDomain } = dialect.domain;
    return new Account({ name, domain, dnsDomain, sid, attributes, ...(await dialect.groupsOf(user)) });
  }

  /** Reads by SID where there is one, which still finds a user who has been moved since the logon. */
  async addAttributes(account: Account, wanted: readonly string[]): Promise<Account> {
    const dn =
      account.sid === undefined ? String(account.attributes.distinguishedName) : `<SID=${account.sid}>`;
    const { attributes } = await this.getEntry(dn, wanted);
    return new Account({ ...account, attributes: { ...account.attributes, ...attributes } });
  }

  async findDomain(name: string | undefined, wanted: readonly string[] | undefined): Promise<Domain> {
    const { domain, domainDn } = await this.dialect();
    if (name !== undefined && !namesDomain(name, domain)) throw notFound('domain');
    if (wanted === undefined) return domain;
    const attributes: Attributes = (await this.getEntry(domainDn, wanted)).attributes;
    return new Domain({ ...domain, attributes });
  }

  async getEntry(dn: string, wanted: readonly string[]): Promise<LdapEntry> {
    const entry = await this.entries.read(dn, wanted);
    if (!entry) throw notFound('entry');
    return { dn: entry.dn, attributes: decodeAttributes(entry, wanted) };
  }

  close(): void {
    this.#pools.close();
    this.#binders?.kerberos.close();
  }

  #discover(): Promise<Dialect> {
    const { isAds, base, settings } = this.#configuration;
    if (isAds) return AdsDialect.discover(this.entries, base, settings['domain.netbios.name']);
    return discoverRfc(this.entries, this.#pools, this.#configuration, this.#environment.log);
  }
}

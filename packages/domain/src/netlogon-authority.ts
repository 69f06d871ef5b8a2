import {
  type Account,
  type Domain,
  isDomainPrincipal,
  type Log,
  type NtlmResponse,
  namesDomain,
  neverCarried,
  parseName,
  SecurityProviderError,
  type ServerLocator,
  Sid,
} from '@secprov/core';
import type { NetlogonClient, TranslatedName } from '@secprov/msrpc';
import { LRUCache } from 'lru-cache';
import {
  type Authority,
  type Domains,
  describeAccount,
  describeDomain,
  notFound,
  type Recollection,
  type Validation,
} from './authority.js';
import type { GroupKinds } from './group-kinds.js';
import { GroupNames, nameGroups } from './group-names.js';
import { OptionalCalls } from './optional-calls.js';
import { RuleGroups } from './rule-groups.js';

const DOMAINS_TTL_MS = 300_000;
const MAX_NAME = 1024;
/** [MS-DTYP] 2.4.2.4: a KDC's notes on how the user logged on. Samba fails a whole look-up that has one. */
const ASSERTION = /^S-1-(18|5-21-0-0-0)-/;

/** A domain, asked through the NETLOGON secure channel. */
export class NetlogonAuthority implements Authority {
  readonly computerName: string;
  readonly #client: NetlogonClient;
  readonly #locator: ServerLocator;
  readonly #groupNames: GroupNames;
  readonly #kinds: GroupKinds;
  readonly #ruleGroups: RuleGroups;
  readonly #optional: OptionalCalls;
  #lastDomains: Domains | undefined;
  /** One entry. An old answer serves while the next is fetched, and while that fails. */
  readonly #domainCache = new LRUCache<'domains', Domains>({
    max: 1,
    ttl: DOMAINS_TTL_MS,
    allowStale: true,
    noDeleteOnFetchRejection: true,
    fetchMethod: () => this.#fetchDomains(),
  });

  constructor(
    client: NetlogonClient,
    locator: ServerLocator,
    kinds: GroupKinds,
    computerName: string,
    log: Log,
  ) {
    this.computerName = computerName;
    this.#client = client;
    this.#locator = locator;
    this.#groupNames = new GroupNames(client, log);
    this.#kinds = kinds;
    this.#ruleGroups = new RuleGroups(client, this.#groupNames, kinds, log);
    this.#optional = new OptionalCalls(log);
  }

  async validate(response: NtlmResponse): Promise<Validation> {
    const { home, all } = await this.#domains();
    const { domain, user, workstation, challenge } = response;
    const info = await this.#client.logon({
      domain,
      user,
      workstation,
      challenge,
      ntResponse: response.getNtResponse(),
    });
    // A controller can answer an unknown name with its guest account, having checked nothing. Its
    // session key is then all zeros, with which anybody could forge a MIC.
    if (info.guest || info.sessionKey.every((byte) => byte === 0)) {
      throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'A guest logon is refused');
    }
    const groups = Object.freeze(info.groups.map(String));
    const account = describeAccount({
      name: info.name,
      domain: info.domain,
      dnsDomain: info.dnsDomain?.toLowerCase(),
      sid: info.sid.toString(),
      groups,
      ...(await this.#groupNames.of(groups, all)),
      homeDomain: { netbiosName: home.netbiosName, dnsName: home.dnsName },
      attributes: { displayName: info.fullName, userPrincipalName: info.upn },
    });
    return { account, sessionBaseKey: info.sessionKey };
  }

  async recall(groups: readonly string[]): Promise<Recollection> {
    const names = this.#groupNames.cached(groups.filter((sid) => !ASSERTION.test(sid)));
    if (!this.#lastDomains || [...names.values()].includes(undefined)) {
      await this.#optional.run(() => this.#domains().then(() => this.#groupNames.complete(names)));
    }
    return { domains: this.#lastDomains, ...nameGroups(names, this.#lastDomains?.all ?? []) };
  }

  async findAccount(name: string): Promise<Account> {
    const found = await this.#translate(name);
    if (found?.kind !== 'user' && found?.kind !== 'group') throw notFound('account', name);
    const { all } = await this.#domains();
    return describeAccount({
      name: found.name,
      domain: found.domain || 'NT AUTHORITY',
      dnsDomain: all.find((each) => namesDomain(found.domain, each))?.dnsName,
      sid: found.sid.toString(),
      membership: 'unknown',
    });
  }

  async findDomain(name?: string): Promise<Domain> {
    const { home, all } = await this.#domains();
    if (name === undefined) return home;
    const domain = all.find((each) => namesDomain(name, each));
    if (!domain) throw notFound('domain', name);
    return domain;
  }

  async resolveGroup(name: string): Promise<string> {
    const sid = Sid.tryParse(name)?.toString();
    if (sid && !isDomainPrincipal(sid)) throw neverCarried(name);
    if (sid) return this.#ruleGroups.vetSid(sid, await this.#domains());
    // `Testers@corp.test` is nobody's principal name, so the controller is asked for `corp.test\Testers`.
    const parsed = parseName(name);
    const found = await this.#translate(
      parsed.form === 'principal' ? `${parsed.domain}\\${parsed.name}` : name,
    );
    if (found?.kind !== 'group') throw notFound('group', name);
    return this.#ruleGroups.vetGroup(name, found.sid.toString(), await this.#domains());
  }

  async close(): Promise<void> {
    this.#kinds.close();
    this.#locator.close();
    await this.#client.close();
  }

  /** A bare name means our own domain. Left bare, it could match in any trusted one. */
  async #translate(name: string): Promise<TranslatedName | undefined> {
    if (name === '' || name.length > MAX_NAME) return undefined;
    const bare = parseName(name).form === 'bare';
    const [found] = await this.#client.lookupNames([
      bare ? `${(await this.#domains()).home.netbiosName}\\${name}` : name,
    ]);
    return found;
  }

  #domains(): Promise<Domains> {
    return this.#domainCache.forceFetch('domains');
  }

  async #fetchDomains(): Promise<Domains> {
    const trusts = await this.#client.getDomains();
    const all = trusts.map(({ netbiosName, dnsName, sid, guid }) =>
      describeDomain({ netbiosName, dnsName: dnsName?.toLowerCase(), sid: sid?.toString(), guid }),
    );
    const home = all[trusts.findIndex((trust) => trust.primary)];
    if (home) {
      this.#lastDomains = { home, all };
      return this.#lastDomains;
    }
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      'The controller did not name its own domain',
    );
  }
}

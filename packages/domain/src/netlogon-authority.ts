import {
  type Account,
  type Domain,
  type GroupNameSource,
  isDomainPrincipal,
  type Log,
  type NtlmResponse,
  namesDomain,
  neverCarried,
  parseName,
  SecurityProviderError,
  Sid,
} from '@secprov/core';
import type { NetlogonClient, TranslatedName } from '@secprov/msrpc';
import { LRUCache } from 'lru-cache';
import type { DirectoryAttributes } from './attributes/directory-attributes.js';
import {
  type Authority,
  type Domains,
  describeAccount,
  describeDomain,
  type Member,
  notFound,
  type Recollection,
  type Validation,
} from './authority.js';
import { DomainLanes } from './domain-lanes.js';
import type { GroupKinds } from './group-kinds.js';
import { domainSidOf, GroupNames } from './group-names.js';
import { OptionalCalls } from './optional-calls.js';
import { RuleGroups } from './rule-groups.js';

const DOMAINS_TTL_MS = 300_000;
const MAX_NAME = 1024;
const PATIENCE_MS = 2000;

/** A domain, asked through the NETLOGON secure channel. */
export class NetlogonAuthority implements Authority {
  readonly computerName: string;
  readonly nameSource: GroupNameSource = {
    nameOf: (group) => this.#groupNames.nameOf(group),
    findNames: async ({ sid, groups }) => {
      const { domains, ...named } = await this.recall(groups, { sid });
      // Of a trusted domain's group, a controller says the same while it cannot reach that domain.
      const isGone = (group: string) =>
        domainSidOf(group) === domains?.home.sid && this.#groupNames.isUnmapped(group);
      return { ...named, gone: groups.some(isGone) };
    },
  };
  readonly #client: NetlogonClient;
  readonly #locator: { close(): void };
  readonly #groupNames: GroupNames;
  readonly #kinds: GroupKinds;
  readonly #ruleGroups: RuleGroups;
  readonly #optional: OptionalCalls;
  readonly #attributes: DirectoryAttributes | undefined;
  readonly #lanes = new DomainLanes();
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
    locator: { close(): void },
    kinds: GroupKinds,
    computerName: string,
    log: Log,
    attributes?: DirectoryAttributes,
  ) {
    this.#attributes = attributes;
    this.computerName = computerName;
    this.#client = client;
    this.#locator = locator;
    this.#groupNames = new GroupNames(client, log);
    this.#kinds = kinds;
    this.#ruleGroups = new RuleGroups(client, this.#groupNames, kinds, log);
    this.#optional = new OptionalCalls(PATIENCE_MS, (err) =>
      log.warn({ err }, 'Kerberos logons and sessions go on without the names of groups'),
    );
  }

  async validate(response: NtlmResponse): Promise<Validation> {
    const domains = await this.#domains();
    const { home } = domains;
    const { domain, user, workstation, challenge } = response;
    const request = { domain, user, workstation, challenge, ntResponse: response.getNtResponse() };
    const info = await this.#client.logon(request, this.#lanes.of(request, domains));
    // A controller can answer an unknown name with its guest account, having checked nothing. Its
    // session key is then all zeros, with which anybody could forge a MIC.
    if (info.guest || info.sessionKey.every((byte) => byte === 0)) {
      throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'A guest logon is refused');
    }
    this.#lanes.learn(request, domains, info.domain);
    const sid = info.sid.toString();
    const groups = Object.freeze(info.groups.map(String));
    const account = describeAccount({
      name: info.name,
      domain: info.domain,
      dnsDomain: info.dnsDomain?.toLowerCase(),
      sid,
      groups,
      ...(await this.#groupNames.of({ sid, groups }, domains)),
      homeDomain: { netbiosName: home.netbiosName, dnsName: home.dnsName },
      attributes: { displayName: info.fullName, userPrincipalName: info.upn },
    });
    return { account: await this.withAttributes(account), sessionBaseKey: info.sessionKey };
  }

  async withAttributes(account: Account): Promise<Account> {
    return this.#attributes?.add(account, this.#lastDomains?.home ?? account.homeDomain) ?? account;
  }

  async recall(groups: readonly string[], known: Member = {}): Promise<Recollection> {
    const { sid, groupNames } = known;
    // A group that is new may be of a domain that is new.
    if (
      !this.#lastDomains ||
      groups.some((group) => !this.#groupNames.wasCarried(group) && isDomainPrincipal(group))
    ) {
      await this.#optional.run('domains', () => this.#domains());
    }
    const domains = this.#lastDomains;
    return { domains, ...(await this.#groupNames.of({ sid, groups, groupNames }, domains)) };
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
    const domains = await this.#domains();
    const translate = () =>
      this.#translate(parsed.form === 'principal' ? `${parsed.domain}\\${parsed.name}` : name);
    const owner = parsed.domain ? this.#ruleGroups.ownerOf(parsed.domain, domains) : undefined;
    const isTrusted = owner !== undefined && owner !== domains.home;
    const found = await (isTrusted ? this.#ruleGroups.findTrusted(name, owner, translate) : translate());
    if (found?.kind !== 'group') throw notFound('group', name);
    if (parsed.domain) this.#ruleGroups.learn(parsed.domain, found, domains);
    return this.#ruleGroups.vetGroup(name, found.sid.toString(), domains);
  }

  async close(): Promise<void> {
    this.#kinds.close();
    this.#attributes?.close();
    this.#locator.close();
    await this.#client.close();
  }

  /** A bare name means our own domain. Left bare, it could match in any trusted one. */
  async #translate(name: string): Promise<TranslatedName | undefined> {
    if (name === '' || name.length > MAX_NAME) return undefined;
    const domains = await this.#domains();
    const qualified = parseName(name).form === 'bare' ? `${domains.home.netbiosName}\\${name}` : name;
    const lane = this.#lanes.of({ domain: '', user: qualified }, domains);
    const [found] = await this.#client.lookupNames([qualified], lane);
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
      this.#lastDomains = { home, all, external: all.filter((_, index) => trusts[index]?.external) };
      return this.#lastDomains;
    }
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      'The controller did not name its own domain',
    );
  }
}

import {
  type Domain,
  foldName,
  isDomainPrincipal,
  type Log,
  neverCarried,
  SecurityProviderError,
  Sid,
  withDeadline,
} from '@secprov/core';
import type { NetlogonClient, TranslatedName } from '@secprov/msrpc';
import { LRUCache } from 'lru-cache';
import { type Domains, describeDomain, notFound } from './authority.js';
import { domainBehind } from './domain-lanes.js';
import type { GroupKinds } from './group-kinds.js';
import { domainSidOf, type GroupNames } from './group-names.js';

/** A logon may be waiting, and a firewall that drops LDAP never answers. */
const KIND_WAIT_MS = 1000;
/** The same holds for a trusted domain. */
const TRUST_WAIT_MS = 2000;
const MAX_KINDS = 10_000;
const MAX_DOMAINS = 1000;
/** [MS-DTYP] 2.4.2.4: Domain Users, which every domain has. */
const DOMAIN_USERS = 513;

/** Makes sure that a logon in a domain can carry a group, so that a rule about it can match. */
export class RuleGroups {
  readonly #client: NetlogonClient;
  readonly #names: GroupNames;
  readonly #kinds: GroupKinds;
  readonly #log: Log;
  /** The last answer about each SID, however late it came. It holds while there is no other. */
  readonly #isSecurity = new LRUCache<string, boolean>({ max: MAX_KINDS });
  /** Domains below the root of a trusted forest, which no controller lists, by the name or SID that found a group. */
  readonly #unlisted = new LRUCache<string, Domain>({ max: MAX_DOMAINS });

  constructor(client: NetlogonClient, names: GroupNames, kinds: GroupKinds, log: Log) {
    this.#client = client;
    this.#names = names;
    this.#kinds = kinds;
    this.#log = log;
  }

  /** The domain that must answer for names in `domain`. */
  ownerOf(domain: string, domains: Domains): Domain | undefined {
    return this.#unlisted.get(foldName(domain)) ?? domainBehind(domain, domains);
  }

  /** Notes that `domain` exists, so that its outage is not taken for a misspelt rule. */
  learn(domain: string, group: Pick<TranslatedName, 'domain' | 'sid'>, { all }: Domains): void {
    const sid = domainSidOf(group.sid.toString());
    if (!isDomainPrincipal(group.sid.toString()) || all.some((each) => each.sid === sid)) return;
    this.#unlisted.set(foldName(domain), describeDomain({ netbiosName: group.domain, sid }));
  }

  /** For a SID as it was written, which may be anything's or nothing's. */
  async vetSid(sid: string, domains: Domains): Promise<string> {
    if (this.#names.wasCarried(sid)) return sid;
    const isHome = domainSidOf(sid) === domains.home.sid;
    const asked = this.#client.lookupSids([Sid.parse(sid)], isHome ? undefined : domainSidOf(sid));
    const [found] = await (isHome ? asked : fromTrust(sid, asked));
    if (found?.kind === 'group') {
      this.learn(domainSidOf(sid), { ...found, sid: Sid.parse(sid) }, domains);
      return this.vetGroup(sid, sid, domains);
    }
    if (found) throw neverCarried(sid, 'it is not a group');
    const trusted = domains.all.some((each) => each !== domains.home && sid.startsWith(`${each.sid}-`));
    if (!trusted && !this.#unlisted.has(foldName(domainSidOf(sid)))) throw notFound('group', sid);
    // A controller also says "not mapped" while it cannot reach the trusted domain.
    throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', `No trusted domain has confirmed ${sid}`);
  }

  /** A name is missing only if its domain answers: a controller also says "not mapped" while it does not. */
  findTrusted(
    name: string,
    { sid }: Domain,
    translate: () => Promise<TranslatedName | undefined>,
  ): Promise<TranslatedName | undefined> {
    const ask = async () => {
      const found = await translate();
      if (found || sid === undefined) return found;
      const [users] = await this.#client.lookupSids([Sid.parse(`${sid}-${DOMAIN_USERS}`)], sid);
      if (users) return undefined;
      throw new SecurityProviderError(
        'STATUS_AUTHORITY_UNAVAILABLE',
        'the controller cannot reach its domain',
      );
    };
    return fromTrust(name, ask());
  }

  /** For what the controller calls a group. */
  async vetGroup(name: string, sid: string, { home }: Domains): Promise<string> {
    if (!isDomainPrincipal(sid)) throw neverCarried(name, 'each Windows machine fills it for itself');
    if (this.#names.wasCarried(sid)) return sid;
    if (!sid.startsWith(`${home.sid}-`)) {
      this.#log.warn(
        { group: name },
        'A group of another domain matches only if it is a global or universal security group',
      );
    } else if (await this.#isDistributionGroup(name, sid)) {
      throw neverCarried(name, 'it is a distribution group');
    }
    return sid;
  }

  /** Logons need only the RPC ports, so a rule stays in force without LDAP. */
  async #isDistributionGroup(name: string, sid: string): Promise<boolean> {
    const asked = this.#kinds.isSecurityGroup(sid).then((answer) => this.#isSecurity.set(sid, answer));
    try {
      await withDeadline(asked, KIND_WAIT_MS, 'LDAP (TCP 389)');
    } catch (err) {
      if (!this.#isSecurity.has(sid)) {
        this.#log.warn(
          { group: name, err },
          'The kind of a group in a rule could not be checked over LDAP: the rule matches only if it is a security group',
        );
      }
    }
    return this.#isSecurity.get(sid) === false;
  }
}

async function fromTrust<T>(group: string, answer: Promise<T>): Promise<T> {
  try {
    return await withDeadline(answer, TRUST_WAIT_MS, 'its domain');
  } catch (cause) {
    const { code, message } = SecurityProviderError.from(cause, 'STATUS_AUTHORITY_UNAVAILABLE', 'it failed');
    throw new SecurityProviderError(code, `The group ${group} could not be looked up: ${message}`, { cause });
  }
}

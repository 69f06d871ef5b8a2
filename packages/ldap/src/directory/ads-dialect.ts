import {
  type Domain,
  type FoundNames,
  groupOfEveryLogon,
  inPackingOrder,
  isDomainPrincipal,
  namesDomain,
  neverCarried,
  parseDn,
  parseName,
  SecurityProviderError,
  Sid,
  sameName,
} from '@secprov/core';
import { LRUCache } from 'lru-cache';
import { bytesOf, type RawEntry, textsOf } from '../codec/attribute-values.js';
import { ldapFilter } from '../codec/filter.js';
import { unicodePwd } from '../codec/password-messages.js';
import { type AdsDomain, readAdsDomain, sidOf } from './ads-domain.js';
import { type Dialect, type Groups, notFound, onlyGroup, type User } from './dialect.js';
import type { Entries } from './entries.js';

/** [MS-ADTS] 2.2.12: GROUP_TYPE_SECURITY_ENABLED. A distribution group is in nobody's token. */
const SECURITY_GROUP = ldapFilter`(groupType:1.2.840.113556.1.4.803:=2147483648)`;
/** Leaves out BUILTIN, as NETLOGON does: its SIDs are the same in every domain. */
const DOMAIN_SID = 'S-1-5-21-';
/** [MS-DTYP] 2.4.2.4: well-known SIDs that look like those of a domain. */
const WELL_KNOWN_SID = 'S-1-5-21-0-0-0-';
const NO_NAME = '';

/** Active Directory: groups are SIDs, and the controller works out the nesting. */
export class AdsDialect implements Dialect {
  readonly userAttributes = ['objectSid', 'sAMAccountName', 'userPrincipalName'];
  readonly domain: Domain;
  readonly domainDn: string;
  readonly base: string;
  readonly #entries: Entries;
  readonly #partitions: string;
  readonly #names = new LRUCache<string, string>({ max: 50_000, ttl: 600_000 });

  private constructor(
    entries: Entries,
    { domain, domainDn, partitions }: AdsDomain,
    base: string | undefined,
  ) {
    this.#partitions = partitions;
    this.#entries = entries;
    this.domain = domain;
    this.domainDn = domainDn;
    this.base = base ?? domainDn;
  }

  static async discover(
    entries: Entries,
    base: string | undefined,
    netbiosName?: string,
  ): Promise<AdsDialect> {
    return new AdsDialect(entries, await readAdsDomain(entries, base, netbiosName), base);
  }

  async hasUpnSuffix(suffix: string): Promise<boolean> {
    const listed = textsOf(await this.#entries.read(this.#partitions, ['uPNSuffixes']), 'uPNSuffixes');
    return listed.some((each) => sameName(each, suffix));
  }

  async groupsOf({ entry }: User): Promise<Groups> {
    // [MS-ADTS] 3.1.1.4.5.19: only a search of the one entry returns tokenGroups.
    const sids = bytesOf(await this.#entries.read(entry.dn, ['tokenGroups']), 'tokenGroups');
    if (sids.length === 0) throw await this.#whyNoGroups(entry.dn);
    const all = new Set(sids.map((bytes) => Sid.fromBytes(bytes).toString()));
    const groups = inPackingOrder([...all].filter((sid) => sid.startsWith(DOMAIN_SID)));
    const { groupNames, membership } = await this.nameGroups(groups);
    return { groups, groupNames, membership };
  }

  cachedName(group: string): string | undefined {
    return this.#names.peek(group);
  }

  async nameGroups(groups: readonly string[]): Promise<FoundNames> {
    const names = await this.#namesOf(groups.filter((sid) => sid.startsWith(`${this.domain.sid}-`)));
    const named = [...names].filter(([, name]) => name !== NO_NAME);
    return {
      gone: named.length < names.size,
      groupNames: Object.fromEntries(named),
      membership:
        named.length < groups.filter((sid) => !sid.startsWith(WELL_KNOWN_SID)).length ? 'unnamed' : 'named',
    };
  }

  async resolveGroup(text: string): Promise<string> {
    const universal = groupOfEveryLogon(text);
    if (universal) return universal;
    const sid = Sid.tryParse(text)?.toString() ?? sidOf(await this.#findGroup(text));
    if (!sid || !isDomainPrincipal(sid)) throw neverCarried(text);
    if (!Sid.tryParse(text)) return sid;
    if (sid.startsWith(`${this.domain.sid}-`)) {
      onlyGroup([await this.#entries.read(`<SID=${sid}>`, [], SECURITY_GROUP)]);
    } else if (!(await this.#mayCarry(sid))) {
      throw neverCarried(text, 'it is of no domain in this forest');
    }
    return sid;
  }

  setPassword(dn: string, password: string): Promise<void> {
    return this.#entries.update(dn, { replace: { unicodePwd: unicodePwd(password) } });
  }

  /** The old password is the authority for this, so it works when that has expired and cannot bind. */
  changePassword(dn: string, oldPassword: string, password: string): Promise<void> {
    return this.#entries.update(dn, {
      delete: { unicodePwd: unicodePwd(oldPassword) },
      add: { unicodePwd: unicodePwd(password) },
    });
  }

  /** [MS-ADTS] 3.1.1.4.5.19: without a global catalog there is only the other attribute, which may be incomplete. */
  async #whyNoGroups(dn: string): Promise<SecurityProviderError> {
    const probe = 'tokenGroupsNoGCAcceptable';
    if (bytesOf(await this.#entries.read(dn, [probe]), probe).length > 0) {
      return new SecurityProviderError(
        'STATUS_AUTHORITY_UNAVAILABLE',
        'The controller reaches no global catalog, so the groups are not known',
      );
    }
    return new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      'service.acctname may not read tokenGroups: add it to the Windows Authorization Access Group',
    );
  }

  /** tokenGroups has a foreign SID only from SID history or from another domain of the forest. */
  async #mayCarry(sid: string): Promise<boolean> {
    const domains = await this.#entries.find(this.#partitions, ldapFilter`(nETBIOSName=*)`, []);
    if (domains.length > 1) return true;
    // A global catalog shows no nETBIOSName, but has the groups of the whole forest.
    if (domains.length === 0 && (await this.#entries.read(`<SID=${sid}>`, []))) return true;
    const heirs = await this.#entries.find(this.domainDn, ldapFilter`(sIDHistory=${Sid.parse(sid)})`, []);
    return heirs.length > 0;
  }

  async #findGroup(text: string): Promise<RawEntry> {
    if (parseDn(text)) return onlyGroup([await this.#entries.read(text, ['objectSid'], SECURITY_GROUP)]);
    const { name, domain } = parseName(text);
    if (name === '' || (domain !== undefined && !namesDomain(domain, this.domain))) throw notFound('group');
    const filter = ldapFilter`(&(sAMAccountName=${name})${SECURITY_GROUP})`;
    return onlyGroup(await this.#entries.find(this.domainDn, filter, ['objectSid']));
  }

  async #namesOf(sids: readonly string[]): Promise<Map<string, string>> {
    const names = new Map(sids.map((sid) => [sid, this.#names.get(sid) ?? NO_NAME]));
    const missing = sids.filter((sid) => names.get(sid) === NO_NAME);
    const filters = missing.map((sid) => ldapFilter`(objectSid=${Sid.parse(sid)})`);
    const found = await this.#entries.findAny(this.domainDn, SECURITY_GROUP, filters, [
      'objectSid',
      'sAMAccountName',
    ]);
    for (const group of found) {
      const [sid, [name]] = [sidOf(group), textsOf(group, 'sAMAccountName')];
      if (sid === undefined || name === undefined || !names.has(sid)) continue;
      names.set(sid, `${this.domain.netbiosName}\\${name}`);
      this.#names.set(sid, names.get(sid));
    }
    return names;
  }
}

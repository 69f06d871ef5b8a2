import {
  type Domain,
  groupOfEveryLogon,
  isWithin,
  type Log,
  matchingForm,
  namesDomain,
  normalizeDn,
  parseDn,
  parseName,
  SecurityProviderError,
} from '@secprov/core';
import { LRUCache } from 'lru-cache';
import { type RawEntry, textsOf } from '../codec/attribute-values.js';
import { type LdapFilter, ldapFilter } from '../codec/filter.js';
import { withoutCopies } from './compat-tree.js';
import { type Groups, nameOf, notFound, onlyGroup, type User } from './dialect.js';
import type { Entries } from './entries.js';
import { GROUP, requireMembers, showsMembers } from './member-lists.js';
import { ANY_ENTRY, refuseReference } from './search-page.js';

const MAX_GROUPS = 10_000;
const MAX_UIDS = 100;
const NO_NAME = '';

const containing = (dn: string) => ldapFilter`(|(member=${dn})(uniqueMember=${dn}))`;

/** Groups of RFC 4519 and RFC 2307, known by their normalised DNs. */
export class RfcGroups {
  readonly #entries: Entries;
  readonly #base: string;
  readonly #domain: Domain;
  readonly #domainDn: string;
  readonly #log: Log;
  /** By DN, so that a new group is checked at once against those that had its name before. */
  readonly #names = new LRUCache<string, string>({ max: 50_000, ttl: 60_000 });
  readonly #hidden = new LRUCache<'members', boolean>({
    max: 1,
    ttl: 60_000,
    fetchMethod: () => this.#hidesMembers(),
  });

  constructor(entries: Entries, base: string, domain: Domain, domainDn: string, log: Log) {
    this.#entries = entries;
    this.#base = base;
    this.#domain = domain;
    this.#domainDn = domainDn;
    this.#log = log;
  }

  async of({ entry }: User): Promise<Groups> {
    const found = new Map<string, RawEntry>();
    const wanted: LdapFilter[] = [
      containing(entry.dn),
      ...textsOf(entry, 'gidNumber').map((gid) => ldapFilter`(&(objectClass=posixGroup)(gidNumber=${gid}))`),
    ];
    const add = (level: readonly RawEntry[]) => {
      for (const group of level) {
        const dn = normalizeDn(group.dn);
        if (!found.has(dn)) wanted.push(containing(group.dn));
        found.set(dn, group);
      }
    };
    add(await this.#find(wanted.splice(0)));
    add(await this.#byMemberUid(entry, found));
    while (wanted.length > 0) {
      add(await this.#find(wanted.splice(0)));
      if (found.size > MAX_GROUPS) {
        throw new SecurityProviderError(
          'STATUS_ACCOUNT_RESTRICTED',
          `The account is in over ${MAX_GROUPS} groups`,
        );
      }
    }
    if (found.size === 0 && (await this.#hidden.forceFetch('members'))) return { membership: 'unknown' };
    const groupNames = await this.#namesOf(found);
    const membership = Object.keys(groupNames).length < found.size ? 'unnamed' : 'named';
    return { groups: [...found.keys()], groupNames, membership };
  }

  async resolve(text: string): Promise<string> {
    const universal = groupOfEveryLogon(text);
    if (universal) return universal;
    const { dn } = await this.#findOne(text);
    await requireMembers(this.#entries, dn, (alternatives) => this.#find(alternatives));
    return normalizeDn(dn);
  }

  /** Judged by one group: a searcher who is denied the members of one is mostly denied them all. */
  async #hidesMembers(): Promise<boolean> {
    const query = { base: this.#base, scope: 'sub', filter: GROUP, attributes: [] } as const;
    let sample: RawEntry | undefined;
    for await (sample of this.#entries.search(query, 1)) break;
    if (!sample || (await showsMembers(this.#entries, sample.dn))) return false;
    this.#log.warn({ group: sample.dn }, 'service.acctname may not search the members of groups');
    return true;
  }

  async #findOne(text: string): Promise<RawEntry> {
    if (parseDn(text)) {
      if (!isWithin(text, this.#base)) throw notFound('group');
      return onlyGroup(await this.#originals([onlyGroup([await this.#entries.read(text, [], GROUP)])]));
    }
    const { name, domain } = parseName(text);
    if (name === '' || (domain !== undefined && !namesDomain(domain, this.#domain))) throw notFound('group');
    return onlyGroup(await this.#find([ldapFilter`(cn=${name})`]));
  }

  /** A group that is left out may be one that denies access, so a referral is an error. */
  async #find(
    alternatives: readonly LdapFilter[],
    known?: ReadonlyMap<string, RawEntry>,
  ): Promise<RawEntry[]> {
    const refuse = refuseReference(this.#base, 'set ldap.group.base to a subtree without any');
    return this.#originals(
      await this.#entries.findAny(this.#base, GROUP, alternatives, ['cn'], refuse),
      known,
    );
  }

  #originals(groups: readonly RawEntry[], known?: ReadonlyMap<string, RawEntry>): Promise<RawEntry[]> {
    const query = { base: this.#base, filter: ANY_ENTRY, attributes: ['cn'] };
    return withoutCopies(this.#entries, groups, this.#domainDn, query, known);
  }

  /** RFC 2307: `memberUid` is a bare name, which tells who is meant only if one entry in the domain has it. */
  async #byMemberUid(entry: RawEntry, known: ReadonlyMap<string, RawEntry>): Promise<RawEntry[]> {
    const uids = textsOf(entry, 'uid');
    if (uids.length > MAX_UIDS) {
      throw new SecurityProviderError('STATUS_ACCOUNT_RESTRICTED', `The account has over ${MAX_UIDS} uids`);
    }
    const refuse = refuseReference(this.#domainDn, 'a memberUid cannot be shown to name one user');
    const found: RawEntry[] = [];
    for (const uid of uids) {
      const groups = await this.#find([ldapFilter`(memberUid=${uid})`], known);
      if (groups.length === 0) continue;
      const query = { base: this.#domainDn, filter: ldapFilter`(uid=${uid})`, attributes: [] };
      const all = await this.#entries.find(query.base, query.filter, [], refuse);
      const bearers = await withoutCopies(this.#entries, all, this.#domainDn, query);
      if (bearers.length !== 1) {
        throw new SecurityProviderError(
          'STATUS_INVALID_CREDENTIALS',
          'Several entries have a uid by which a group lists this user',
        );
      }
      found.push(...groups);
    }
    return found;
  }

  /** A name that two groups have is given to neither, so that a member of one cannot pass for one of the other. */
  async #namesOf(groups: ReadonlyMap<string, RawEntry>): Promise<Record<string, string>> {
    const names = new Map<string, string>();
    const unchecked = new Map<string, string>();
    for (const [dn, group] of groups) {
      const known = this.#names.get(dn);
      const cn = nameOf(group, 'cn');
      if (known !== undefined) names.set(dn, known);
      else if (cn !== undefined) unchecked.set(dn, cn);
    }
    const filters = [...unchecked.values()].map((cn) => ldapFilter`(cn=${cn})`);
    const bearers = new Map<string, Set<string>>();
    for (const group of await this.#find(filters)) {
      for (const cn of textsOf(group, 'cn').map(matchingForm)) {
        bearers.set(cn, (bearers.get(cn) ?? new Set<string>()).add(group.dn));
      }
    }
    for (const [dn, cn] of unchecked) {
      const isUnique = bearers.get(matchingForm(cn))?.size === 1;
      if (!isUnique) this.#log.warn({ group: dn }, 'Several groups have this name: ask for each by its DN');
      names.set(dn, isUnique ? `${this.#domain.netbiosName}\\${cn}` : NO_NAME);
      this.#names.set(dn, names.get(dn));
    }
    return Object.fromEntries([...names].filter(([, name]) => name !== NO_NAME));
  }
}

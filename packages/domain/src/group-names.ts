import { isDomainPrincipal, type Log, namesDomain, parseName, Sid } from '@secprov/core';
import type { NetlogonClient } from '@secprov/msrpc';
import { LRUCache } from 'lru-cache';
import type { Domains, Member, NamedGroups } from './authority.js';
import { OptionalCalls } from './optional-calls.js';

/** By SID. `undefined`: not looked up. */
type Names = Map<string, string | undefined>;

const CACHE = { max: 50_000, ttl: 600_000 };
const NO_NAME = '';
/** A controller also says "not mapped" while it cannot reach the trusted domain that has the name. */
const NO_NAME_TTL_MS = { live: 5000, gone: 30_000 };
/** The first look-up at home also opens the connection. */
const PATIENCE_MS = { home: 2000, trusted: 1000 };
const MAX_DOMAINS = 1000;
const HOME = '';
/** [MS-DTYP] 2.4.2.4: a KDC's notes on how the user logged on. Samba fails a whole look-up that has one. */
export const ASSERTION = /^S-1-(18|5-21-0-0-0)-/;

export const domainSidOf = (sid: string) => sid.slice(0, sid.lastIndexOf('-'));

/**
 * Names for group SIDs. They are cached, so most logons need no look-up. Each domain's are asked for apart,
 * so one that does not answer costs only its own.
 */
export class GroupNames {
  readonly #client: NetlogonClient;
  readonly #log: Log;
  readonly #names = new LRUCache<string, string>(CACHE);
  readonly #calls = new LRUCache<string, OptionalCalls>({ max: MAX_DOMAINS });

  constructor(client: NetlogonClient, log: Log) {
    this.#client = client;
    this.#log = log;
  }

  /** It never fails, and waits only briefly. Without `domains`, no controller has answered, and none is asked. */
  async of(member: Member, domains: Domains | undefined): Promise<NamedGroups> {
    const names: Names = new Map();
    const missing = new Map<string, string[]>();
    for (const sid of member.groups ?? []) {
      if (ASSERTION.test(sid)) continue;
      const name = member.groupNames?.[sid] ?? this.#names.get(sid);
      names.set(sid, name);
      if (name !== undefined || !domains || !Sid.tryParse(sid)) continue;
      const isTrusted = isDomainPrincipal(sid) && domainSidOf(sid) !== domains.home.sid;
      const domain = isTrusted ? domainSidOf(sid) : HOME;
      const sids = missing.get(domain) ?? [];
      sids.push(sid);
      missing.set(domain, sids);
    }
    const isLive = liveDomains(member, domains);
    const asking = [...missing].map(async ([domain, sids]) => {
      const ttl = isLive(domain) ? NO_NAME_TTL_MS.live : NO_NAME_TTL_MS.gone;
      await this.#callsTo(domain, domains).run(sids.join(), () => this.#lookUp(sids, domain, ttl));
      for (const sid of sids) names.set(sid, this.#names.get(sid));
    });
    if (asking.length > 0) await Promise.all(asking);
    return nameGroups(names, isLive, domains);
  }

  /** From the cache alone. */
  nameOf(sid: string): string | undefined {
    return this.#names.peek(sid) || undefined;
  }

  /** Whether the controller has just said that this SID has no name. */
  isUnmapped(sid: string): boolean {
    return this.#names.peek(sid) === NO_NAME;
  }

  /** Whether a recent logon had this group. */
  wasCarried(sid: string): boolean {
    return this.#names.has(sid);
  }

  async #lookUp(sids: readonly string[], domain: string, noNameTtl: number): Promise<void> {
    const found = await this.#client.lookupSids(sids.map(Sid.parse), domain);
    for (const [index, sid] of sids.entries()) {
      const name = [found[index]?.domain, found[index]?.name].filter(Boolean).join('\\') || NO_NAME;
      this.#names.set(sid, name, { ttl: name === NO_NAME ? noNameTtl : CACHE.ttl });
    }
  }

  #callsTo(sid: string, domains: Domains | undefined): OptionalCalls {
    let calls = this.#calls.get(sid);
    if (!calls) {
      const listed = sid === HOME ? domains?.home : domains?.all.find((each) => each.sid === sid);
      const domain = listed?.netbiosName ?? sid;
      calls = new OptionalCalls(sid === HOME ? PATIENCE_MS.home : PATIENCE_MS.trusted, (err) =>
        this.#log.warn({ domain, err }, "Logons go on without the names of a domain's groups"),
      );
      this.#calls.set(sid, calls);
    }
    return calls;
  }
}

/**
 * Tells by its SID whether a domain exists. The controller lists only the root of a trusted forest, but a user
 * from there may be in groups of its other domains. A forest trust lets no others pass ([MS-PAC] 4.1.2.2).
 */
function liveDomains({ sid: user }: Member, domains: Domains | undefined): (domain: string) => boolean {
  const listed = (sid: string) => domains?.all.find((each) => each.sid === sid);
  const own = user === undefined ? undefined : domainSidOf(user);
  const origin = own === undefined ? undefined : listed(own);
  const isExternal = origin ? !!domains?.external?.includes(origin) : own !== undefined;
  return (domain) => (isExternal ? isDomainPrincipal(`${domain}-513`) : listed(domain) !== undefined);
}

function nameGroups(
  names: Names,
  isLive: (domain: string) => boolean,
  domains: Domains | undefined,
): NamedGroups {
  const groupNames: Record<string, string> = {};
  const incomplete = new Set<string>();
  for (const [sid, name] of names) {
    if (name) groupNames[sid] = name;
    // A SID of a domain that is gone, as in SID history, has no name that anybody could ask about.
    else if (name === undefined || isLive(domainSidOf(sid))) incomplete.add(domainSidOf(sid));
  }
  // An old SID has the name of today's group. Alone, it would make that group's domain look complete.
  for (const domain of domains?.all.filter(({ sid }) => incomplete.has(sid ?? '')) ?? []) {
    for (const [sid, name] of Object.entries(groupNames)) {
      if (domainSidOf(sid) !== domain.sid && namesDomain(parseName(name).domain, domain))
        delete groupNames[sid];
    }
  }
  return { groupNames: Object.freeze(groupNames), membership: incomplete.size > 0 ? 'unnamed' : 'named' };
}

import { type Domain, type Log, Sid } from '@secprov/core';
import type { NetlogonClient } from '@secprov/msrpc';
import { LRUCache } from 'lru-cache';
import type { NamedGroups } from './authority.js';

/** By SID. `undefined`: not looked up. */
type Names = Map<string, string | undefined>;

const CACHE = { max: 50_000, ttl: 600_000 };
const NO_NAME = '';
/** A controller also says "not mapped" while it cannot reach the trusted domain that has the name. */
const NO_NAME_TTL_MS = 30_000;

/** Names for group SIDs. They are cached, so most logons need no look-up. */
export class GroupNames {
  readonly #client: NetlogonClient;
  readonly #log: Log;
  readonly #names = new LRUCache<string, string>(CACHE);

  constructor(client: NetlogonClient, log: Log) {
    this.#client = client;
    this.#log = log;
  }

  /** A failed look-up does not fail the logon: the account then answers by SID alone. */
  async of(groups: readonly string[], domains: readonly Domain[]): Promise<NamedGroups> {
    const names = this.cached(groups);
    try {
      await this.complete(names);
    } catch (err) {
      this.#log.warn({ err }, 'The names of groups could not be looked up');
    }
    return nameGroups(names, domains);
  }

  /** Whether a recent logon had this group. */
  wasCarried(sid: string): boolean {
    return this.#names.has(sid);
  }

  cached(groups: readonly string[]): Names {
    return new Map(groups.map((sid) => [sid, this.#names.get(sid)]));
  }

  /** Asks a controller for those that `names` lacks, if any. */
  async complete(names: Names): Promise<void> {
    const missing = [...names.keys()].filter((sid) => names.get(sid) === undefined);
    const found = missing.length > 0 ? await this.#client.lookupSids(missing.map(Sid.parse)) : [];
    for (const [index, sid] of missing.entries()) {
      const name = [found[index]?.domain, found[index]?.name].filter(Boolean).join('\\') || NO_NAME;
      names.set(sid, name);
      this.#names.set(sid, name, { ttl: name === NO_NAME ? NO_NAME_TTL_MS : CACHE.ttl });
    }
  }
}

export function nameGroups(names: Names, domains: readonly Domain[]): NamedGroups {
  const groupNames: Record<string, string> = {};
  let membership: NamedGroups['membership'] = 'named';
  for (const [sid, name] of names) {
    if (name) groupNames[sid] = name;
    // A SID of a domain that is gone, as in SID history, has no name that anybody could ask about.
    else if (name === undefined || domains.some((domain) => sid.startsWith(`${domain.sid}-`)))
      membership = 'unnamed';
  }
  return { groupNames: Object.freeze(groupNames), membership };
}

import {
  type Account,
  groupOfEveryLogon,
  type Log,
  type SecurityProvider,
  SecurityProviderError,
} from '@secprov/core';
import { LRUCache } from 'lru-cache';
import { deny, membershipOf, type Resolution } from './group-membership.js';

export interface GroupRule {
  /** If there are any, the user must be in one. */
  readonly allowed?: readonly string[] | undefined;
  /** The user must be in none, whatever `allowed` says. */
  readonly denied?: readonly string[] | undefined;
}

const RESOLVED_TTL_MS = 300_000;
const RETRY_MS = 10_000;
const MAX_GROUPS = 10_000;

/** The last answer about each group, on which sessions go on through an outage. */
export type KnownGroups = LRUCache<string, Resolution>;

export function knownGroups(): KnownGroups {
  return new LRUCache({ max: MAX_GROUPS });
}

/** Applies rules about groups. Each name is resolved by the authority, so a misspelt one cannot go unnoticed. */
export class GroupRules {
  readonly #provider: SecurityProvider;
  readonly #log: Log;
  readonly #known: KnownGroups;
  /** An old answer serves while the next is fetched. */
  readonly #groups = new LRUCache<string, Resolution>({
    max: MAX_GROUPS,
    ttl: RESOLVED_TTL_MS,
    allowStale: true,
    ignoreFetchAbort: true,
    fetchMethod: async (name, _last, { options }) => {
      const resolution = await this.#resolve(name);
      if (resolution.kind !== 'found') options.ttl = RETRY_MS;
      if (resolution.kind !== 'outage') this.#known.set(name, resolution);
      return this.#known.get(name) ?? resolution;
    },
  });

  constructor(provider: SecurityProvider, log: Log, known = knownGroups()) {
    this.#known = known;
    this.#provider = provider;
    this.#log = log;
  }

  /**
   * Throws `STATUS_ACCESS_DENIED`, or `STATUS_AUTHORITY_UNAVAILABLE` if it cannot tell now,
   * or `STATUS_INVALID_CONFIGURATION` for a name where the provider knows groups by SID alone.
   */
  async check(user: Account, { allowed = [], denied = [] }: GroupRule): Promise<void> {
    if (allowed.length === 0 && denied.length === 0) return;
    const memberships = await Promise.all(
      [...denied, ...allowed].map(async (name, index) =>
        membershipOf(user, name, await this.resolve(name), index < denied.length),
      ),
    );
    const inDenied = memberships.slice(0, denied.length);
    const inAllowed = allowed.length === 0 ? [true] : memberships.slice(denied.length);
    if (inDenied.includes(true))
      throw deny(`The user is in the denied group ${denied[inDenied.indexOf(true)]}`);
    if (inAllowed.every((member) => member === false))
      throw deny(`The user is in none of ${allowed.join(', ')}`);
    if (inAllowed.includes(true) && !inDenied.includes(undefined)) return;
    const unknown = [...denied, ...allowed][memberships.indexOf(undefined)];
    const resolution = unknown === undefined ? undefined : await this.resolve(unknown);
    if (resolution?.kind === 'found' && resolution.fault && user.membership === 'unnamed') {
      throw new SecurityProviderError(
        'STATUS_INVALID_CONFIGURATION',
        `Write the group ${unknown} in the rule as a SID. ${resolution.fault.message}`,
      );
    }
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `Membership of ${unknown} cannot be checked now`,
    );
  }

  /** What a name in a rule stands for. */
  resolve(name: string): Promise<Resolution> {
    return this.#groups.forceFetch(name);
  }

  async #resolve(name: string): Promise<Resolution> {
    const universal = groupOfEveryLogon(name);
    if (universal) return { kind: 'found', id: universal, resolved: true };
    try {
      const id = await this.#provider.resolveGroup?.(name);
      return id === undefined ? this.#unconfirmed(name) : { kind: 'found', id, resolved: true };
    } catch (error) {
      const fault = SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', 'The authority failed');
      if (fault.code === 'STATUS_UNSUPPORTED') return this.#unconfirmed(name, fault);
      const bare = fault.code === 'STATUS_ACCOUNT_NOT_FOUND' && groupOfEveryLogon(name, { bare: true });
      if (bare) return { kind: 'found', id: bare, resolved: true };
      this.#log.error({ group: name, err: fault }, 'A group in a rule cannot be resolved');
      return { kind: fault.code === 'STATUS_AUTHORITY_UNAVAILABLE' ? 'outage' : 'bad', fault };
    }
  }

  #unconfirmed(name: string, fault?: SecurityProviderError): Resolution {
    if (!this.#known.has(name)) {
      this.#log.warn({ group: name }, 'The provider cannot confirm that a group in a rule exists');
    }
    return { kind: 'found', id: name, resolved: false, fault };
  }
}

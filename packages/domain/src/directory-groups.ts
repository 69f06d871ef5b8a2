import {
  Account,
  isDomainPrincipal,
  type Log,
  neverCarried,
  parseName,
  type SecurityProvider,
  SecurityProviderError,
  Sid,
  sameName,
} from '@secprov/core';
import { LRUCache } from 'lru-cache';
import { type NamedGroups, notFound } from './authority.js';
import { decodeEntry, encodeMatch, IS_SECURITY, type Match, rootOf } from './group-kind-messages.js';
import { ASSERTION } from './group-names.js';
import type { LocatedController } from './locator/candidates.js';
import { OptionalCalls } from './optional-calls.js';
import { controllerSpn, LDAP_PORT, SealedSearches } from './sealed-searches.js';

export interface DirectoryGroupsOptions {
  readonly dnsName: string;
  /** If the configuration tells it. */
  readonly netbiosName: string | undefined;
  readonly locate: () => Promise<readonly LocatedController[]>;
  /** A Kerberos logon as the service. */
  readonly initiate: (spn: string) => SecurityProvider | undefined;
  readonly log: Log;
}

/** Frozen parts alone: an application can assign to the fields of an account that it was given. */
interface Naming {
  readonly known: Account['groupNames'];
  readonly domain: string | undefined;
  readonly named: Pick<Account, 'groups' | 'groupNames' | 'membership'>;
  readonly until: number;
}

const CACHE = { max: 50_000, ttl: 600_000 };
/** From then on, what is cached serves while it is asked for again. */
const REFRESH_MS = { named: 300_000, unnamed: 30_000 };
/** So long a list of groups that was named in full is not gone through again. */
const REUSE_MS = 5000;
const PATIENCE_MS = 1000;
const MAX_SERVERS = 3;
const MAX_NAME = 1024;
/** So many entries fit in one reply. */
const SIDS_PER_SEARCH = 200;

/** The groups of the service's own domain, over LDAP that Kerberos seals: for a service with no secure channel. */
export class DirectoryGroups {
  readonly #options: DirectoryGroupsOptions;
  readonly #searches = new SealedSearches();
  /** By SID, without the domain. */
  readonly #names = new LRUCache<string, { name?: string; refreshAt: number }>(CACHE);
  readonly #lastNamed = new WeakMap<readonly string[], Naming>();
  readonly #optional: OptionalCalls;
  #netbiosName: string | undefined;

  constructor(options: DirectoryGroupsOptions) {
    this.#options = options;
    this.#netbiosName = options.netbiosName;
    this.#optional = new OptionalCalls(PATIENCE_MS, (err) =>
      options.log.warn({ err }, 'Logons go on without the names of groups'),
    );
  }

  /** The account after `name`. Sessions share their list of groups, so most requests do nothing for each group. */
  async withNames(given: Account): Promise<Account> {
    const { groups: key, groupNames: known } = given;
    const domain = given.homeDomain?.netbiosName;
    const last = this.#lastNamed.get(key);
    if (last && performance.now() < last.until && last.known === known && last.domain === domain)
      return new Account({ ...given, ...last.named });
    const account = new Account({ ...given, ...(await this.name(given)) });
    const { groups, groupNames, membership } = account;
    if (membership === 'named' && given.groups === key) {
      const named = { groups, groupNames, membership };
      this.#lastNamed.set(key, { known, domain, named, until: performance.now() + REUSE_MS });
    }
    return account;
  }

  /** It never fails, and waits only for groups that are new to it, and briefly. Groups of other domains get no name. */
  async name({ groups, groupNames: known, homeDomain }: Account): Promise<NamedGroups> {
    const sids = groups.filter((sid) => isDomainPrincipal(sid) && !ASSERTION.test(sid) && !known[sid]);
    const missing = sids.filter((sid) => !this.#names.has(sid));
    const now = performance.now();
    const due = sids.filter((sid) => now >= (this.#names.get(sid)?.refreshAt ?? 0));
    const asking = due.length > 0 && this.#optional.run(due.join(), () => this.#lookUp(due));
    if (missing.length > 0) await asking;
    const domain = homeDomain?.netbiosName ?? this.#netbiosName;
    const groupNames = { ...known };
    for (const sid of sids) {
      const name = this.#names.get(sid)?.name;
      if (name && domain) groupNames[sid] = `${domain}\\${name}`;
    }
    return { groupNames, membership: sids.every((sid) => groupNames[sid]) ? 'named' : 'unnamed' };
  }

  /** The SID of a security group. `undefined`: the name is of another domain, which cannot be asked. */
  async resolve(text: string): Promise<string | undefined> {
    const { name, domain } = parseName(text);
    if (name === '' || text.length > MAX_NAME) throw notFound('group', text);
    if (domain && !(await this.#isHome(domain))) return undefined;
    const [group] = await this.#findGroups('sAMAccountName', [Buffer.from(name)]);
    if (!group) throw notFound('group', text);
    if (!isDomainPrincipal(group.sid)) throw neverCarried(text, 'each Windows machine fills it for itself');
    if (!group.isSecurity) throw neverCarried(text, 'it is a distribution group');
    return group.sid;
  }

  close(): void {
    this.#searches.close();
  }

  async #lookUp(sids: readonly string[]): Promise<void> {
    for (let start = 0; start < sids.length; start += SIDS_PER_SEARCH) {
      const asked = sids.slice(start, start + SIDS_PER_SEARCH);
      const values = asked.map((sid) => Sid.parse(sid).toBytes());
      const found = await this.#findGroups('objectSid', values);
      const now = performance.now();
      for (const sid of asked) this.#names.set(sid, { refreshAt: now + REFRESH_MS.unnamed });
      for (const { sid, name } of found) this.#names.set(sid, { name, refreshAt: now + REFRESH_MS.named });
    }
  }

  async #findGroups(attribute: string, values: readonly Uint8Array[]) {
    const wanted = ['objectSid', 'sAMAccountName', 'sAMAccountType'];
    const entries = await this.#search(() => ({
      base: rootOf(this.#options.dnsName),
      attribute,
      values,
      wanted,
    }));
    return entries.flatMap((entry) => {
      const [sid, name, type] = wanted.map((each) => entry.get(each.toLowerCase()));
      const isSecurity = IS_SECURITY.get(Number(type?.toString()));
      if (!sid || !name || isSecurity === undefined) return [];
      return [{ sid: Sid.fromBytes(sid).toString(), name: name.toString(), isSecurity }];
    });
  }

  /** A ping also tells the NetBIOS name, but anybody can answer a ping. [MS-ADTS] 6.1.1.2.1.1.4. */
  async #isHome(domain: string): Promise<boolean> {
    const { dnsName } = this.#options;
    if (sameName(domain, dnsName)) return true;
    if (this.#netbiosName === undefined) {
      const [reference] = await this.#search(({ info }) => ({
        base: `CN=Partitions,CN=Configuration,${rootOf(info?.forest ?? dnsName)}`,
        attribute: 'nCName',
        values: [Buffer.from(rootOf(dnsName))],
        wanted: ['nETBIOSName'],
      }));
      this.#netbiosName = reference?.get('netbiosname')?.toString();
    }
    return sameName(domain, this.#netbiosName);
  }

  async #search(match: (server: LocatedController) => Match) {
    const { locate, initiate, dnsName } = this.#options;
    let cause: unknown;
    for (const server of (await locate()).slice(0, MAX_SERVERS)) {
      try {
        const logon = () => initiate(controllerSpn(server, dnsName));
        const entries = await this.#searches.run(server, logon, (id) => encodeMatch(id, match(server)));
        if (entries) return entries.map(decodeEntry);
        throw new Error(`${server.host} refuses the service's ticket`);
      } catch (error) {
        cause ??= error;
      }
    }
    const message = `No controller tells of groups over LDAP (TCP ${LDAP_PORT}): ${(cause as Error | undefined)?.message}`;
    throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message, { cause });
  }
}

import { Account, type Attributes, type DomainNames, type Log, sameName } from '@secprov/core';
import { LRUCache } from 'lru-cache';
import { OptionalCalls } from '../optional-calls.js';
import { UserEntries, type UserEntriesOptions } from './user-entries.js';
import { fittingAttributes, VOUCHED } from './wanted-attributes.js';

export interface DirectoryAttributesOptions extends UserEntriesOptions {
  /** `authority.timeout`. */
  readonly timeout: number;
  readonly log: Log;
}

const CACHE = { max: 10_000, ttl: 600_000 };
/** From then on, what is cached serves while it is asked for again. */
const REFRESH_MS = { found: 300_000, absent: 30_000, failed: 5000 };
const PATIENCE_MS = 1000;
const MAX_PENDING = 256;

/** `account.attributes` for the users of the service's own domain. */
export class DirectoryAttributes {
  readonly #wanted: readonly string[];
  readonly #log: Log;
  readonly #entries: UserEntries;
  readonly #optional: OptionalCalls;
  /** By SID. */
  readonly #found = new LRUCache<string, Attributes>(CACHE);
  /** The SIDs that are not to be asked for yet. */
  readonly #resting = new LRUCache<string, number>({ max: CACHE.max });
  #pending = 0;
  #warned = false;
  #closed = false;

  constructor(options: DirectoryAttributesOptions) {
    this.#wanted = options.wanted;
    this.#log = options.log;
    this.#entries = new UserEntries(options);
    this.#optional = new OptionalCalls(Math.min(PATIENCE_MS, options.timeout), (err) => {
      if (!this.#closed) options.log.warn({ err }, 'Logons go on without account.attributes');
    });
  }

  /** Adds what the account lacks, and changes nothing that it has. It never fails, and waits only briefly. */
  async add(account: Account, home: DomainNames | null): Promise<Account> {
    const has = (name: string) => Object.hasOwn(account.attributes, name);
    // A copy of a subclass's account would lose what the subclass added.
    if (this.#wanted.every(has) || account.constructor !== Account) return account;
    const { sid } = account;
    const dnsName = home?.dnsName;
    const isHome = account.dnsDomain
      ? sameName(account.dnsDomain, dnsName)
      : sameName(account.domain, home?.netbiosName);
    if (!sid || !dnsName || !isHome) return this.#without(account);
    if (performance.now() >= (this.#resting.get(sid) ?? 0) && this.#pending < MAX_PENDING) {
      const asking = this.#optional.run(sid, () => this.#lookUp(sid, dnsName));
      const wasRead =
        this.#found.has(sid) || this.#wanted.some((name) => has(name) && !VOUCHED.includes(name));
      if (!wasRead) await asking;
    }
    const found = this.#found.get(sid) ?? {};
    if (Object.keys(found).every(has)) return account;
    return new Account({ ...account, attributes: { ...found, ...account.attributes } });
  }

  close(): void {
    this.#closed = true;
    this.#entries.close();
  }

  async #lookUp(sid: string, dnsName: string): Promise<void> {
    let rest = REFRESH_MS.failed;
    this.#pending++;
    try {
      const entry = await this.#entries.read(sid, dnsName);
      this.#found.set(sid, entry ? fittingAttributes(entry, this.#wanted, this.#log) : {});
      rest = entry ? REFRESH_MS.found : REFRESH_MS.absent;
    } finally {
      this.#pending--;
      this.#resting.set(sid, performance.now() + rest);
    }
  }

  #without(account: Account): Account {
    if (this.#warned) return account;
    this.#warned = true;
    this.#log.warn(
      { domain: account.domain },
      "account.attributes is not read for users of another domain than the service's, or without a SID",
    );
    return account;
  }
}

import { setMaxListeners } from 'node:events';
import {
  type DnsClient,
  type LocationSettings,
  type Log,
  SecurityProviderError,
  ServerRecords,
} from '@secprov/core';
import {
  type Candidate,
  type ControllerNeed,
  describe,
  isGood,
  type LocatedController,
  mayBeNearer,
  meets,
  NEEDS,
  rank,
  shortlist,
} from './candidates.js';
import { HostList } from './host-list.js';
import type { ServiceCheck } from './probe.js';
import { chooseHosts } from './schedule.js';
import { Search } from './search.js';

export interface ControllerLocatorOptions {
  readonly log: Log;
  readonly dns?: DnsClient | undefined;
  readonly now?: (() => number) | undefined;
  /**
   * Whether the service that the caller needs answers at an address. With it, a controller is found even
   * where port 389 is closed, and one that answers nothing but pings comes last.
   */
  readonly check?: ServiceCheck | undefined;
  /** Milliseconds after which `locate` gives what it has, while the pings go on. Default: one whole search. */
  readonly maxWait?: number | undefined;
}

/** How long an address has to answer. It doubles while nothing does, for a slow line. */
const PATIENCE_MS = 600;
const MAX_PATIENCE_MS = 2400;
/** How long a controller that has answered waits for a nearer one to do so. */
const GRACE_MS = 700;
/** The pause between searches while no controller will do. */
const RETRY_MS = 1000;
/** How long a failure counts against a controller that answers pings. */
const FAILURE_MS = 60_000;

/**
 * Finds a domain's controllers by DNS and LDAP ping ([MS-ADTS] 6.3.6), and keeps to one that works. Calls
 * start the searches: nothing runs while it is not used, and no ping keeps the process alive.
 */
export class ControllerLocator {
  readonly #settings: LocationSettings;
  readonly #options: ControllerLocatorOptions;
  readonly #now: () => number;
  readonly #records: ServerRecords;
  readonly #list: HostList;
  readonly #closing = new AbortController();
  /** By need, until something changes. */
  readonly #ranked = new Map<string, Candidate[]>();
  /** The needs that a whole search has failed to meet. Nobody waits for the next. */
  readonly #unmet = new Set<string>();
  readonly #waits = new Set<() => void>();
  #running: Search | undefined;
  #last: { search: Search; at: number } | undefined;
  #patience = PATIENCE_MS;
  #alarmed = false;

  /** `names` are the domains, hosts or addresses of `bindstr`, the preferred first. Nothing is contacted yet. */
  constructor(names: readonly string[], settings: LocationSettings, options: ControllerLocatorOptions) {
    this.#settings = settings;
    this.#options = options;
    this.#now = options.now ?? Date.now;
    this.#records = new ServerRecords(settings, options);
    this.#list = new HostList(names, this.#records);
    setMaxListeners(0, this.#closing.signal);
  }

  /** `dns.site`, or else the site that a controller has said this machine is in. */
  get site(): string | undefined {
    return this.#settings['dns.site'] ?? (this.#running ?? this.#last?.search)?.site;
  }

  /**
   * Up to 16 controllers, best first. One that says it does not meet `need` is left out. Rejects with
   * `STATUS_AUTHORITY_UNAVAILABLE` if that leaves none, or DNS names none.
   */
  async locate(need: ControllerNeed = {}): Promise<LocatedController[]> {
    const key = keyOf(need);
    const lacking = !this.#best(need);
    const age = Math.abs(this.#now() - (this.#last?.at ?? Number.NEGATIVE_INFINITY));
    const due = age >= this.#settings['dns.cache.ttl'] || (lacking && age >= RETRY_MS);
    if (due || this.#alarmed) this.#search(lacking);
    const wait = this.#unmet.has(key) ? 0 : (this.#options.maxWait ?? Number.POSITIVE_INFINITY);
    const deadline = performance.now() + wait;
    const isPatient = () => performance.now() < deadline || this.#rank(need).length === 0;
    while (this.#running && !this.#isSettled(need) && isPatient()) await this.#change();
    if (this.#best(need)) this.#unmet.delete(key);
    else this.#unmet.add(key);
    return this.#answer(this.#rank(need), need);
  }

  /** Asks every controller anew, waits for them all, and gives them all, best first. For a report. */
  async survey(): Promise<LocatedController[]> {
    while (this.#running) await this.#change();
    this.#search(true);
    while (this.#running) await this.#change();
    return this.#answer(rank(this.#list.hosts, {}), {});
  }

  /** Says whether a controller worked. One that did not goes behind the others, and a search starts with the next call. */
  report(controller: { readonly host: string; readonly address: string }, works: boolean): void {
    for (const candidate of this.#list.hosts.flatMap((host) => host.candidates)) {
      if (candidate.address !== controller.address || candidate.host.name !== controller.host) continue;
      this.#alarmed ||= !works && isGood(candidate);
      candidate.failedAt = works ? undefined : this.#now();
      candidate.since = works ? (candidate.since ?? performance.now()) : undefined;
      candidate.everAnswered ||= works;
    }
    this.#changed();
  }

  /** Ends every ping and wait. Calls in flight, and later ones, fail. */
  close(): void {
    this.#closing.abort();
    this.#records.close();
    this.#running = undefined;
    this.#changed();
  }

  #answer(candidates: readonly Candidate[], need: ControllerNeed): LocatedController[] {
    const code = 'STATUS_AUTHORITY_UNAVAILABLE';
    if (this.#closing.signal.aborted) throw new SecurityProviderError(code, 'The locator is closed');
    if (candidates.length > 0) return candidates.map(describe);
    if (this.#rank({}).length === 0) {
      throw SecurityProviderError.from(this.#last?.search.errors[0], code, 'DNS failed');
    }
    const words = { writable: 'writable', kdc: 'a KDC', globalCatalog: 'a global catalog' };
    const wanted = NEEDS.filter((each) => need[each]).map((each) => words[each]);
    throw new SecurityProviderError(code, `No controller within reach is ${wanted.join(' and ')}`);
  }

  #rank(need: ControllerNeed): Candidate[] {
    const key = keyOf(need);
    const ranked = this.#ranked.get(key) ?? shortlist(rank(this.#list.hosts, need));
    this.#ranked.set(key, ranked);
    return ranked;
  }

  #best(need: ControllerNeed): Candidate | undefined {
    const [first] = this.#rank(need);
    return first && isGood(first) && meets(first, need) ? first : undefined;
  }

  #isSettled(need: ControllerNeed): boolean {
    const best = this.#best(need);
    if (!best) return false;
    if (performance.now() - (best.since ?? 0) >= GRACE_MS) return true;
    if (this.#running?.learning && !best.near) return false;
    return !this.#list.hosts.some((host) => host.pending && mayBeNearer(host, best));
  }

  #search(everywhere: boolean): void {
    if (this.#running || this.#closing.signal.aborted) return;
    const alarmed = this.#alarmed;
    const list = this.#list;
    const search = new Search({
      list,
      site: this.site,
      fixedSite: this.#settings['dns.site'] !== undefined,
      patience: this.#patience,
      check: this.#options.check,
      signal: this.#closing.signal,
      now: this.#now,
      choose: () => chooseHosts(list.hosts, { everywhere, alarmed, now: this.#now() }),
      isInUse: (candidate) => candidate === this.#best({}),
      onChange: () => this.#changed(),
    });
    this.#alarmed = false;
    this.#running = search;
    const end = () => this.#end(search);
    search.run().then(end, end);
  }

  #end(search: Search): void {
    const now = this.#now();
    const candidates = this.#list.hosts.flatMap((host) => host.candidates);
    for (const each of candidates)
      if (Math.abs(now - (each.failedAt ?? now)) >= FAILURE_MS) each.failedAt = undefined;
    // Where no ping is answered, a far controller shows only if its service gets the time, also after a near one has died.
    const heard = candidates.some(
      ({ since, everAnswered, info }) => since !== undefined || (everAnswered && info),
    );
    if (!heard && candidates.length > 0) this.#patience = Math.min(2 * this.#patience, MAX_PATIENCE_MS);
    if (search.stale && !this.#closing.signal.aborted) {
      this.#options.log.warn({ err: search.errors[0] }, 'DNS failed; its last answer stays in use');
    }
    this.#running = undefined;
    this.#last = { search, at: now };
    this.#changed();
  }

  #changed(): void {
    this.#ranked.clear();
    for (const wake of this.#waits) wake();
  }

  /** The timer ends the grace, and keeps the process alive for a caller who waits. */
  #change(): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.#waits.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, GRACE_MS / 10);
      this.#waits.add(wake);
    });
  }
}

function keyOf(need: ControllerNeed): string {
  return NEEDS.filter((each) => need[each]).join();
}

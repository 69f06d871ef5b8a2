import { isIPv6 } from 'node:net';
import { Account, SecurityProviderError, sameName } from '@secprov/core';
import { LRUCache } from 'lru-cache';
import type { AccountDomains } from './account-domains.js';
import { type Counter, FailureCounters, type Tally } from './failure-counters.js';
import { KnownPlaces } from './known-places.js';
import { digestOf, type TypedName, typedName } from './typed-name.js';

/** Given as a size: with `max`, the cache takes all its room whenever a service starts. */
const MAX_ALIASES = 50_000;
/** Whatever an authority says of its domains, the accounts of one name get no more than this many shares. */
const MAX_NAMESAKES = 4;
const MAX_WAITING = 1000;

export class ThrottledError extends SecurityProviderError {
  readonly retryAfterSeconds: number;

  constructor(retryAfterMs: number) {
    super('STATUS_ACCESS_DENIED', 'Too many failed password logons');
    this.retryAfterSeconds = Math.max(1, Math.ceil(retryAfterMs / 1000));
  }
}

/** For each typed domain that has been asked about, the real one, if there is one. */
type RealDomains = Map<string | undefined, string | undefined>;

/** Limits failed password logons by account and by address, in bounded memory. */
export class PasswordThrottle {
  readonly #counters: FailureCounters;
  readonly #places = new KnownPlaces();
  /** The account name behind a spelling that does not show it, such as a UPN with another first part. */
  readonly #aliases = new LRUCache<string, string>({ maxSize: MAX_ALIASES, sizeCalculation: () => 1 });
  readonly #now: () => number;
  #waiting = 0;

  constructor(now: () => number) {
    this.#now = now;
    this.#counters = new FailureCounters(now);
  }

  /** Notes a logon of any kind. Other people's failures then do not shut its user out at this address. */
  noteLogon(account: Account, address: string, typed?: string): void {
    this.#places.note(networkOf(address), account, typed);
  }

  /**
   * Runs `check`, or throws `ThrottledError`. Checks that are running count as failures until they end, so a
   * burst of guesses gets no more tries than a series, and a burst of right passwords only waits.
   */
  async run<T>(
    text: string,
    address: string,
    limit: number,
    window: number,
    check: () => Promise<T>,
    domains?: AccountDomains,
  ): Promise<T> {
    if (limit === 0) return check();
    const name = typedName(text);
    const user = this.#aliases.get(name.spelling) ?? name.user;
    const from = networkOf(address);
    const real: RealDomains = new Map([[undefined, undefined]]);
    for (;;) {
      const known = this.#places.has(from, text);
      const counters = [
        this.#counters.get(digestOf(`both ${from} ${user}`), known),
        this.#counters.get(digestOf(`address ${from}`)),
        this.#counters.get(`name ${user}`),
      ] as const;
      const limits: [Counter, number][] = [[counters[0], limit]];
      if (!known) limits.push([counters[1], 20 * limit], [counters[2], 4 * limit]);
      const reached = (weigh: (tally: Tally) => number) =>
        limits.find(([{ tallies }, most]) => weightOn(name, tallies, real, weigh) >= most)?.[0];
      const busy = reached(({ failures, running }) => failures + running.length);
      if (!busy) return this.#count(counters, name, window, check(), domains);
      // The authority is asked only where its answer can lift a refusal.
      const typed = [name, ...busy.tallies].flatMap(({ domain }) => domain ?? []);
      const unasked = name.domain && new Set(typed).size > 1 && typed.find((each) => !real.has(each));
      if (domains && unasked) {
        real.set(unasked, await domains.resolve(unasked, this.#now()));
        continue;
      }
      const spent = reached(({ failures }) => failures);
      if (spent) throw new ThrottledError(spent.resets - this.#now());
      if (this.#waiting >= MAX_WAITING) throw new ThrottledError(0);
      this.#waiting++;
      await Promise.race(busy.tallies.flatMap(({ running }) => running));
      this.#waiting--;
    }
  }

  #count<T>(
    [pair, byAddress, byName]: readonly [Counter, Counter, Counter],
    name: TypedName,
    window: number,
    check: Promise<T>,
    domains: AccountDomains | undefined,
  ): Promise<T> {
    const own = this.#counters.tally(pair, name);
    const tallies = [
      [pair, own],
      [byAddress, this.#counters.tally(byAddress)],
      [byName, this.#counters.tally(byName, name)],
    ] as const;
    const running: Promise<void> = check
      .then(
        (account) => {
          const sure = !domains?.several || (account instanceof Account && isNamed(account, name));
          // Failures under another spelling may have been another account's.
          if (sure && own.spelling === name.spelling) own.failures = 0;
          if (sure && account instanceof Account) this.#learn(name, account);
        },
        (error: unknown) => {
          if (!isVerdict(error)) return;
          for (const [counter, tally] of tallies) this.#counters.fail(counter, tally, window);
        },
      )
      .then(() => {
        for (const [counter, tally] of tallies) {
          tally.running = tally.running.filter((each) => each !== running);
          this.#counters.release(counter);
        }
      });
    for (const [, tally] of tallies) tally.running = [...tally.running, running];
    return check;
  }

  #learn(name: TypedName, account: Account): void {
    const { user } = typedName(account.name);
    if (user !== name.user) this.#aliases.set(name.spelling, user);
  }
}

function isNamed({ domain, dnsDomain }: Account, name: TypedName): boolean {
  return sameName(name.domain, domain) || sameName(name.domain, dnsDomain);
}

/** The attempts that may have been on the account of `name`: all but those in a domain known to be another. */
function weightOn(
  name: TypedName,
  tallies: readonly Tally[],
  real: RealDomains,
  weigh: (tally: Tally) => number,
): number {
  const sum = (some: readonly Tally[]) => some.reduce((total, tally) => total + weigh(tally), 0);
  const own = real.get(name.domain);
  const mayBeOwn = ({ domain }: Tally) => own === undefined || (real.get(domain) ?? own) === own;
  return Math.max(sum(tallies.filter(mayBeOwn)), sum(tallies) / MAX_NAMESAKES);
}

/** One IPv6 host has a whole /64 to send from. */
function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

/** Whether an error is about the client, and not an outage or a fault in the configuration. */
export function isVerdict(error: unknown): boolean {
  return (
    error instanceof SecurityProviderError &&
    error.code !== 'STATUS_AUTHORITY_UNAVAILABLE' &&
    error.code !== 'STATUS_INVALID_CONFIGURATION'
  );
}

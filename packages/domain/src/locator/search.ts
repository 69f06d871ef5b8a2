import type { Candidate, Host } from './candidates.js';
import type { HostList } from './host-list.js';
import type { ControllerInfo } from './ping-messages.js';
import { probe, type ServiceCheck } from './probe.js';

/** How many addresses are asked at once, and how many names are looked up. */
export const MAX_IN_FLIGHT = 64;

export interface SearchOptions {
  readonly list: HostList;
  /** The site as it is known at the start. */
  readonly site: string | undefined;
  /** The site is configured, so none is learnt. */
  readonly fixedSite: boolean;
  readonly patience: number;
  readonly check: ServiceCheck | undefined;
  readonly signal: AbortSignal;
  readonly now: () => number;
  /** Once DNS has answered: the hosts to probe, and those whose addresses are only looked up again. */
  readonly choose: () => { probe: Host[]; resolve: Host[] };
  /** Whether a silence leaves the candidate's standing as it is. */
  readonly isInUse: (candidate: Candidate) => boolean;
  readonly onChange: () => void;
}

/** One round of questions to DNS and to the controllers. */
export class Search {
  /** What DNS failed to say. */
  readonly errors: unknown[] = [];
  /** DNS failed for a name whose hosts are known from before. */
  stale = false;
  site: string | undefined;
  /** DNS is being asked for the controllers of a site that an answer has just named. */
  learning = false;
  readonly #options: SearchOptions;
  readonly #tasks = new Set<Promise<void>>();
  readonly #hosts: { host: Host; probe: boolean }[] = [];
  readonly #addresses: { candidate: Candidate; done: () => void }[] = [];
  #resolving = 0;
  #probing = 0;
  #heardSite = false;

  constructor(options: SearchOptions) {
    this.#options = options;
    this.site = options.site;
  }

  async run(): Promise<void> {
    this.errors.push(...(await this.#options.list.refresh(this.site)));
    this.stale =
      this.errors.length > 0 && this.#options.list.hosts.some((host) => host.candidates.length > 0);
    const chosen = this.#options.choose();
    for (const host of chosen.probe) this.#enqueue(host, true);
    for (const host of chosen.resolve) this.#enqueue(host, false);
    this.#advance();
    while (this.#tasks.size > 0) await Promise.all(this.#tasks);
  }

  #enqueue(host: Host, probe: boolean): void {
    if (host.pending) return;
    host.pending = probe;
    this.#hosts.push({ host, probe });
  }

  #start(work: Promise<void>): void {
    const task = work.finally(() => {
      this.#tasks.delete(task);
      this.#advance();
    });
    this.#tasks.add(task);
  }

  #advance(): void {
    while (!this.#options.signal.aborted && this.#resolving < MAX_IN_FLIGHT) {
      const next = this.#hosts.shift();
      if (!next) break;
      this.#start(this.#resolve(next.host, next.probe));
    }
    while (!this.#options.signal.aborted && this.#probing < MAX_IN_FLIGHT) {
      const next = this.#addresses.shift();
      if (!next) break;
      this.#start(this.#probe(next.candidate).then(next.done));
    }
    this.#options.onChange();
  }

  async #resolve(host: Host, wanted: boolean): Promise<void> {
    this.#resolving++;
    const moved = await this.#options.list.resolve(host).catch((error: unknown) => {
      this.errors.push(error);
      return false;
    });
    this.#resolving--;
    if (!wanted && !moved) return;
    let left = host.candidates.length;
    const done = () => {
      if (--left > 0) return;
      host.pending = false;
      host.probedAt = this.#options.now();
      host.misses = host.candidates.some(({ since }) => since !== undefined) ? 0 : host.misses + 1;
    };
    if (left === 0) done();
    const probes = host.candidates.map((candidate) => ({ candidate, done }));
    this.#addresses.push(...probes);
    if (host.inSite) this.#putSiteFirst();
  }

  async #probe(candidate: Candidate): Promise<void> {
    const { patience, check, signal, onChange, isInUse } = this.#options;
    let answered = false;
    this.#probing++;
    await probe(candidate.address, candidate.host.port, {
      patience,
      check,
      signal,
      onInfo: (info) => this.#hear(candidate, info),
      onAnswer: () => {
        answered = true;
        candidate.everAnswered = true;
        candidate.since ??= performance.now();
        onChange();
      },
    });
    this.#probing--;
    if (!answered && !isInUse(candidate)) candidate.since = undefined;
  }

  #hear(candidate: Candidate, info: ControllerInfo): void {
    const { fixedSite } = this.#options;
    candidate.info = info;
    candidate.near = fixedSite ? info.site?.toLowerCase() === this.site?.toLowerCase() : info.closest;
    if (fixedSite || this.#heardSite || info.clientSite === undefined) return;
    this.#heardSite = true;
    if (info.clientSite !== this.site) this.#start(this.#learn(info.clientSite));
  }

  /** [MS-ADTS] 6.3.6.1: DNS knows the controllers of a site, also of one that has none of its own. */
  async #learn(site: string): Promise<void> {
    const { list } = this.#options;
    this.learning = true;
    // A name that DNS fails for would fail every later search too.
    if ((await list.refresh(site)).length === 0) this.site = site;
    for (const host of list.hosts) if (host.inSite && host.probedAt === undefined) this.#enqueue(host, true);
    this.#putSiteFirst();
    this.learning = false;
  }

  #putSiteFirst(): void {
    const order = (a: Host, b: Host) => Number(b.inSite) - Number(a.inSite);
    this.#hosts.sort((a, b) => order(a.host, b.host));
    this.#addresses.sort((a, b) => order(a.candidate.host, b.candidate.host));
  }
}

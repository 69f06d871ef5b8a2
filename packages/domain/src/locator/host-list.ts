import type { ServerRecords } from '@secprov/core';
import type { Host } from './candidates.js';

const MAX_HOSTS = 2048;
const MAX_ADDRESSES = 4;

type Listing = Pick<Host, 'name' | 'port' | 'domain' | 'position' | 'inSite' | 'priority'>;

/** The hosts that the names of `bindstr` stand for. One that stays listed keeps what is known of it. */
export class HostList {
  readonly #names: readonly string[];
  readonly #records: ServerRecords;
  #hosts = new Map<string, Host>();

  constructor(names: readonly string[], records: ServerRecords) {
    this.#names = names.map((name) => name.toLowerCase().replace(/\.$/, ''));
    this.#records = records;
  }

  get hosts(): Host[] {
    return [...this.#hosts.values()];
  }

  /** Resolves to the errors of DNS. A name that it fails keeps its hosts. */
  async refresh(site: string | undefined): Promise<unknown[]> {
    const errors: unknown[] = [];
    const listings = await Promise.all(
      this.#names.map((name, position) =>
        this.#list(name, position, site).catch((error: unknown) => {
          errors.push(error);
          return this.hosts.filter((host) => host.position === position);
        }),
      ),
    );
    const hosts = new Map<string, Host>();
    for (const listing of listings.flat()) {
      const key = `${listing.name} ${listing.port}`;
      if (hosts.has(key) || hosts.size >= MAX_HOSTS) continue;
      const known = this.#hosts.get(key) ?? {
        candidates: [],
        pending: false,
        probedAt: undefined,
        misses: 0,
      };
      hosts.set(key, Object.assign(known, listing));
    }
    this.#hosts = hosts;
    return errors;
  }

  /** Resolves to whether the host has a new address. If DNS fails, it keeps those that it had. */
  async resolve(host: Host): Promise<boolean> {
    const addresses = [...new Set(await this.#records.addresses(host.name))];
    const known = host.candidates;
    // Some of each family: this machine may have a route for only one.
    host.candidates = [false, true]
      .flatMap((v6) => addresses.filter((address) => address.includes(':') === v6).slice(0, MAX_ADDRESSES))
      .map((address) => known.find((candidate) => candidate.address === address) ?? { host, address });
    return host.candidates.some((candidate) => !known.includes(candidate));
  }

  async #list(name: string, position: number, site: string | undefined): Promise<Listing[]> {
    const services = await this.#records.services(name, 'controller', site);
    if (services.length === 0) {
      return [{ name, port: undefined, domain: undefined, position, inSite: false, priority: 0 }];
    }
    return services.map(({ name: host, port, inSite, priority }) => {
      return { name: host, port, domain: name, position, inSite, priority };
    });
  }
}

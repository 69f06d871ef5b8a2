import { SecurityProviderError } from '../errors.js';
import type { Log } from '../log.js';
import type { DnsClient } from './dns-client.js';
import type { LocationSettings } from './location-schema.js';
import { dnsKey } from './records-file.js';
import { type ServerKind, ServerRecords } from './server-records.js';

export interface LocatedServer {
  readonly host: string;
  readonly address: string;
  /** The LDAP port, where an SRV record gave one. */
  readonly port: number | undefined;
}

/** What a locator takes besides the settings. */
export interface ServerLocatorOptions {
  /** The provider's log. */
  readonly log: Log;
  /** How many of the hosts in SRV records are looked up. Default: 16. */
  readonly maxHosts?: number | undefined;
  /** Default: `dns.servers`, else the system's resolver. */
  readonly dns?: DnsClient | undefined;
  /** Milliseconds since 1970. Default: `Date.now`. */
  readonly now?: (() => number) | undefined;
  /** From 0 up to 1, for the draw by weight. */
  readonly random?: (() => number) | undefined;
}

interface CacheEntry {
  expires: number;
  readonly servers: Promise<readonly LocatedServer[]>;
}

/** A large domain has hundreds of controllers; no call lives long enough to try more than these. */
const MAX_HOSTS = 16;

/**
 * Turns the configured names of domains and hosts into addresses, best first.
 *
 * @example
 * const schema = providerSchema.extend(locationSchema.specs);
 *
 * class AppProvider extends BaseSecurityProvider<typeof schema.specs> {
 *   static override readonly schema = schema;
 *   readonly name = 'app';
 *
 *   async servers() {
 *     const locator = new ServerLocator(this.settings, { log: this.log });
 *     return locator.locate(['corp.test'], 'ldap').finally(() => locator.close());
 *   }
 * }
 */
export class ServerLocator {
  readonly #settings: LocationSettings;
  readonly #options: ServerLocatorOptions;
  readonly #records: ServerRecords;
  readonly #cache = new Map<string, CacheEntry>();

  constructor(settings: LocationSettings, options: ServerLocatorOptions) {
    this.#settings = settings;
    this.#options = options;
    this.#records = new ServerRecords(settings, options);
  }

  /** `names` come from the configuration, never from a client: the answers are kept for ever. */
  locate(names: readonly string[], kind: ServerKind): Promise<readonly LocatedServer[]> {
    const now = this.#options.now ?? Date.now;
    const key = `${kind} ${names.join()}`;
    const last = this.#cache.get(key);
    if (last && now() < last.expires) return last.servers;
    const servers = gather(names.map((name) => this.#locate(dnsKey(name), kind)))
      .catch(async (error: unknown) => {
        const stale = await last?.servers.catch(() => undefined);
        if (!stale) throw SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', 'DNS failed');
        this.#options.log.warn({ err: error }, 'DNS failed; its last answer stays in use');
        return stale;
      })
      .finally(() => {
        entry.expires = now() + this.#settings['dns.cache.ttl'];
      });
    const entry: CacheEntry = { expires: Number.POSITIVE_INFINITY, servers };
    this.#cache.set(key, entry);
    return servers;
  }

  close(): void {
    this.#records.close();
  }

  async #locate(name: string, kind: ServerKind): Promise<LocatedServer[]> {
    const services = await this.#records.services(name, kind, this.#settings['dns.site']);
    if (services.length === 0) return this.#addresses(name, undefined);
    const hosts = new Map(services.map((service) => [`${service.name}:${service.port}`, service]));
    const best = [...hosts.values()].slice(0, this.#options.maxHosts ?? MAX_HOSTS);
    return gather(best.map((service) => this.#addresses(service.name, service.port)));
  }

  async #addresses(host: string, port: number | undefined): Promise<LocatedServer[]> {
    return (await this.#records.addresses(host)).map((address) => ({ host, address, port }));
  }
}

/** The servers that could be found, in order. Fails only if there are none. */
async function gather(searches: readonly Promise<LocatedServer[]>[]): Promise<LocatedServer[]> {
  const results = await Promise.allSettled(searches);
  const servers = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  if (servers.length > 0) return servers;
  throw results.find((result) => result.status === 'rejected')?.reason;
}

import { Resolver } from 'node:dns/promises';
import { withDeadline } from '../deadline.js';
import { SecurityProviderError } from '../errors.js';
import { SystemLookups } from './system-lookups.js';

export interface SrvRecord {
  readonly name: string;
  readonly port: number;
  readonly priority: number;
  readonly weight: number;
}

/**
 * Your own way to ask DNS, for the option `dns`. An empty list means that the name has no such records; a
 * rejection, that DNS did not answer.
 */
export interface DnsClient {
  resolveSrv(name: string): Promise<readonly SrvRecord[]>;
  resolveAddresses(host: string): Promise<readonly string[]>;
}

const QUERY = { timeout: 1000, tries: 2 };
const SYSTEM_LOOKUP_MS = 5000;
const SECOND_FAMILY_MS = 250;

/** DNS through the given servers, with failover, or through the system's where none are given. */
export class NodeDnsClient implements DnsClient {
  readonly #servers: readonly string[];
  /** The one that answered last comes first. */
  #resolvers: readonly Resolver[];
  readonly #system = new SystemLookups();

  /** Throws if a server is not an IP address with an optional port. */
  constructor(servers: readonly string[]) {
    this.#servers = servers;
    this.#resolvers = servers.map((server) => {
      const resolver = new Resolver(QUERY);
      resolver.setServers([server]);
      return resolver;
    });
    if (servers.length === 0) this.#resolvers = [new Resolver(QUERY)];
  }

  resolveSrv(name: string): Promise<readonly SrvRecord[]> {
    return this.#query(name, (resolver) => resolver.resolveSrv(name));
  }

  async resolveAddresses(host: string): Promise<readonly string[]> {
    if (this.#servers.length > 0 && host !== 'localhost') return this.#askServers(host);
    if (this.#system.busy && !(await this.#system.knowsBetter(host))) {
      const found = await this.#askServers(host).catch((error: Error) => {
        if (codeOf(error.cause) === 'ECANCELLED') throw error;
        return [];
      });
      if (found.length > 0) return found;
    }
    return withDeadline(this.#system.find(host).catch(noRecords), SYSTEM_LOOKUP_MS, 'DNS');
  }

  close(): void {
    this.#system.close();
    for (const resolver of this.#resolvers) resolver.cancel();
  }

  async #askServers(host: string): Promise<readonly string[]> {
    // Both families, as this machine may have a route for only one.
    const v4 = await this.#query(host, (resolver) => resolver.resolve4(host));
    if (v4.length === 0) return this.#query(host, (resolver) => resolver.resolve6(host));
    // Only the server that has just answered is asked, and briefly: some drop such questions.
    const v6 = await withDeadline(this.#resolvers[0]?.resolve6(host), SECOND_FAMILY_MS, 'DNS').catch(
      () => [],
    );
    return [...v4, ...(v6 ?? [])];
  }

  async #query<T>(name: string, ask: (resolver: Resolver) => Promise<T[]>): Promise<T[]> {
    let cause: unknown;
    for (const resolver of this.#resolvers) {
      try {
        const records = await ask(resolver).catch(noRecords);
        this.#resolvers = [resolver, ...this.#resolvers.filter((other) => other !== resolver)];
        return records;
      } catch (error) {
        cause = error;
        if (codeOf(error) === 'ECANCELLED') break;
      }
    }
    const servers =
      this.#servers.length > 0 ? `dns.servers ${this.#servers.join(', ')}` : "the system's servers";
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `DNS gave no answer for ${name} (${servers}: ${codeOf(cause)})`,
      { cause },
    );
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function noRecords(error: unknown): never[] {
  if (codeOf(error) === 'ENOTFOUND' || codeOf(error) === 'ENODATA') return [];
  throw error;
}

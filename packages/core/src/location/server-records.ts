import { isIP } from 'node:net';
import { ConfigurationError, SecurityProviderError } from '../errors.js';
import { type DnsClient, NodeDnsClient, type SrvRecord } from './dns-client.js';
import type { LocationSettings } from './location-schema.js';
import { type DnsRecords, dnsKey, readRecordsFile } from './records-file.js';
import { orderServices } from './srv-order.js';

/** Domain controllers ([MS-ADTS] 6.3.2.3), any LDAP servers, or the KDCs of a realm (RFC 4120 7.2.3.2). */
export type ServerKind = 'controller' | 'ldap' | 'kdc';

/** An SRV record. Its `name` is in lower case, with no final dot. */
export interface ListedService extends SrvRecord {
  /** It is listed for the site that was asked for. */
  readonly inSite: boolean;
}

/** What DNS and `dns.records.path` say about servers. Nothing is cached. */
export class ServerRecords {
  readonly #settings: LocationSettings;
  readonly #dns: DnsClient;
  readonly #records: DnsRecords | undefined;
  readonly #random: () => number;

  constructor(
    settings: LocationSettings,
    options: { readonly dns?: DnsClient | undefined; readonly random?: (() => number) | undefined },
  ) {
    const path = settings['dns.records.path'];
    this.#settings = settings;
    this.#random = options.random ?? Math.random;
    this.#records = path === undefined ? undefined : readRecordsFile(path);
    try {
      this.#dns = options.dns ?? new NodeDnsClient(settings['dns.servers'] ?? []);
    } catch (cause) {
      const message = 'must be IP addresses, each with an optional port';
      throw new ConfigurationError([{ key: 'dns.servers', message }], { cause });
    }
  }

  /** The site's servers, then the whole domain's, each in the order of RFC 2782. None if the name is a host's. */
  async services(name: string, kind: ServerKind, site: string | undefined): Promise<ListedService[]> {
    const settings = this.#settings;
    const domain = dnsKey(name);
    const wanted = domain.includes('.') || settings['authority.dns.names.resolve.sld'];
    if (isIP(domain) || !wanted || !settings['authority.dns.names.resolve']) return [];
    const zone = kind === 'controller' ? `dc._msdcs.${domain}` : domain;
    const service = kind === 'kdc' ? '_kerberos._tcp' : '_ldap._tcp';
    const names = [
      ...(site === undefined ? [] : [`${service}.${site}._sites.${zone}`]),
      `${service}.${zone}`,
    ];
    // What the records file says of a domain or a host is all that there is to say: DNS is not asked.
    const written = names.map((each) => this.#records?.services.get(dnsKey(each)));
    const overridden = written.some(Boolean) || this.#records?.addresses.has(domain);
    const answers = overridden ? written : await Promise.all(names.map((each) => this.#dns.resolveSrv(each)));
    return answers
      .flatMap((records, index) =>
        orderServices(records ?? [], this.#random).map((record) => ({
          ...record,
          name: dnsKey(record.name),
          inSite: index < names.length - 1,
        })),
      )
      .filter((record) => record.name !== '');
  }

  /** Rejects if the host has none. */
  async addresses(name: string): Promise<readonly string[]> {
    const host = dnsKey(name);
    const known = isIP(host) ? [host] : this.#records?.addresses.get(host);
    const addresses = known ?? (await this.#dns.resolveAddresses(host));
    if (addresses.length > 0) return addresses;
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `DNS has no server for ${host}: check bindstr and dns.servers`,
    );
  }

  /** Ends the queries that are under way. */
  close(): void {
    if (this.#dns instanceof NodeDnsClient) this.#dns.close();
  }
}

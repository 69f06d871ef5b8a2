import {
  type DnsClient,
  type LocationSettings,
  type Log,
  SecurityProviderError,
  ServerRecords,
} from '@secprov/core';
import { ControllerLocator } from '@secprov/domain';
import { KDC_PORT, kdcListens } from './transport.js';

const MAX_KDCS = 16;

export interface Kdc {
  readonly host: string;
  readonly address: string;
  readonly port: number;
  /** What a domain controller, or DNS, says that it serves. */
  readonly realm?: string | undefined;
  readonly netbiosDomain?: string | undefined;
  /** It is known to be one of Active Directory. */
  readonly isController?: boolean;
}

/** A realm's DNS name. If it is `written` in the configuration, it may be a host instead. */
export interface KdcName {
  readonly name: string;
  readonly port?: number | undefined;
  readonly written: boolean;
}

export interface KdcListOptions {
  readonly settings: LocationSettings;
  readonly log: Log;
  readonly dns: DnsClient | undefined;
  readonly now: () => number;
  readonly timeout: number;
}

/** The KDCs that one name stands for: a domain's controllers, those of `_kerberos._tcp`, or a host. */
export class KdcList {
  /** When one of them last failed, by `performance.now()`; zero once one has worked. */
  failedAt = 0;
  readonly #name: KdcName;
  readonly #options: KdcListOptions;
  readonly #records: ServerRecords;
  #locator: ControllerLocator | undefined;
  #isDomain = false;
  #closed = false;
  #listed: readonly Kdc[] = [];
  #listing: { readonly at: number; readonly done: Promise<void> } | undefined;

  constructor(name: KdcName, options: KdcListOptions) {
    this.#name = name;
    this.#options = options;
    this.#records = new ServerRecords(options.settings, options);
  }

  /** Best first. None if DNS knows of none. */
  async locate(): Promise<readonly Kdc[]> {
    if (!this.#isDomain) await this.#refresh();
    if (!this.#locator) return this.#listed;
    const domain = this.#isDomain ? this.#name.name : undefined;
    // The check of port 88 tells a KDC, also where no ping is answered.
    return (await this.#locator.locate()).map(({ host, address, info }) => ({
      host,
      address,
      port: KDC_PORT,
      realm: (domain ?? info?.domain)?.toUpperCase(),
      netbiosDomain: info?.netbiosDomain,
      isController: this.#isDomain || info !== undefined,
    }));
  }

  /** One that failed goes behind the others. */
  report(kdc: Kdc, works: boolean): void {
    this.#locator?.report(kdc, works);
    this.failedAt = works ? 0 : performance.now();
    if (works) return;
    const others = this.#listed.filter((each) => !isSame(each, kdc));
    this.#listed = [...others, ...this.#listed.filter((each) => isSame(each, kdc))];
  }

  close(): void {
    this.#closed = true;
    this.#locator?.close();
    this.#records.close();
  }

  async #refresh(): Promise<void> {
    const now = this.#options.now();
    if (!this.#listing || Math.abs(now - this.#listing.at) >= this.#options.settings['dns.cache.ttl']) {
      this.#listing = { at: now, done: this.#list() };
    }
    const { done } = this.#listing;
    // The last answer serves while DNS is slow or down.
    if (this.#locator || this.#listed.length > 0) return void done.catch(() => {});
    await done.catch((error: unknown) => {
      this.#listing = undefined;
      throw error;
    });
  }

  async #list(): Promise<void> {
    const { name, port, written } = this.#name;
    if (port !== undefined) return this.#resolve([{ name, port }], undefined);
    const isDomain = (await this.#records.services(name, 'controller', undefined)).length > 0;
    const services = isDomain ? [] : await this.#records.services(name, 'kdc', undefined);
    if (services.length > 0) return this.#resolve(services, name.toUpperCase());
    if (this.#closed || !(isDomain || written)) return;
    const { settings, timeout, ...environment } = this.#options;
    this.#isDomain = isDomain;
    this.#locator ??= new ControllerLocator([name], settings, {
      ...environment,
      check: kdcListens,
      maxWait: timeout / 2,
    });
  }

  async #resolve(hosts: readonly { name: string; port: number }[], realm: string | undefined): Promise<void> {
    const answers = await Promise.allSettled(
      hosts
        .slice(0, MAX_KDCS)
        .map(async ({ name: host, port }) =>
          (await this.#records.addresses(host)).map((address) => ({ host, address, port, realm })),
        ),
    );
    const found = answers
      .flatMap((each) => (each.status === 'fulfilled' ? each.value : []))
      .slice(0, MAX_KDCS);
    const failure = answers.find((each) => each.status === 'rejected');
    if (found.length === 0)
      throw SecurityProviderError.from(failure?.reason, 'STATUS_AUTHORITY_UNAVAILABLE', 'DNS failed');
    // Those that stay listed keep their order, which has the failures in it.
    const kept = this.#listed.filter((old) => found.some((each) => isSame(each, old)));
    this.#listed = [...kept, ...found.filter((each) => !kept.some((old) => isSame(each, old)))];
    this.#locator?.close();
    this.#locator = undefined;
  }
}

const isSame = (a: Kdc, b: Kdc) => a.address === b.address && a.port === b.port;

import { ServerRecords, type Target } from '@secprov/core';
import { ControllerLocator } from '@secprov/domain';
import type { Configuration } from '../configuration.js';
import type { Environment } from './environment.js';
import type { Endpoint } from './open-connection.js';
import { answers } from './scout.js';
import { TargetLocator } from './target-locator.js';

export interface Server extends Endpoint {
  /** A controller that has been pinged has `answered` or is `silent`. Any other is `listed` in DNS, or `named`. */
  readonly standing: 'answered' | 'silent' | 'listed' | 'named';
  readonly isReadOnly: boolean;
}

/** [MS-ADTS] 3.1.1.3.1.10. */
export const CATALOG_PORTS = [3268, 3269];
const MAX_HOSTS = 512;

/** The servers behind one item of `bindstr`. The controller locator chooses among those of a domain. */
export class TargetServers {
  readonly #target: Target;
  readonly #configuration: Configuration;
  readonly #now: () => number;
  readonly #records: ServerRecords;
  readonly #hosts: TargetLocator;
  readonly #controllers: ControllerLocator | undefined;
  #kind: { readonly isDomain: Promise<boolean>; until: number } | undefined;

  constructor(target: Target, configuration: Configuration, environment: Environment) {
    const { settings, trust, isAds } = configuration;
    this.#target = target;
    this.#configuration = configuration;
    this.#now = environment.now;
    this.#records = new ServerRecords(settings, environment);
    this.#hosts = new TargetLocator(settings, { ...environment, maxHosts: MAX_HOSTS });
    // A ping shows only that port 389 is open.
    const check =
      target.ldaps || target.port !== undefined
        ? (address: string, signal: AbortSignal) =>
            answers(this.#endpoint(address, address), trust, settings['authority.timeout'], signal)
        : undefined;
    this.#controllers = isAds
      ? new ControllerLocator([target.name], settings, { ...environment, check })
      : undefined;
  }

  /** Best first. With `writable`, controllers that say they are read-only are left out. */
  async locate(writable: boolean): Promise<Server[]> {
    if (this.#controllers && (writable || (await this.#isDomain()))) {
      const globalCatalog = CATALOG_PORTS.includes(this.#target.port ?? 0);
      const found = await this.#controllers.locate({ writable, globalCatalog });
      return found.map(({ host, address, port, silent, info }) => ({
        ...this.#endpoint(host, address, port),
        standing: silent ? 'silent' : 'answered',
        isReadOnly: info?.writable === false,
      }));
    }
    const found = await this.#hosts.locate(this.#target, this.#controllers ? 'controller' : 'ldap');
    return found.map(({ host, address, port }) => ({
      ...this.#endpoint(host, address, port),
      standing: host === this.#target.name.toLowerCase() ? 'named' : 'listed',
      isReadOnly: false,
    }));
  }

  report(server: Server, works: boolean): void {
    this.#controllers?.report(server, works);
  }

  close(): void {
    this.#records.close();
    this.#hosts.close();
    this.#controllers?.close();
  }

  #endpoint(host: string, address: string, listedPort?: number): Endpoint {
    const { isSealed, settings } = this.#configuration;
    const { ldaps, port } = this.#target;
    const security = ldaps ? 'ldaps' : isSealed || settings['ldap.tls'] === 'off' ? 'none' : 'startTls';
    return { host, address, port: port ?? (ldaps ? 636 : (listedPort ?? 389)), security };
  }

  /** A name that DNS has once listed controllers for stays a domain, also while DNS is down. */
  #isDomain(): Promise<boolean> {
    if (this.#kind && this.#now() < this.#kind.until) return this.#kind.isDomain;
    const { settings } = this.#configuration;
    const isDomain = this.#records
      .services(this.#target.name, 'controller', settings['dns.site'])
      .catch(() => [])
      .then(({ length }) => {
        if (length === 0) kind.until = this.#now() + settings['dns.cache.ttl'];
        return length > 0;
      });
    const kind = { isDomain, until: Number.POSITIVE_INFINITY };
    this.#kind = kind;
    return isDomain;
  }
}

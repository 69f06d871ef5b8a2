import { publish, SecurityProviderError } from '@secprov/core';
import { checkResult, Status } from '../codec/results.js';
import type { Configuration } from '../configuration.js';
import type { Binders } from './binders.js';
import { CatalogDomain } from './catalog-domain.js';
import { type Connection, ConnectionLost, type Request } from './connection.js';
import type { Environment } from './environment.js';
import { Pool } from './pool.js';
import { ServerList } from './server-list.js';
import { ServiceLogon } from './service-logon.js';
import { CATALOG_PORTS } from './target-servers.js';

/**
 * `service` and `paging` are bound as the service account, and apart so that slow readers of pages cannot
 * hold up logons. `password` has the rights of whoever bound last, so no entry is ever searched for on it.
 * `verdict` is sealed as the service account, for one user's bind inside.
 * `writing` is bound as the service account to a writable controller, for when the one in use is read-only.
 */
export type PoolName = 'service' | 'paging' | 'password' | 'verdict' | 'writing';

const READ_ATTEMPTS = 3;

/** The provider's connections, and what is done when one is lost. */
export class Pools {
  readonly #servers: ServerList;
  readonly #isAds: boolean;
  readonly #pools: Readonly<Record<PoolName, Pool>>;

  constructor(configuration: Configuration, environment: Environment, binders: Binders | undefined) {
    const { settings, service } = configuration;
    const servers = new ServerList(configuration, environment);
    const logon = service && new ServiceLogon(service, configuration.isAds, environment, binders);
    const catalogs = new CatalogDomain();
    const prepare = async (connection: Connection) => {
      await logon?.bind(connection);
      if (this.#isCatalog(connection)) await catalogs.check(connection);
    };
    const openBound = async (writable = false) => {
      logon?.checkBackOff();
      return servers.connect(prepare, writable);
    };
    const pool = (open: () => Promise<Connection>) =>
      new Pool({
        size: settings['ldap.maxConnections'],
        timeout: settings['authority.timeout'],
        now: environment.now,
        onStale: () => this.#dropIdle(),
        open,
      });
    this.#servers = servers;
    this.#isAds = configuration.isAds;
    this.#pools = {
      service: pool(openBound),
      paging: pool(openBound),
      verdict: pool(openBound),
      writing: pool(() => openBound(true)),
      password: pool(() => servers.connect()),
    };
  }

  /** For a bind or a write, which the server may have acted on even if no answer came. */
  async once<T>(name: PoolName, work: (connection: Connection) => Promise<T>): Promise<T> {
    const [result, , release] = await this.#attempt(name, work, 1);
    release();
    return result;
  }

  /** Makes a change as the service account, and throws unless it succeeded. */
  async write(request: Request): Promise<void> {
    const send = async (connection: Connection) => {
      if (this.#isCatalog(connection)) throw readOnlyCatalog(connection);
      return this.#servers.serverOf(connection)?.isReadOnly ? undefined : connection.send(request);
    };
    const reply = await this.once('service', send);
    // A read-only controller that was named in bindstr has not been pinged. It refers a change, and makes none.
    if (reply && !(this.#isAds && reply.status === Status.referral)) return checkResult(reply);
    const second = await this.once('writing', (connection) => connection.send(request));
    // The reads that follow are to see the change.
    this.#dropIdle();
    checkResult(second);
  }

  /** As `once`, for work that leaves the connection unfit for more. */
  useUp<T>(name: PoolName, work: (connection: Connection) => Promise<T>): Promise<T> {
    return this.once(name, (connection) => work(connection).finally(() => connection.close()));
  }

  /** For a read, which is repeated on a new connection if this one is lost. */
  async read<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const [result, , release] = await this.#attempt('service', work, READ_ATTEMPTS);
    release();
    return result;
  }

  /** As `read`, but the caller keeps the connection, to which the server ties a search's later pages. */
  hold<T>(work: (connection: Connection) => Promise<T>): Promise<Loan<T>> {
    return this.#attempt('paging', work, READ_ATTEMPTS);
  }

  close(): void {
    for (const pool of Object.values(this.#pools)) pool.close();
    this.#servers.close();
  }

  async #attempt<T>(
    name: PoolName,
    work: (connection: Connection) => Promise<T>,
    attempts: number,
  ): Promise<Loan<T>> {
    const pool = this.#pools[name];
    const connection = await pool.acquire();
    const release = () => pool.release(connection);
    const start = performance.now();
    const report = (answered: boolean) =>
      publish('secprov:latency', () => ({
        protocol: 'ldap',
        server: connection.server,
        durationMs: performance.now() - start,
        answered,
      }));
    try {
      const result = await work(connection);
      report(true);
      return [result, connection, release];
    } catch (error) {
      release();
      report(!(error instanceof ConnectionLost));
      if (!(error instanceof ConnectionLost)) throw error;
      this.#servers.avoid(connection.server, error);
      this.#dropIdle();
      if (attempts === 1) throw error;
      return this.#attempt(name, work, attempts - 1);
    }
  }

  #isCatalog(connection: Connection): boolean {
    return this.#isAds && CATALOG_PORTS.includes(this.#servers.serverOf(connection)?.port ?? 0);
  }

  /** What ended one connection has most likely ended the others. */
  #dropIdle(): void {
    for (const pool of Object.values(this.#pools)) pool.dropIdle();
  }
}

/** [MS-ADTS] 3.1.1.1.8. */
function readOnlyCatalog({ server }: Connection): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `${server} is a global catalog, which takes no changes: use port 389 or 636 in bindstr`,
    { reasonCode: 'GLOBAL_CATALOG' },
  );
}

type Loan<T> = readonly [result: T, connection: Connection, release: () => void];

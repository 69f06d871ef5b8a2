import { publish } from '@secprov/core';
import type { Configuration } from '../configuration.js';
import { type Connection, ConnectionLost } from './connection.js';
import type { NtlmBinder } from './ntlm-binder.js';
import { Pool } from './pool.js';
import { type Environment, ServerList } from './server-list.js';
import { ServiceLogon } from './service-logon.js';

/**
 * `service` and `paging` are bound as the service account, and apart so that slow readers of pages cannot
 * hold up logons. `password` has the rights of whoever bound last, so no entry is ever searched for on it.
 * `verdict` is sealed as the service account, for one user's bind inside.
 */
export type PoolName = 'service' | 'paging' | 'password' | 'verdict';

const READ_ATTEMPTS = 3;

/** The provider's connections, and what is done when one is lost. */
export class Pools {
  readonly #servers: ServerList;
  readonly #pools: Readonly<Record<PoolName, Pool>>;

  constructor(configuration: Configuration, environment: Environment, binder: NtlmBinder | undefined) {
    const { settings, service } = configuration;
    const servers = new ServerList(configuration, environment);
    const logon = service && new ServiceLogon(service, configuration.isAds, environment, binder);
    const openBound = async () => {
      logon?.checkBackOff();
      return servers.connect((connection) => logon?.bind(connection) ?? Promise.resolve());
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
    this.#pools = {
      service: pool(openBound),
      paging: pool(openBound),
      verdict: pool(openBound),
      password: pool(() => servers.connect()),
    };
  }

  /** For a bind or a write, which the server may have acted on even if no answer came. */
  async once<T>(name: PoolName, work: (connection: Connection) => Promise<T>): Promise<T> {
    const [result, , release] = await this.#attempt(name, work, 1);
    release();
    return result;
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

  /** What ended one connection has most likely ended the others. */
  #dropIdle(): void {
    for (const pool of Object.values(this.#pools)) pool.dropIdle();
  }
}

type Loan<T> = readonly [result: T, connection: Connection, release: () => void];

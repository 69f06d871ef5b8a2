import type { Target } from '@secprov/core';
import { type DnsClient, type Log, publish, SecurityProviderError } from '@secprov/core';
import type { Configuration } from '../configuration.js';
import { type Connection, ConnectionLost } from './connection.js';
import { type Closable, type Endpoint, endpointName, openConnection } from './open-connection.js';
import { TargetLocator } from './target-locator.js';

export interface Environment {
  readonly log: Log;
  readonly now: () => number;
  readonly dns: DnsClient | undefined;
}

const AVOID_MS = 60_000;

/** Finds the servers, and connects to the first that works. */
export class ServerList {
  readonly #configuration: Configuration;
  readonly #environment: Environment;
  readonly #locator: TargetLocator;
  readonly #failedAt = new Map<string, number>();
  /** Those that have not answered since they failed, however long ago. */
  readonly #down = new Set<string>();
  /** Connections that no pool has yet. */
  readonly #preparing = new Set<Closable>();
  #closed = false;
  /** Staying with one server lets a read see the write before it. */
  #current: string | undefined;

  constructor(configuration: Configuration, environment: Environment) {
    const { settings } = configuration;
    this.#configuration = configuration;
    this.#environment = environment;
    this.#locator = new TargetLocator(settings, environment);
  }

  /** A refusal in `prepare` ends the search: the next server would count the same wrong password again. */
  async connect(prepare?: (connection: Connection) => Promise<void>): Promise<Connection> {
    const { trust, settings } = this.#configuration;
    const errors: SecurityProviderError[] = [];
    for (const endpoint of await this.#endpoints()) {
      let connection: Connection | undefined;
      try {
        this.#checkOpen();
        connection = await openConnection(endpoint, trust, settings['authority.timeout'], this.#preparing);
        this.#checkOpen();
        this.#preparing.add(connection);
        await prepare?.(connection);
        this.#current = connection.server;
        this.#restore(connection.server);
        return connection;
      } catch (error) {
        connection?.close();
        this.#checkOpen();
        if (connection && !(error instanceof ConnectionLost)) throw error;
        errors.push(SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', 'Cannot connect'));
        this.avoid(endpointName(endpoint), error);
      } finally {
        if (connection) this.#preparing.delete(connection);
      }
    }
    const [first] = errors;
    if (first && errors.every(({ code }) => code === 'STATUS_INVALID_CONFIGURATION')) throw first;
    const reasons = errors.map(({ message }) => message).join('; ');
    throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', `No LDAP server answers: ${reasons}`, {
      cause: first,
      reasonCode: errors.find(({ reasonCode }) => reasonCode)?.reasonCode,
    });
  }

  /** Puts a server last for a while. */
  avoid(server: string, err: unknown): void {
    if (this.#closed) return;
    this.#failedAt.set(server, this.#environment.now());
    if (this.#current === server) this.#current = undefined;
    this.#environment.log.warn({ server, err }, 'An LDAP server failed');
    if (this.#down.has(server)) return;
    this.#down.add(server);
    const reason = SecurityProviderError.from(err, 'STATUS_AUTHORITY_UNAVAILABLE', 'Cannot connect').message;
    publish('secprov:failover', () => ({ protocol: 'ldap', server, state: 'down', reason }));
  }

  close(): void {
    this.#closed = true;
    for (const connection of this.#preparing) connection.close();
    this.#locator.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new SecurityProviderError('STATUS_INVALID_STATE', 'The provider is closed');
  }

  #restore(server: string): void {
    this.#failedAt.delete(server);
    if (!this.#down.delete(server)) return;
    publish('secprov:failover', () => ({ protocol: 'ldap', server, state: 'up', reason: undefined }));
  }

  async #endpoints(): Promise<Endpoint[]> {
    const results = await Promise.allSettled(
      this.#configuration.targets.map((target) => this.#locate(target)),
    );
    const found = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
    if (found.length === 0) throw results.find((result) => result.status === 'rejected')?.reason;
    const since = this.#environment.now() - AVOID_MS;
    for (const [server, time] of this.#failedAt) if (time < since) this.#failedAt.delete(server);
    const rank = (name: string) => this.#failedAt.get(name) ?? (name === this.#current ? -2 : -1);
    return found.sort((a, b) => rank(endpointName(a)) - rank(endpointName(b)));
  }

  async #locate(target: Target): Promise<Endpoint[]> {
    const { isAds, isSealed, settings } = this.#configuration;
    const servers = await this.#locator
      .locate(target, isAds ? 'controller' : 'ldap')
      .catch((error: unknown) => {
        this.#checkOpen();
        throw error;
      });
    return servers.map(({ ldaps, ...server }) => ({
      ...server,
      security: ldaps ? 'ldaps' : isSealed || settings['ldap.tls'] === 'off' ? 'none' : 'startTls',
    }));
  }
}

import { publish, SecurityProviderError } from '@secprov/core';
import type { Configuration } from '../configuration.js';
import { type Connection, ConnectionLost } from './connection.js';
import type { Environment } from './environment.js';
import { type Closable, type Endpoint, endpointName, openConnection } from './open-connection.js';
import { firstAnswering } from './scout.js';
import { type Server, TargetServers } from './target-servers.js';

const AVOID_MS = 60_000;
/** How long reads follow a change to its controller, while the others learn of it. */
const PIN_MS = 60_000;
/** So few hosts are tried in turn, without asking first which of them answer. */
const FEW = 3;
const MAX_TRIES = 16;

/** Finds the servers, and connects to the first that works. */
export class ServerList {
  readonly #configuration: Configuration;
  readonly #environment: Environment;
  readonly #targets: readonly TargetServers[];
  /** Those that have been tried, by name. */
  readonly #tried = new Map<string, Server>();
  readonly #failedAt = new Map<string, number>();
  /** Those that have not answered since they failed, however long ago. */
  readonly #down = new Set<string>();
  /** Connections that no pool has yet. */
  readonly #preparing = new Set<Closable>();
  readonly #closing = new AbortController();
  #scouting: Promise<Endpoint | undefined> | undefined;
  #pinnedUntil = 0;
  /** Staying with one server lets a read see the write before it. */
  #current: string | undefined;

  constructor(configuration: Configuration, environment: Environment) {
    this.#configuration = configuration;
    this.#environment = environment;
    this.#targets = configuration.targets.map(
      (target) => new TargetServers(target, configuration, environment),
    );
  }

  /** A refusal in `prepare` ends the search: the next server would count the same wrong password again. */
  async connect(prepare?: (connection: Connection) => Promise<void>, writable = false): Promise<Connection> {
    const { trust, settings } = this.#configuration;
    const errors: SecurityProviderError[] = [];
    const left = await this.#endpoints(writable);
    while (left.length > 0 && errors.length < MAX_TRIES) {
      const next = await this.#next(left);
      // Where none answers, one is still tried, for the reason.
      if (!next)
        left.splice(1, left.length, ...left.slice(1).filter(({ standing }) => standing === 'answered'));
      const at = next ? left.findIndex((each) => endpointName(each) === endpointName(next)) : 0;
      const [endpoint] = left.splice(Math.max(at, 0), 1) as [Server];
      this.#tried.set(endpointName(endpoint), endpoint);
      let connection: Connection | undefined;
      try {
        this.#checkOpen();
        connection = await openConnection(endpoint, trust, settings['authority.timeout'], this.#preparing);
        this.#checkOpen();
        this.#preparing.add(connection);
        await prepare?.(connection);
        this.#current = connection.server;
        if (writable) this.#pinnedUntil = this.#environment.now() + PIN_MS;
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

  /** What is known of the server that a connection is to. */
  serverOf({ server }: Connection): Server | undefined {
    return this.#tried.get(server);
  }

  /** Puts a server last for a while. */
  avoid(server: string, err: unknown): void {
    if (this.#closing.signal.aborted) return;
    this.#report(server, false);
    this.#failedAt.set(server, this.#environment.now());
    if (this.#current === server) this.#current = undefined;
    this.#environment.log.warn({ server, err }, 'An LDAP server failed');
    if (this.#down.has(server)) return;
    this.#down.add(server);
    const reason = SecurityProviderError.from(err, 'STATUS_AUTHORITY_UNAVAILABLE', 'Cannot connect').message;
    publish('secprov:failover', () => ({ protocol: 'ldap', server, state: 'down', reason }));
  }

  close(): void {
    this.#closing.abort();
    for (const connection of this.#preparing) connection.close();
    for (const target of this.#targets) target.close();
  }

  #checkOpen(): void {
    if (this.#closing.signal.aborted)
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'The provider is closed');
  }

  #report(name: string, works: boolean): void {
    const server = this.#tried.get(name);
    if (server) for (const target of this.#targets) target.report(server, works);
  }

  #restore(server: string): void {
    this.#report(server, true);
    this.#failedAt.delete(server);
    if (!this.#down.delete(server)) return;
    publish('secprov:failover', () => ({ protocol: 'ldap', server, state: 'up', reason: undefined }));
  }

  /** Those that are worth trying, best first. */
  async #endpoints(writable: boolean): Promise<Server[]> {
    const results = await Promise.allSettled(this.#targets.map((target) => target.locate(writable)));
    this.#checkOpen();
    const found = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
    if (found.length === 0) throw results.find((result) => result.status === 'rejected')?.reason;
    const now = this.#environment.now();
    for (const [server, time] of this.#failedAt) if (time < now - AVOID_MS) this.#failedAt.delete(server);
    const rank = (server: Server) => {
      const name = endpointName(server);
      // The locator keeps to one controller itself, and leaves it for a nearer one.
      const stays = name === this.#current && (server.standing !== 'answered' || now < this.#pinnedUntil);
      return this.#failedAt.get(name) ?? (stays ? -3 : server.standing === 'silent' ? -1 : -2);
    };
    return found.sort((a, b) => rank(a) - rank(b));
  }

  /** In a long list, or one from DNS, the next to try is one that is known to answer. */
  async #next(left: readonly Server[]): Promise<Endpoint | undefined> {
    const [first] = left;
    const unasked = left.filter(({ standing }) => standing === 'listed' || standing === 'named');
    if (!first || !unasked.includes(first) || endpointName(first) === this.#current) return first;
    if (unasked.length <= (first.standing === 'listed' ? 1 : FEW)) return first;
    this.#scouting ??= firstAnswering(unasked, this.#configuration.trust, this.#closing.signal).finally(
      () => {
        this.#scouting = undefined;
      },
    );
    return this.#scouting;
  }
}

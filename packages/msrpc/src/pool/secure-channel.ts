import { SecurityProviderError, Sid } from '@secprov/core';
import { lookupSids } from '../lsa/lookup.js';
import type { Peers } from '../netlogon/channel-calls.js';
import { enumerateDomainTrusts, TrustFlag } from '../netlogon/domain-trusts.js';
import { negotiateSession, type Session, verifyCapabilities } from '../netlogon/negotiation.js';
import { NtStatus } from '../netlogon/nt-status.js';
import { Schannel } from '../netlogon/schannel.js';
import { LSA, NETLOGON, type Operation, type Syntax } from '../rpc/operation.js';
import type { RpcConnection } from '../rpc/rpc-connection.js';
import { isFailure, RpcFailure } from '../rpc/rpc-failure.js';
import type { NetlogonOptions } from '../types.js';
import { servicePort } from './service-port.js';
import type { Transport } from './transport.js';

type Optional = 'otherPasswordHash' | 'passwordNote' | 'port' | 'report' | 'allowComputers';
export type Settings = Required<Omit<NetlogonOptions, Optional>> & Pick<NetlogonOptions, Optional>;

/** One controller, and the means to reach it. */
export interface Route {
  address: string;
  peers: Peers;
  settings: Settings;
  transport: Transport;
  /** What the endpoint mapper last said. */
  ports: Map<Syntax, number>;
}

/** A race is not lost this many times running; a wrong setting is. */
const MAX_REFUSALS = 4;
/** [C706] 12.6.3.1: the reasons for a bind_nak that mean "busy". */
const CONGESTED: readonly (number | undefined)[] = [1, 2];

/**
 * A controller keeps one challenge and one key for each computer name, so another process on the same
 * account spoils ours by setting up its own. These are the ways in which that shows.
 */
export function mayBeRace(error: unknown): error is RpcFailure {
  return isFailure(error, 'denied', 'fault', 'rejected', 'closed');
}

/**
 * Waits a random time that grows with each loss, in units of what the lost attempt took: that is about
 * what a rival needs too. False if the deadline leaves no room for it.
 */
export async function backOff(
  route: Route,
  losses: number,
  since: number,
  deadline: number,
): Promise<boolean> {
  const [random = 0] = route.settings.randomBytes(1);
  const now = performance.now();
  const span = Math.max(now - since, 25) * 2 ** Math.min(losses, 3);
  const delay = 10 + (random / 256) * Math.min(span, (deadline - now) / 3);
  if (now + delay >= deadline) return false;
  await route.transport.sleep(delay);
  return true;
}

/** A call that a controller answers by itself, and that counts against nobody. */
export function harmlessCall(syntax: Syntax, peers: Peers): Operation<unknown> {
  return syntax === LSA
    ? lookupSids([Sid.parse('S-1-1-0')])
    : enumerateDomainTrusts(peers, TrustFlag.primary);
}

/** A session key agreed with one controller, from which protected connections are opened. */
export class SecureChannel {
  readonly #route: Route;
  readonly #session: Session;
  readonly #bound = new Set<Syntax>();

  private constructor(route: Route, session: Session) {
    this.#route = route;
    this.#session = session;
  }

  /** Sets a channel up, and returns it with the NETLOGON connection on which it was verified. */
  static async establish(route: Route, deadline: number): Promise<[SecureChannel, RpcConnection]> {
    const { peers, settings } = route;
    route.ports.delete(NETLOGON);
    const port = await findPort(route, NETLOGON, deadline);
    const { otherPasswordHash } = settings;
    const passwords = [
      settings,
      ...(otherPasswordHash ? [{ ...settings, passwordHash: otherPasswordHash }] : []),
    ];
    let turn = 0;
    let passwordWorked = false;
    const failures: RpcFailure[] = [];
    for (;;) {
      const since = performance.now();
      let session: Session | undefined;
      try {
        const agreed = await using(route, port, NETLOGON, deadline, (connection) =>
          negotiateSession(connection, peers, passwords[turn] ?? settings, deadline),
        );
        session = agreed;
        passwordWorked = true;
        const channel = new SecureChannel(route, agreed);
        const connection = await channel.#open(NETLOGON, deadline, (opened) =>
          verifyCapabilities(opened, peers, agreed, settings.now, deadline),
        );
        return [channel, connection];
      } catch (error) {
        if (isFailure(error, 'unfit') && error.authorityStatus === NtStatus.noTrustSamAccount) {
          throw misconfigured(route, 'account', error);
        }
        if (!mayBeRace(error) || (!session && error.kind !== 'denied')) throw error;
        if (!passwordWorked) {
          turn = (turn + 1) % passwords.length;
          // The other password is tried at once: only a whole round counts as a refusal.
          if (turn > 0) continue;
        }
        if (failures.push(error) >= MAX_REFUSALS) {
          const always = (kind: string) => failures.every((failure) => failure.kind === kind);
          if (!passwordWorked) throw misconfigured(route, 'password', error);
          if (always('rejected') && !CONGESTED.includes(error.rpcStatus)) {
            throw misconfigured(route, 'domain', error);
          }
          if (session && !settings.sealing) throw misconfigured(route, 'sealing', error);
        }
        settings.log.debug({ address: route.address, reason: error.message }, 'Retrying the secure channel');
        if (!(await backOff(route, failures.length, since, deadline))) throw error;
      }
    }
  }

  /**
   * Opens one more connection. A bind succeeds even if the controller now holds another key, so a
   * harmless call goes first, and a password is only ever sent where it can be read.
   */
  connect(syntax: Syntax, deadline: number): Promise<RpcConnection> {
    const probe = harmlessCall(syntax, this.#route.peers);
    return this.#open(syntax, deadline, (connection) => connection.call(probe, deadline));
  }

  async #open(syntax: Syntax, deadline: number, prove: (connection: RpcConnection) => Promise<unknown>) {
    const { address, settings, transport } = this.#route;
    const port = await findPort(this.#route, syntax, deadline);
    const security = new Schannel(this.#session.key, settings);
    const connection = await transport.open(address, port, syntax, deadline, security);
    try {
      // Only a signed header ties a reply to its connection. Without one, a key must not serve two, or
      // one user's verdict could be handed to another.
      if (!connection.headerSigning && this.#bound.has(syntax)) {
        throw new RpcFailure('denied', 'without header signing, each connection needs its own key');
      }
      this.#bound.add(syntax);
      await prove(connection);
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }
}

export async function findPort(route: Route, syntax: Syntax, deadline: number): Promise<number> {
  const { address, settings, transport, ports } = route;
  const port =
    ports.get(syntax) ?? (await servicePort({ transport, address, deadline }, syntax, settings.port));
  ports.set(syntax, port);
  return port;
}

async function using<T>(
  route: Route,
  port: number,
  syntax: Syntax,
  deadline: number,
  work: (unprotected: RpcConnection) => Promise<T>,
): Promise<T> {
  const connection = await route.transport.open(route.address, port, syntax, deadline);
  try {
    return await work(connection);
  } finally {
    connection.close();
  }
}

function misconfigured(
  { address, settings }: Route,
  fault: 'account' | 'password' | 'domain' | 'sealing',
  cause: RpcFailure,
): SecurityProviderError {
  const account = `${settings.computerName}$`;
  const note = settings.passwordNote ? `, which ${settings.passwordNote}` : '';
  const reason = {
    account: `has no enabled computer account ${account}: check service.acctname (a user account will not do)`,
    password: `refused the password of ${account}: check service.password${note}`,
    domain: `refused a secure channel for the domain ${settings.domainName}: check service.acctname`,
    sealing: 'refused a secure channel that is not sealed: set netlogon.useSealing to true',
  }[fault];
  return new SecurityProviderError('STATUS_INVALID_CONFIGURATION', `The controller at ${address} ${reason}`, {
    cause,
    authorityStatus: cause.authorityStatus,
  });
}

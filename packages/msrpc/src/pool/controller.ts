import type { Peers } from '../netlogon/channel-calls.js';
import { channelFailure, isVerdict, mayBeTokenFault, tokenRefusal } from '../netlogon/nt-status.js';
import { LSA, NETLOGON, type Operation, type Reply, type Syntax } from '../rpc/operation.js';
import type { RpcConnection } from '../rpc/rpc-connection.js';
import { isFailure, RpcFailure } from '../rpc/rpc-failure.js';
import { ConnectionSet } from './connection-set.js';
import { backOff, findPort, harmlessCall, mayBeRace, type Route, SecureChannel } from './secure-channel.js';

/** A connection that has idled this long is probed before it is used. */
const TRUSTED_IDLE_MS = 3000;
const DROPPED = 'The domain controller works, but closed the connection over this logon';

export interface Call<T> {
  syntax: Syntax;
  operation(peers: Peers): Operation<T>;
  /** The same call without anything that a client chose. If that gets a verdict, the client is at fault. */
  control?(peers: Peers): Operation<unknown>;
  /** False if a second run would count against an account. */
  repeatable: boolean;
  /** Calls wait only for those of the same lane. */
  lane?: string | undefined;
  /** It has gone out once, to any controller, and got no answer. */
  lost?: boolean;
}

/** How far an attempt got. */
export interface Progress {
  /** The call went out. */
  sent?: boolean;
  /** The call went out on a connection from before the attempt, which may have died unseen. */
  reused: boolean;
  /** The controller seems to have run a call that may not be repeated. */
  spent: boolean;
  /** Such a call went out and got no answer, so the controller may have run it. */
  unanswered: boolean;
  /** The call failed, but the controller answers others. */
  alive: boolean;
  /** The call itself was answered. */
  answered: boolean;
}

/** The secure channel and the open connections to one controller. */
export class Controller {
  readonly #route: Route;
  readonly #sets = new Map<Syntax, ConnectionSet>();
  #channel: SecureChannel | undefined;
  #settingUp: Promise<void> | undefined;
  #running = 0;

  constructor(route: Route) {
    this.#route = route;
  }

  get busy(): boolean {
    const opening = this.#settingUp !== undefined || [...this.#sets.values()].some((set) => set.growing);
    return opening || this.#running > 0;
  }

  /** One attempt. */
  run<T>(call: Call<T>, progress: Progress): Promise<Reply<T>> {
    return call.syntax === LSA ? this.#lookUp(call, progress) : this.#attempt(call, progress);
  }

  /** A look-up may wait for a trusted domain, so only NETLOGON tells whether the controller works. */
  async #lookUp<T>(call: Call<T>, progress: Progress): Promise<Reply<T>> {
    try {
      return await this.#attempt(call, progress);
    } catch (error) {
      progress.alive = error instanceof RpcFailure && (await this.#isAlive(NETLOGON));
      throw error;
    }
  }

  /** A connection that turns out to be dead is replaced once, if the call can bear it. */
  async #attempt<T>(call: Call<T>, progress: Progress): Promise<Reply<T>> {
    const { peers, settings } = this.#route;
    const deadline = performance.now() + settings.timeout;
    const operation = call.operation(peers);
    const connections = this.#connections(call.syntax);
    this.#running++;
    try {
      for (let first = true; ; first = false) {
        const idle = await this.#takeIdle(call.syntax, TRUSTED_IDLE_MS);
        progress.reused = idle !== undefined;
        const connection = idle ?? (await connections.wait(deadline));
        // A slow set-up must not leave a call that has only one chance without the time for it.
        const due = call.repeatable ? deadline : Math.max(deadline, performance.now() + settings.timeout / 2);
        progress.sent = true;
        try {
          const reply = await connections.use(() => connection.call(operation, due));
          progress.answered = true;
          const failure = channelFailure(reply.status, call.control !== undefined);
          if (failure) throw failure;
          connections.release(connection);
          return reply;
        } catch (error) {
          if (
            mayBeTokenFault(error) &&
            (await this.#passesControl(call, connection, error.kind === 'fault'))
          ) {
            progress.alive = true;
            throw tokenRefusal(error.message, error.authorityStatus);
          }
          connection.close();
          if (!call.repeatable) {
            progress.spent = isFailure(error, 'closed', 'timeout', 'fault', 'corrupt') && error.executed;
            progress.unanswered = isFailure(error, 'closed', 'timeout');
            // Any client can make a logon hang, by naming a trusted domain that does not answer.
            progress.alive = isFailure(error, 'timeout') && (await this.#isAlive(call.syntax));
            if (progress.alive) throw error;
            const lostBefore = call.lost === true;
            call.lost = lostBefore || progress.unanswered;
            progress.spent ||= lostBefore && progress.unanswered;
            if (await this.#droppedOnly(call, connection, error)) {
              // The connection may have been dead already, so the call gets its second chance here.
              progress.unanswered = lostBefore;
              if (!lostBefore) continue;
              progress.alive = true;
              throw new RpcFailure('closed', DROPPED, { cause: error });
            }
          }
          // What ended one connection has most likely ended the others.
          if (call.syntax === LSA) connections.closeIdle();
          else this.disconnect();
          // [MS-NRPC] 3.4.5.3.2: on STATUS_ACCESS_DENIED, set the channel up again.
          if (isFailure(error, 'denied')) this.#channel = undefined;
          if (!first || progress.spent || progress.unanswered || !mayBeRace(error)) throw error;
        }
      }
    } finally {
      this.#running--;
    }
  }

  /** Resolves if a new connection can be had. */
  async check(): Promise<void> {
    this.disconnect();
    this.#channel = undefined;
    await this.#setUp(performance.now() + this.#route.settings.timeout);
  }

  disconnect(): void {
    for (const set of this.#sets.values()) set.closeIdle();
  }

  /** An idle connection that has answered within `trusted` milliseconds, or does so now. */
  async #takeIdle(syntax: Syntax, trusted: number): Promise<RpcConnection | undefined> {
    const { peers, settings } = this.#route;
    const connections = this.#connections(syntax);
    const idle = connections.takeIdle();
    if (!idle || Math.abs(settings.now() - idle.since) < trusted) return idle?.connection;
    const { connection } = idle;
    const deadline = performance.now() + settings.timeout / 5;
    try {
      await connections.use(() => connection.call(harmlessCall(syntax, peers), deadline));
      return connection;
    } catch {
      connection.close();
      // The others have idled longer still.
      connections.closeIdle();
      return undefined;
    }
  }

  /** Whether the controller closed the connection without a word, but judges a logon that no client has shaped. */
  async #droppedOnly(call: Call<unknown>, used: RpcConnection, error: unknown): Promise<boolean> {
    if (!isFailure(error, 'closed') || error.executed) return false;
    this.disconnect();
    return this.#passesControl(call, used, true);
  }

  /** After a fault the two ends may count messages differently, so that takes another connection. */
  async #passesControl(call: Call<unknown>, used: RpcConnection, faulted: boolean): Promise<boolean> {
    if (!call.control) return false;
    const { peers, settings } = this.#route;
    const control = call.control(peers);
    const connections = this.#connections(call.syntax);
    const deadline = performance.now() + 0.4 * settings.timeout;
    let connection = used;
    try {
      if (faulted) {
        used.close();
        connection = connections.takeIdle()?.connection ?? (await connections.wait(deadline));
      }
      const { status } = await connections.use(() => connection.call(control, deadline));
      if (isVerdict(status)) connections.release(connection);
      else connection.close();
      return isVerdict(status);
    } catch {
      connection.close();
      return false;
    }
  }

  /** Whether any connection answers now. One that comes from `wait` has just done so. */
  async #isAlive(syntax: Syntax): Promise<boolean> {
    const { settings, transport } = this.#route;
    const connections = this.#connections(syntax);
    const deadline = performance.now() + 0.4 * settings.timeout;
    const probe = async () => {
      connections.release((await this.#takeIdle(syntax, 0)) ?? (await connections.wait(deadline)));
    };
    return transport.until(probe(), deadline, 'the probe').then(
      () => true,
      () => false,
    );
  }

  #connections(syntax: Syntax): ConnectionSet {
    let set = this.#sets.get(syntax);
    if (!set) {
      set = new ConnectionSet(
        (deadline, wanted) => this.#open(syntax, deadline, wanted),
        this.#route.settings,
      );
      this.#sets.set(syntax, set);
    }
    return set;
  }

  async #open(syntax: Syntax, deadline: number, wanted: () => boolean): Promise<void> {
    const route = this.#route;
    const connections = this.#connections(syntax);
    for (let losses = 1; wanted(); losses++) {
      // Before any set-up, to keep short the time in which a rival can spoil the key.
      if (syntax !== NETLOGON) await findPort(route, syntax, deadline);
      const since = performance.now();
      if (!this.#channel) {
        await this.#setUp(deadline);
        if (syntax === NETLOGON) return;
      }
      const channel = this.#channel;
      if (!channel) continue;
      try {
        return connections.release(await channel.connect(syntax, deadline));
      } catch (error) {
        // Look-ups that hang, or whose port is filtered, say nothing about the key that logons use.
        if (syntax === LSA && isFailure(error, 'timeout')) {
          route.ports.delete(LSA);
          throw error;
        }
        if (this.#channel === channel) this.#channel = undefined;
        // After a restart, the ports may have changed as well as the key.
        if (!isFailure(error, 'fault', 'denied')) route.ports.clear();
        if (!mayBeRace(error)) throw error;
        // A process that has a connection gives way to those that may have none.
        if (connections.inUse > 0) await route.transport.sleep(route.settings.timeout / 5);
        else if (!(await backOff(route, losses, since, deadline))) throw error;
      }
    }
  }

  /** Callers share one set-up, because a second would spoil the first. */
  #setUp(deadline: number): Promise<void> {
    const { address, settings, transport } = this.#route;
    if (this.#settingUp !== undefined)
      return transport.until(this.#settingUp, deadline, 'setting up the secure channel');
    this.#settingUp = SecureChannel.establish(this.#route, deadline)
      .then(([channel, connection]) => {
        this.#channel = channel;
        this.#connections(NETLOGON).release(connection);
        settings.log.info({ address }, 'Secure channel established');
      })
      .finally(() => {
        this.#settingUp = undefined;
      });
    return this.#settingUp;
  }
}

import { publish, SecurityProviderError } from '@secprov/core';
import type { Peers } from '../netlogon/channel-calls.js';
import { NtStatus } from '../netlogon/nt-status.js';
import { LSA, type Reply } from '../rpc/operation.js';
import { isFailure } from '../rpc/rpc-failure.js';
import { type Call, Controller, type Progress } from './controller.js';
import { ControllerList, type Listed } from './controller-list.js';
import { Lanes } from './lanes.js';
import { explain, lookupFailure, summarise } from './pool-errors.js';
import type { Settings } from './secure-channel.js';
import { closedError, Transport } from './transport.js';

/** How long a failed controller is left alone while another serves, and a refused setting is not tried. */
const SET_ASIDE_MS = 5000;
const MAX_SET_ASIDE_MS = 300_000;
/** How often a call that counts against an account may go out and get no answer. */
const MAX_UNANSWERED = 2;

interface Member {
  host: string;
  address: string;
  controller: Controller;
  /** The controller's calls share it, and so follow a change of name. */
  peers: Peers;
  /** The locator has had no answer from it. */
  silent: boolean;
  /** Present while the controller is set aside. `refusals` counts the set-ups running that a setting failed. */
  failure?: { error: SecurityProviderError; at: number; refusals: number } | undefined;
}

/** Sends each call to the best controller that works. */
export class ControllerPool {
  readonly #settings: Settings;
  readonly #transport: Transport;
  readonly #list: ControllerList;
  readonly #lanes: Lanes;
  readonly #members = new Map<string, Member>();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#transport = new Transport(settings.connect, settings.log);
    this.#list = new ControllerList(settings, this.#transport);
    this.#lanes = new Lanes(settings);
  }

  run<T>(call: Call<T>): Promise<Reply<T>> {
    return this.#lanes.run(call.lane, async () => this.#failOver(await this.#candidates(), call));
  }

  close(): Promise<void> {
    this.#lanes.rejectAll(closedError());
    this.#members.clear();
    return this.#transport.close();
  }

  async #failOver<T>(candidates: Member[], call: Call<T>): Promise<Reply<T>> {
    const lastStart = performance.now() + 2.5 * this.#settings.timeout;
    const errors: SecurityProviderError[] = [];
    let unanswered = 0;
    for (const [index, member] of candidates.entries()) {
      if (member.failure?.refusals && !this.#isDue(member)) {
        errors.push(member.failure.error);
        continue;
      }
      const progress: Progress = {
        reused: false,
        spent: false,
        unanswered: false,
        alive: false,
        answered: false,
      };
      const start = performance.now();
      try {
        const reply = await member.controller.run(call, progress).finally(() => {
          const { answered } = progress;
          publish('secprov:latency', () => ({
            ...label(member),
            durationMs: performance.now() - start,
            answered,
          }));
        });
        this.#restore(member);
        return reply;
      } catch (cause) {
        if (this.#transport.closed) throw closedError();
        if (progress.alive) {
          this.#restore(member);
          if (call.syntax === LSA) {
            errors.push(lookupFailure(member, cause));
            // Another controller would ask the same trusted domain. It helps only if this one was never asked.
            if (progress.sent || performance.now() > lastStart) break;
            continue;
          }
          if (!isFailure(cause, 'timeout')) throw cause;
          const message = `The controller ${member.host} at ${member.address} works, but did not answer this logon in time`;
          throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message, { cause });
        }
        const error = this.#setAside(member, cause, progress.answered);
        if (progress.spent) throw error;
        errors.push(error);
        if (progress.unanswered && ++unanswered >= MAX_UNANSWERED) break;
        if (performance.now() > lastStart) break;
        // It may be only the connection that died: come back when the others have failed.
        const silent = isFailure(cause, 'timeout');
        if (silent ? progress.reused : progress.unanswered) candidates.push(member);
        // Meanwhile the locator may have found a better one than the last resorts that are left.
        if (candidates[index + 1]?.silent) {
          const tried = candidates.slice(0, index + 1);
          const found = (await this.#candidates()).filter((each) => !each.silent && !tried.includes(each));
          const rest = candidates.splice(index + 1).filter((each) => !found.includes(each));
          candidates.push(...found, ...rest);
        }
      }
    }
    throw summarise(errors);
  }

  /** Those that work, in the locator's order; then those set aside, the one tried longest ago first. Silent ones come last. */
  async #candidates(): Promise<Member[]> {
    const listed = new Set((await this.#list.get()).map((each) => this.#member(each)));
    for (const [key, member] of this.#members) {
      if (listed.has(member) || member.controller.busy) continue;
      member.controller.disconnect();
      this.#members.delete(key);
    }
    const working = [...listed].filter((member) => !member.failure);
    const aside = [...listed].filter((member) => member.failure);
    if (working.length > 0) for (const member of aside) this.#recheck(member);
    aside.sort((a, b) => (a.failure?.at ?? 0) - (b.failure?.at ?? 0));
    return [...working, ...aside].sort((a, b) => Number(a.silent) - Number(b.silent));
  }

  #member({ host, address, ownName, silent = false }: Listed): Member {
    const key = `${host} ${address}`;
    let member = this.#members.get(key);
    if (!member) {
      const settings = this.#settings;
      const peers = { serverName: '', computerName: settings.computerName };
      const controller = new Controller({
        address,
        peers,
        settings,
        transport: this.#transport,
        ports: new Map(),
      });
      member = { host, address, controller, peers, silent };
      this.#members.set(key, member);
    }
    // [MS-NRPC] 3.5.4.5.1: a controller refuses a logon that is addressed to any name but its own.
    member.peers.serverName = `\\\\${ownName || host}`;
    member.silent = silent;
    return member;
  }

  /** In the background, so that no user waits for a controller that still hangs. */
  #recheck(member: Member): void {
    if (!this.#isDue(member) || member.controller.busy) return;
    member.controller.check().then(
      () => this.#restore(member),
      (error: unknown) => this.#transport.closed || this.#setAside(member, error),
    );
  }

  #isDue({ failure }: Member): boolean {
    if (!failure) return true;
    // Lost races can pass for a wrong password, so the wait grows only from the third refusal running.
    const wait = Math.min(SET_ASIDE_MS * 2 ** Math.max(0, failure.refusals - 2), MAX_SET_ASIDE_MS);
    // The clock may be set back.
    return Math.abs(this.#settings.now() - failure.at) >= wait;
  }

  #restore(member: Member): void {
    const { host, address } = member;
    if (member.failure || member.silent) this.#settings.report?.({ host, address }, true);
    if (!member.failure) return;
    member.failure = undefined;
    this.#settings.log.info({ host, address }, 'Domain controller is back');
    publish('secprov:failover', () => ({ ...label(member), state: 'up', reason: undefined }));
  }

  #setAside(member: Member, cause: unknown, answered = false): SecurityProviderError {
    const { host, address } = member;
    const known = SecurityProviderError.from(cause, 'STATUS_AUTHORITY_UNAVAILABLE', 'the call failed');
    const error = explain(member, known, cause);
    const level = member.failure?.error.code === error.code ? 'debug' : 'warn';
    this.#settings.log[level]({ host, address, reason: known.message }, 'Domain controller set aside');
    if (!member.failure)
      publish('secprov:failover', () => ({ ...label(member), state: 'down', reason: known.message }));
    // The answer to one user's call must not shut the others out, and callers that shared a set-up count once.
    const refused = error.code === 'STATUS_INVALID_CONFIGURATION' && !answered;
    const before = member.failure?.refusals ?? 0;
    const refusals = refused ? Math.max(1, before + Number(this.#isDue(member))) : 0;
    member.failure = { error, at: this.#settings.now(), refusals };
    // A wrong setting is wrong everywhere: the locator would only offer one controller after another.
    // A name is this controller's alone, and a new ping may correct it.
    const misnamed = known.authorityStatus === NtStatus.invalidComputerName;
    if (!refused || misnamed) this.#settings.report?.({ host, address }, false);
    return error;
  }
}

function label({ host, address }: Member) {
  return { protocol: 'netlogon', server: host === address ? host : `${host} (${address})` } as const;
}

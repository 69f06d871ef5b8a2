import { pingOverTcp, pingOverUdp } from './ldap-ping.js';
import type { ControllerInfo } from './ping-messages.js';

/**
 * Whether the service that the caller needs answers at an address. It must end when `signal` aborts. If it
 * takes several steps, it calls `progress` after one, which starts its time anew.
 */
export type ServiceCheck = (address: string, signal: AbortSignal, progress: () => void) => Promise<boolean>;

export interface ProbeOptions {
  readonly patience: number;
  readonly check: ServiceCheck | undefined;
  readonly signal: AbortSignal;
  readonly onInfo: (info: ControllerInfo) => void;
  /** `check` passed; or, if there is none, a ping was answered. */
  readonly onAnswer: () => void;
}

const LDAP_PORT = 389;
const HEAD_START_MS = 100;

/**
 * Asks one address in each way that a firewall may have left open: a ping over UDP, one over TCP, and the
 * caller's own service. Each starts when the one before has ended or had its head start.
 */
export async function probe(address: string, port: number | undefined, options: ProbeOptions): Promise<void> {
  const { check, onAnswer } = options;
  if (options.signal.aborted) return;
  const control = new AbortController();
  const { signal } = control;
  const abort = () => control.abort();
  const limit = setTimeout(abort, options.patience).unref();
  const progress = () => void (signal.aborted || limit.refresh());
  const timers = [limit];
  const headStart = (work: Promise<unknown>) =>
    Promise.race([work, new Promise((resolve) => timers.push(setTimeout(resolve, HEAD_START_MS).unref()))]);
  let heard = false;
  const ping = async (send: typeof pingOverUdp) => {
    if (heard || signal.aborted) return;
    const info = await send(address, port || LDAP_PORT, signal).catch(() => undefined);
    if (!info || heard) return;
    heard = true;
    progress();
    options.onInfo(info);
    if (!check) onAnswer();
  };
  options.signal.addEventListener('abort', abort);
  const udp = ping(pingOverUdp);
  await headStart(udp);
  const tcp = ping(pingOverTcp);
  await headStart(tcp);
  if (check && !signal.aborted && (await check(address, signal, progress).catch(() => false))) onAnswer();
  await Promise.race([udp, tcp]);
  if (!heard) await Promise.all([udp, tcp]);
  options.signal.removeEventListener('abort', abort);
  for (const timer of timers) clearTimeout(timer);
  abort();
}

import type { LocatedServer } from '@secprov/core';
import type { ControllerInfo } from './ping-messages.js';

/** A controller. Its `host`, `address` and `port` come from DNS or the configuration, never from a ping. */
export interface LocatedController extends LocatedServer {
  /** Its last answer to an LDAP ping, if it has given one. */
  readonly info: ControllerInfo | undefined;
  /** It has not answered yet, or not since it failed: a last resort. */
  readonly silent: boolean;
}

/** What a controller must be. */
export interface ControllerNeed {
  readonly writable?: boolean;
  readonly kdc?: boolean;
  readonly globalCatalog?: boolean;
}

/** A host that DNS or the configuration names. */
export interface Host {
  readonly name: string;
  readonly port: number | undefined;
  /** The domain whose SRV records list it. */
  readonly domain: string | undefined;
  /** The place in `bindstr` of the name that led to it. */
  position: number;
  inSite: boolean;
  priority: number;
  candidates: Candidate[];
  /** It waits for a probe, or is in one. */
  pending: boolean;
  probedAt: number | undefined;
  /** The probes running that it has not answered. */
  misses: number;
}

/** One address of a host. */
export interface Candidate {
  readonly host: Host;
  readonly address: string;
  info?: ControllerInfo;
  /** Since when it has answered without a break, by `performance.now()`. */
  since?: number | undefined;
  everAnswered?: boolean;
  /** Its answer to a ping puts it in this machine's site. */
  near?: boolean;
  /** When the caller last found that it does not work. */
  failedAt?: number | undefined;
}

export const NEEDS = ['writable', 'kdc', 'globalCatalog'] as const;
/** No call lives long enough to try more than these. */
export const MAX_LISTED = 16;
/** Among no more than these, a host that has never answered is more likely down than out of reach. */
const FEW_HOSTS = 8;

export function isGood({ since, failedAt, info, host }: Candidate): boolean {
  const stranger = info && host.domain !== undefined && info.domain.toLowerCase() !== host.domain;
  return since !== undefined && failedAt === undefined && !info?.paused && !stranger;
}

/** `undefined`: it has not said. */
export function meets({ info }: Candidate, need: ControllerNeed): boolean | undefined {
  const wanted = NEEDS.filter((key) => need[key]);
  return wanted.length === 0 || (info && wanted.every((key) => info[key]));
}

/** Whether `host`, if it answered, might come before `best`. */
export function mayBeNearer(host: Host, best: Candidate): boolean {
  if (host.position !== best.host.position) return host.position < best.host.position;
  if (host.inSite !== best.host.inSite && !(host.inSite && best.near)) return host.inSite;
  return host.priority < best.host.priority;
}

/** Best first. Among equals the one that has answered for longest leads, so the choice stays put. */
export function rank(hosts: readonly Host[], need: ControllerNeed): Candidate[] {
  const keyOf = (candidate: Candidate) => {
    const { host, since, info, everAnswered, near } = candidate;
    const doubts = [!isGood(candidate), since === undefined, !everAnswered, !meets(candidate, need)];
    const unheard = since === undefined && !info;
    const far = !(host.inSite || near);
    return [...doubts, unheard, host.position, far, host.priority, since ?? 0].map(Number);
  };
  return hosts
    .flatMap((host) => host.candidates)
    .filter((candidate) => meets(candidate, need) !== false)
    .map((candidate) => ({ candidate, key: keyOf(candidate) }))
    .sort((a, b) => a.key.reduce((order, part, index) => order || part - (b.key[index] ?? 0), 0))
    .map(({ candidate }) => candidate);
}

/** Those of `ranked` that are worth a caller's time. */
export function shortlist(ranked: readonly Candidate[]): Candidate[] {
  const many = new Set(ranked.map(({ host }) => host)).size > FEW_HOSTS;
  const heard = ranked.filter(({ everAnswered, info }) => everAnswered || info);
  return (many && heard.length > 0 ? heard : ranked).slice(0, MAX_LISTED);
}

export function describe({ host, address, info, since }: Candidate): LocatedController {
  return { host: host.name, address, port: host.port, info, silent: since === undefined };
}

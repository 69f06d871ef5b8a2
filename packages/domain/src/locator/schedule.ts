import { type Host, isGood, mayBeNearer, rank, shortlist } from './candidates.js';

/** How soon a controller that would be better than the one in use is asked again. It doubles with each silence. */
const NEARER_MS = 5000;
const MAX_NEARER_MS = 60_000;
/** How soon any other is. */
const OTHERS_MS = 900_000;

interface Occasion {
  /** No controller will do, or all are wanted. */
  readonly everywhere: boolean;
  /** A controller has just failed, so those that would take its place are checked. */
  readonly alarmed: boolean;
  readonly now: number;
}

/** The hosts that a search probes, the most promising first, and those whose addresses it looks up again. */
export function chooseHosts(hosts: readonly Host[], { everywhere, alarmed, now }: Occasion) {
  const listed = shortlist(rank(hosts, {}));
  const best = listed.find(isGood);
  const resolve = new Set(listed.map(({ host }) => host));
  const isDue = (host: Host) => {
    if (everywhere || !best || host.probedAt === undefined || (alarmed && resolve.has(host))) return true;
    // A paused controller, or one that has not yet said its name, may have more to say soon.
    const unsure = resolve.has(host) && !host.candidates.some((each) => isGood(each) && each.info);
    const soon = Math.min(NEARER_MS * 2 ** host.misses, MAX_NEARER_MS);
    const wait = mayBeNearer(host, best) ? soon : unsure ? MAX_NEARER_MS : OTHERS_MS;
    // The clock may be set back.
    return Math.abs(now - host.probedAt) >= wait;
  };
  const heard = listed.filter(({ everAnswered }) => everAnswered).map(({ host }) => host);
  return { probe: [...new Set([...heard, ...hosts])].filter(isDue), resolve: [...resolve] };
}

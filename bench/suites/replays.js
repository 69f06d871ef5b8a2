// The replay cache of the default store, on a simulated clock.
import { figure, megabytes } from '../lib/report.js';

const RATE = 5000;
const MINUTES = 60;
const MAX_BYTES = 300e6;
/** Twice the default skew: the longest for which the acceptor has a key kept. */
const TTL_MS = 600_000;

/** @param {import('../lib/worker.js').Workers} workers */
export async function* replays(workers) {
  const worker = await workers.start('replays.js', { rate: RATE, users: 50_000, ttl: TTL_MS });
  let refused = 0;
  for (let minute = 0; minute < MINUTES; minute++) {
    refused += Number(await worker.call('round', { seconds: 60 }));
  }
  /** @type {{ cpuMs: number, peakRss: number }} */
  const { cpuMs, peakRss } = await worker.call('usage');
  /** @type {{ held: number }} */
  const { held } = await worker.call('memory');
  const logons = RATE * MINUTES * 60;
  yield {
    text: `The replay cache at ${figure(RATE)} Kerberos logons a second, for ${MINUTES} simulated minutes
  ${refused} of ${figure(logons)} refused, ${figure((logons * 1000) / cpuMs)} for each second of CPU time
  heap and buffers ${megabytes(held)}, peak RSS ${megabytes(peakRss)}, target under ${megabytes(MAX_BYTES)}`,
    holds: refused === 0 && peakRss < MAX_BYTES,
  };
}

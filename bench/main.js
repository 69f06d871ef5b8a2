// Runs the named benchmarks. scripts/bench.js starts this inside a lab that it may change.
import { availableParallelism, cpus } from 'node:os';
import { Workers } from './lib/worker.js';
import { ALL, USUAL } from './names.js';
import { ldap, netlogon } from './suites/controller.js';
import { flood, memory, scaling } from './suites/growth.js';
import { client, logons } from './suites/http.js';
import { initiator } from './suites/initiator.js';
import { kerberos } from './suites/kerberos.js';
import { load } from './suites/load.js';
import { locator, recovery } from './suites/location.js';
import { reload } from './suites/reload.js';
import { replays } from './suites/replays.js';
import { sealing } from './suites/sealing.js';
import { session } from './suites/session.js';
import { trust } from './suites/trust.js';

/** @type {Record<(typeof ALL)[number], (workers: Workers) => AsyncIterable<import('./lib/report.js').Result>>} */
const SUITES = {
  netlogon,
  logons,
  session,
  ldap,
  kerberos,
  initiator,
  sealing,
  client,
  scaling,
  memory,
  replays,
  reload,
  load,
  trust,
  flood,
  locator,
  recovery,
};

// Exit handlers do not run on a signal. Workers end when their input closes.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

const chosen = ALL.filter((name) => process.argv.includes(name, 2));
console.log(`Node.js ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model}`);
console.log('Rates are medians, with the slowest and the fastest round in brackets.');
let [targets, held] = [0, 0];
for (const name of chosen.length > 0 ? chosen : USUAL) {
  const workers = new Workers();
  try {
    for await (const { text, holds } of SUITES[name](workers)) {
      const verdict = holds === undefined ? '' : `: ${holds ? 'holds' : 'MISSED'}`;
      console.log(`\n[${name}] ${text}${verdict}`);
      if (holds !== undefined) targets++;
      if (holds) held++;
    }
  } finally {
    await workers.stop();
  }
}
console.log(`\n${held} of ${targets} targets hold.`);

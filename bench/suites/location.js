// How long it takes to find a controller: among many that are silent, and after an outage.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProvider, PasswordCredential } from 'secprov';
import { DC1, DC2, DOMAIN, USERS } from '../../lab/accounts.js';
import { largeDomain } from '../../lab/large-domain.js';
import { labInBackground, newComputer, newFolder } from '../lib/domain.js';
import { figure } from '../lib/report.js';

/** @param {import('secprov').SecurityProvider} provider */
const logOn = (provider) =>
  provider.fork().authenticate(new PasswordCredential(USERS.alice.name, USERS.alice.password));

export async function* locator() {
  const { properties } = newComputer();
  const path = join(newFolder(), 'records');
  for (const pings of [true, false]) {
    const { controllers, stop } = await largeDomain(78, { pings });
    const times = [];
    try {
      // The worst case: the four within reach have the lowest priority, and so are asked last.
      const lines = controllers.flatMap(({ name, address, port }) => [
        `_ldap._tcp.dc._msdcs.${DOMAIN.dnsName} SRV ${address === DC1.address ? 1 : 0} 100 ${port} ${name}`,
        `${name} A ${address}`,
      ]);
      writeFileSync(path, lines.join('\n'));
      while (times.length < 5) {
        const provider = createProvider({ ...properties, 'dns.records.path': path });
        const start = performance.now();
        await logOn(provider);
        times.push((performance.now() - start) / 1000);
        await provider.close();
      }
    } finally {
      await stop();
    }
    const slowest = Math.max(...times);
    yield {
      text: `The first logon, with 196 of 200 controllers silent and asked first${pings ? '' : ', and no ping answered'}\n  ${figure(Math.min(...times))} to ${figure(slowest)} s, target under 3 s`,
      holds: slowest < 3,
    };
  }
}

/** One user tries again and again, so a logon that waits for the wrong controller counts in full. */
export async function* recovery() {
  const { properties } = newComputer();
  await labInBackground(['start', 'dc2']);
  const servers = `${DC1.address},${DC2.address}`;
  const provider = createProvider({ ...properties, 'dns.servers': servers, 'log.level': 0 });
  const works = () =>
    logOn(provider).then(
      () => true,
      () => false,
    );
  try {
    for (const [outage, down, up] of /** @type {const} */ ([
      ['hung', 'freeze', 'thaw'],
      ['were stopped', 'stop', 'start'],
    ])) {
      await logOn(provider);
      for (const name of ['dc1', 'dc2']) await labInBackground([down, name]);
      if (await works()) throw new Error('A logon succeeded with both controllers down');
      const recovered = (async () => {
        const limit = performance.now() + 120_000;
        while (performance.now() < limit && !(await works())) await sleep(100);
        return performance.now();
      })();
      await sleep(6000);
      await labInBackground([up, 'dc2']);
      const back = performance.now();
      // A controller that starts can serve a logon before the lab has seen that it is ready.
      const seconds = Math.max(0, (await recovered) - back) / 1000;
      await labInBackground([up, 'dc1']);
      yield {
        text: `Both controllers ${outage}, and the second returns\n  a logon succeeds after ${figure(seconds)} s, target within 10 s`,
        holds: seconds <= 10,
      };
    }
  } finally {
    await provider.close();
    await labInBackground(['remove', 'dc2']);
  }
}

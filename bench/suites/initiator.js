import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DC1, DOMAIN } from '../../lab/accounts.js';
import { newFolder, newKerberosComputer, newUser } from '../lib/domain.js';
import { alternate, rateOf } from '../lib/rate.js';
import { comparison } from '../lib/report.js';

/** @param {import('../lib/worker.js').Workers} workers */
export async function* initiator(workers) {
  const [{ host }, user] = [newKerberosComputer(), newUser(0)];
  const options = { host, name: `${user.name}@${DOMAIN.realm}`, password: user.password };
  // Neither side spends time in DNS.
  const env = { KRB5_CONFIG: join(newFolder(), 'krb5.conf') };
  writeFileSync(env.KRB5_CONFIG, `[realms]\n${DOMAIN.realm} = {\nkdc = ${DC1.address}\n}\n`);
  const sides = [
    await workers.start('initiator.js', options),
    await workers.start('mit_initiator.py', options, env),
  ];
  const rates = (/** @type {boolean} */ first) =>
    alternate(sides.map((side) => () => rateOf(side, { seconds: 1, first })));
  yield comparison('A first Kerberos ticket, from a password', "MIT's client", await rates(true), 0.8);
  yield comparison('Negotiate tokens from a cached ticket', "MIT's client", await rates(false), 1);
}

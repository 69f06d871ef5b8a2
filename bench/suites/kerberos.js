import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { DOMAIN, USERS } from '../../lab/accounts.js';
import { lab, newFolder, newKerberosComputer } from '../lib/domain.js';
import { alternate, rateOf } from '../lib/rate.js';
import { comparison } from '../lib/report.js';

const user = USERS.alice;

const ACCEPTS = [
  {
    work: 'one ticket with new authenticators',
    batch: { count: 2000, new_tickets: false },
    turns: { rounds: 15, warmUps: 5 },
    target: 1.5,
  },
  {
    work: 'a new ticket each',
    batch: { count: 1000, new_tickets: true },
    turns: { rounds: 9, warmUps: 5 },
    target: 1,
  },
];

/** @param {import('../lib/worker.js').Workers} workers */
export async function* kerberos(workers) {
  const { host, properties } = newKerberosComputer();
  const folder = newFolder();
  const ccache = join(folder, 'ccache');
  const env = {
    KRB5CCNAME: `FILE:${ccache}`,
    KRB5_KTNAME: join(folder, 'keytab'),
    KRB5RCACHEDIR: folder,
  };
  const client = `${user.name}@${DOMAIN.realm}`;
  lab(['tool', 'dc1', 'samba-tool', 'domain', 'exportkeytab', env.KRB5_KTNAME, `--principal=HTTP/${host}`]);
  execFileSync('kinit', [client], {
    env: { ...process.env, ...env },
    input: `${user.password}\n`,
    stdio: 'pipe',
  });
  const mit = await workers.start('mit_kerberos.py', { target: `HTTP@${host}`, client, ccache }, env);
  const ours = await workers.start('kerberos.js', { properties, name: user.name });
  for (const { work, batch, turns, target } of ACCEPTS) {
    // Both sides get the same tokens, since the KDC takes far longer to issue a ticket than they to accept it.
    /** @type {Promise<string[]>[]} */
    const batches = [];
    const sides = [ours, mit].map((side) => {
      let round = 0;
      return async () => {
        batches[round] ??= mit.call('tokens', batch);
        return rateOf(side, { tokens: await batches[round++] });
      };
    });
    const rates = await alternate(sides, turns);
    yield comparison(`Kerberos accepts, PAC included: ${work}`, "MIT's acceptor", rates, target);
  }
}

import { DC1, DOMAIN, USERS } from '../../lab/accounts.js';
import { startApache } from '../lib/apache.js';
import { allowUnsignedBinds, newComputer } from '../lib/domain.js';
import { alternate, rateOf } from '../lib/rate.js';
import { comparison } from '../lib/report.js';
import { startSambaClients } from './controller.js';

/** @typedef {import('../lib/worker.js').Workers} Workers */

const user = USERS.alice;
const domain = DOMAIN.netbiosName;
const expressNtlm = { domain, domaincontroller: `ldap://${DC1.host}` };

/**
 * An app, and the process that loads it.
 * @param {Workers} workers
 * @param {import('../workers/app.js').AppOptions} appOptions
 * @param {Partial<Parameters<typeof import('../workers/browsers.js').open>[0]>} loadOptions
 */
export async function startSite(workers, appOptions, loadOptions) {
  const app = await workers.start('app.js', appOptions);
  /** @type {{ port: number }} */
  const { port } = await app.call('address');
  return { app, load: await workers.start('browsers.js', { port, user, domain, ...loadOptions }) };
}

/** @param {Workers} workers */
export async function* logons(workers) {
  allowUnsignedBinds();
  const ours = await startSite(workers, { properties: newComputer().properties }, { work: 'logons' });
  const theirs = await startSite(workers, { expressNtlm }, { work: 'logons' });
  const validations = await startSambaClients(workers);
  const round = { seconds: 1.5, atOnce: 8 };
  // V8 takes some thousands of logons to compile the path.
  await rateOf(ours.load, { count: 5000, atOnce: 8 });
  const [whole, ceiling, peer] = await alternate(
    [() => rateOf(ours.load, round), () => validations(round), () => rateOf(theirs.load, round)],
    { warmUps: 4 },
  );
  const work = 'Whole NTLM logons over HTTP, 8 at a time';
  yield comparison(work, "bare validations by Samba's client", [whole, ceiling], 0.8);
  yield comparison(work, 'express-ntlm', [whole, peer]);
}

/** @param {Workers} workers */
export async function* client(workers) {
  allowUnsignedBinds();
  const apache = workers.add(await startApache(user));
  // axios-ntlm cannot log on to Apache: it offers the OEM character set alone.
  const app = await workers.start('app.js', { expressNtlm });
  /** @type {{ port: number }} */
  const { port } = await app.call('address');
  const contests = [
    { peer: 'httpntlm', server: 'Apache', page: apache.page, target: 3 },
    {
      peer: 'axios-ntlm',
      server: 'express-ntlm',
      page: { url: `http://127.0.0.1:${port}/`, text: user.name },
      target: 1,
    },
  ];
  for (const { peer, server, page, target } of contests) {
    const options = { page, user: { username: user.name, password: user.password, domain } };
    const clients = await Promise.all(
      ['secprov', peer].map((name) => workers.start('clients.js', { ...options, name })),
    );
    const rates = await alternate(
      clients.map((side) => () => rateOf(side, { count: 1000 })),
      { warmUps: 3 },
    );
    yield comparison(`1,000 requests in turn to ${server}`, peer, rates, target);
  }
}

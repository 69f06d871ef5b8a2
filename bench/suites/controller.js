// The comparisons that speak to the controller without HTTP.
import { DC1, DOMAIN, USERS } from '../../lab/accounts.js';
import { inLab, newComputer } from '../lib/domain.js';
import { ntlmResponses } from '../lib/ntlm-responses.js';
import { alternate, rateOf } from '../lib/rate.js';
import { comparison } from '../lib/report.js';

/** @typedef {import('../lib/worker.js').Workers} Workers */

const user = USERS.alice;

/**
 * Bare NETLOGON validations by Samba's own client. Gives a function that runs a round, and gives its rate.
 * @param {Workers} workers
 */
export async function startSambaClients(workers) {
  const computer = newComputer();
  const options = {
    controller: DC1.host,
    domain: DOMAIN.netbiosName,
    computer,
    responses: ntlmResponses(user, computer),
  };
  // A call of Samba's client blocks its process, so each connection has one.
  /** @type {import('../lib/worker.js').Worker[]} */
  const peers = [];
  while (peers.length < 8) peers.push(await workers.start('samba_netlogon.py', options));
  return async (/** @type {{ seconds: number, atOnce: number }} */ { seconds, atOnce }) => {
    const rates = await Promise.all(peers.slice(0, atOnce).map((peer) => rateOf(peer, { seconds })));
    return rates.reduce((sum, rate) => sum + rate);
  };
}

/** @param {Workers} workers */
export async function* netlogon(workers) {
  const computer = newComputer();
  const ours = await workers.start('logons.js', {
    properties: computer.properties,
    user,
    responses: ntlmResponses(user, computer),
  });
  const theirs = await startSambaClients(workers);
  await rateOf(ours, { count: 5000, atOnce: 8 });
  for (const atOnce of [1, 8]) {
    const load = { seconds: 1, atOnce };
    const rates = await alternate([() => rateOf(ours, load), () => theirs(load)]);
    yield comparison(`NETLOGON validations, ${atOnce} at a time`, "Samba's client", rates, 0.9);
  }
}

/** @param {Workers} workers */
export async function* ldap(workers) {
  const caPath = inLab('ca/ca.pem');
  const properties = {
    'provider.classname': 'ldap',
    bindstr: `ldaps://${DC1.host}/${DOMAIN.dn}`,
    'ldap.tls.ca.path': caPath,
    'service.acctname': USERS.bob.dn,
    'service.password': USERS.bob.password,
  };
  const sides = [
    await workers.start('logons.js', { properties, user }),
    await workers.start('ldap-binds.js', { caPath, user, connections: 8 }),
    await workers.start('ldap-authentication.js', { caPath, user }),
  ];
  const [ours, ceiling, peer] = await alternate(
    sides.map((side) => () => rateOf(side, { seconds: 1.5, atOnce: 8 })),
    { warmUps: 2 },
  );
  const work = 'LDAP password logons over TLS, 8 at a time';
  yield comparison(work, 'bare binds on open connections', [ours, ceiling], 0.8);
  yield comparison(work, 'ldap-authentication', [ours, peer]);
}

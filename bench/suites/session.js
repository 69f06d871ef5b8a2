// What a request costs once its user has logged on.
import { DOMAIN, USERS } from '../../lab/accounts.js';
import { newKerberosComputer, newUser } from '../lib/domain.js';
import { alternate, median, rateOf } from '../lib/rate.js';
import { comparison, figure } from '../lib/report.js';

/**
 * @typedef {import('../lib/worker.js').Workers} Workers
 * @typedef {{ app: import('../lib/worker.js').Worker, load: import('../lib/worker.js').Worker }} Site
 */

const SESSIONS = Number(process.env.SECPROV_BENCH_SESSIONS ?? 10_000);
const ROUND = Math.min(SESSIONS, 2000);
const MAX_RECORD_BYTES = 2500;

/**
 * An app with live sessions. Each began with a Kerberos logon of its own, from one ticket that the controller
 * issued: for NTLM it would have to list 1,000 groups each time, which takes it half an hour in all.
 * @param {Workers} workers
 * @param {{ name: string, password: string }} user
 * @returns {Promise<Site>}
 */
async function startSite(workers, user, { secprov = true } = {}) {
  const service = secprov ? newService() : undefined;
  const app = await workers.start('app.js', {
    sessions: true,
    properties: service?.properties,
    name: user.name,
  });
  /** @type {{ port: number }} */
  const { port } = await app.call('address');
  const kerberos = service && { host: service.host, realm: DOMAIN.realm };
  return { app, load: await workers.start('visitors.js', { port, user, kerberos, sessions: SESSIONS }) };
}

function newService() {
  const { host, properties } = newKerberosComputer();
  return { host, properties: { ...properties, 'provider.classname': 'spnego' } };
}

/** One round: requests a second, and the server's CPU time for each. @param {Site} site */
async function round({ app, load }) {
  /** @type {() => Promise<{ cpuMs: number }>} */
  const usage = () => app.call('usage');
  const before = await usage();
  const rate = await rateOf(load, { count: ROUND, atOnce: 8 });
  return { rate, cpuMs: ((await usage()).cpuMs - before.cpuMs) / ROUND };
}

/**
 * @param {string} work
 * @param {string} peer
 * @param {(Awaited<ReturnType<typeof round>>[] | undefined)[]} sides
 * @param {number} target
 */
function compare(work, peer, sides, target) {
  const rates = sides.map((side) => side?.map(({ rate }) => rate));
  const { text, holds } = comparison(work, peer, rates, target);
  const cpu = sides.map((side = []) => `${figure(median(side.map(({ cpuMs }) => cpuMs)))} ms`);
  return {
    text: text.replace(/\n(?=.*$)/, `\n  the server's CPU time for each: ${cpu.join(', ')}\n`),
    holds,
  };
}

/** @param {Workers} workers */
export async function* session(workers) {
  // A ticket adds two to each: Domain Users, and one that tells how the user was identified.
  const [few, many] = [newUser(2), USERS.manyGroups];
  const sites = await Promise.all([
    startSite(workers, few, { secprov: false }),
    startSite(workers, few),
    startSite(workers, many),
  ]);
  const [bare, usual, large] = await alternate(
    sites.map((site) => () => round(site)),
    { rounds: 15, warmUps: Math.max(5, Math.ceil(SESSIONS / ROUND)) },
  );
  const work = `Requests on ${SESSIONS.toLocaleString('en-US')} live sessions, 8 at a time`;
  yield compare(work, 'express-session alone', [usual, bare], 0.85);
  yield compare('The same for a user in 1,000 groups', 'a user in 4', [large, usual], 0.9);

  /** @type {(site: Site) => Promise<{ bytes: number, groups: number }>} */
  const recordAt = ({ load }) => load.call('record');
  const records = [await recordAt(sites[1]), await recordAt(sites[2])];
  const sizes = records.map(({ bytes, groups }) => `${figure(bytes)} bytes with ${figure(groups)} groups`);
  yield {
    text: `The record in a session, as JSON\n  ${sizes.join(', ')}\n  target under ${figure(MAX_RECORD_BYTES)}`,
    holds: records.every(({ bytes }) => bytes < MAX_RECORD_BYTES),
  };
}

import { randomBytes } from 'node:crypto';
import { Agent } from 'node:http';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { labUser } from '../lab/accounts.js';
import { ldbModify, USERS } from '../lab/index.js';
import { userRecord } from '../lab/ldif.js';
import { startCluster } from './cluster-setup.js';
import { challenge, send } from './support/client.js';
import { curlNtlm } from './support/curl.js';
import { inDomain } from './support/domain.js';

const SESSION_REQUESTS = 8;
const SLOW = { timeout: 180_000 };
const prefix = `u${randomBytes(4).toString('hex')}-`;
const users = Array.from({ length: 50 }, (_, index) => labUser(prefix + index, `Crowd-Passw0rd-${index}`));

beforeAll(() => ldbModify(users.map((user) => userRecord(user)).join('\n')), SLOW.timeout);

/**
 * All users at once, over shared connections. A round is ten requests: the two legs of a new logon with
 * no cookie, then eight with its cookie alone. `afterLogon` is told how many logons have ended.
 */
async function crowd(url, rounds, afterLogon = () => {}) {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const logons = [];
  const visits = [];
  async function ask(user, credentials, began = performance.now()) {
    const response = await send(url, { ...credentials, agent }).catch((error) => ({ status: error.code }));
    const { status, cookie, headers } = response;
    const identities = { expected: inDomain(user).name, identity: response.user?.identity };
    return { ...identities, status, cookie, began, process: Number(headers?.['x-process']) };
  }
  async function browse(user) {
    for (let round = 0; round < rounds; round++) {
      const began = performance.now();
      const { response, token } = await challenge(url, inDomain(user), { agent });
      const logon = await ask(user, { token }, began);
      afterLogon(logons.push({ ...logon, challenger: Number(response.headers['x-process']) }));
      for (let count = 0; logon.status === 200 && count < SESSION_REQUESTS; count++)
        visits.push(await ask(user, { cookie: logon.cookie }));
    }
  }
  await Promise.all(users.map(browse));
  return { logons, visits };
}

const failed = (outcomes) => outcomes.filter(({ status }) => status !== 200);
const wrong = (outcomes) => outcomes.filter((each) => each.status === 200 && each.identity !== each.expected);
const servers = (outcomes) => new Set(outcomes.map((each) => each.process));

test('50 users at once, 5,000 requests: no wrong identity and no failed logon', SLOW, async () => {
  const { url, processes, log } = await startCluster();
  const { logons, visits } = await crowd(url, 10);
  expect(wrong([...logons, ...visits])).toEqual([]);
  expect(failed([...logons, ...visits]), log()).toEqual([]);
  expect([logons.length, visits.length]).toEqual([500, 4000]);
  expect(servers(logons)).toEqual(new Set(processes.map(({ pid }) => pid)));
  expect(logons.filter((each) => each.challenger !== each.process).length).toBeGreaterThan(100);
  // nginx's connections have all carried logons by now.
  for (const _ of processes) expect((await send(url)).status).toBe(401);
  expect((await curlNtlm(inDomain(USERS.alice), url)).json().identity).toBe('CORP\\alice');
});

test('with one process killed midway, no identity is wrong and logons go on', SLOW, async () => {
  const { url, processes, log } = await startCluster();
  const [victim, ...others] = processes;
  let killed;
  const { logons, visits } = await crowd(url, 10, (count) => {
    if (count === 250) killed = victim.stop('SIGKILL').then(() => performance.now());
  });
  const killedAt = await killed;
  const later = (outcomes) => outcomes.filter(({ began }) => began > killedAt);
  expect(wrong([...logons, ...visits])).toEqual([]);
  expect(servers(logons)).toContain(victim.pid);
  expect(failed(later([...logons, ...visits])), log()).toEqual([]);
  expect(servers(later(logons))).toEqual(new Set(others.map(({ pid }) => pid)));
  // Of what was in flight, a response may be cut short, and a last leg that nginx repeats is a replay.
  expect(failed(visits).filter(({ status }) => status !== 'ECONNRESET')).toEqual([]);
  expect(failed(logons).filter(({ status }) => status !== 'ECONNRESET' && status !== 401)).toEqual([]);
});

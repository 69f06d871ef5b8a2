import { PasswordCredential } from 'secprov';
import { createFetch } from 'secprov/client';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startApache } from '../lab/apache.js';
import {
  createForestComputer,
  FOREST,
  FOREST_DC,
  FOREST_GROUPS,
  FOREST_USERS,
  readForestSid,
} from '../lab/forest.js';
import { addRecord, DOMAIN, ldbModify, removeServer, startServer, USERS } from '../lab/index.js';
import { createKerberosComputer, createKerberosUser, exportKeytab, kinit } from '../lab/kerberos.js';
import { startSquid } from '../lab/squid.js';
import { failure } from '../packages/core/test/failure.js';
import { byBasic, byNtlm, listen, OUTAGES, serveForTest, TIMEOUT_MS, takeDown } from './failover-setup.js';
import { firstToken, logOn, propertiesOf, provider } from './kerberos-setup.js';
import { send } from './support/client.js';
import { curlNtlm } from './support/curl.js';
import { inDomain } from './support/domain.js';

const inForest = (user) => ({ ...user, name: `${FOREST.netbiosName}\\${user.name}` });
const [foreignAlice, olga] = [inForest(FOREST_USERS.alice), inForest(FOREST_USERS.olga)];
const homeAlice = inDomain(USERS.alice);
const PATIENT = { timeout: 60_000, interval: 250 };
const groupUrl = (url, name) => `${url}/group/${encodeURIComponent(name)}`;

let computer;
let properties;
beforeAll(async () => {
  await startServer('trust');
  computer = await createKerberosComputer();
  properties = { ...propertiesOf(computer), 'authority.timeout': TIMEOUT_MS };
}, 240_000);
afterAll(() => removeServer('trust'), 240_000);

const ticketOf = async (user) => firstToken(await kinit(user), computer);
const byKerberos = async (url, user) => send(url, { scheme: 'Negotiate', token: await ticketOf(user) });
const serveAll = (more) => serveForTest({ ...properties, 'http.schemes': 'Negotiate, NTLM, Basic', ...more });

test('NTLM, Kerberos and Basic give the same user of the trusted forest', async () => {
  const { url } = await serveAll();
  const testers = await readForestSid(FOREST_GROUPS.testers);
  const users = [
    (await curlNtlm(foreignAlice, url)).json(),
    (await byKerberos(url, FOREST_USERS.alice)).user,
    (await byBasic(url, foreignAlice)).user,
    (await byBasic(url, { ...foreignAlice, name: foreignAlice.upn })).user,
  ];
  for (const user of users) {
    expect(user).toMatchObject({
      name: 'alice',
      domain: 'ELSEWHERE',
      sid: await readForestSid(FOREST_USERS.alice),
      membership: 'named',
      groupNames: { [testers]: 'ELSEWHERE\\Testers' },
    });
  }
  expect((await byBasic(url, { ...foreignAlice, password: homeAlice.password })).status).toBe(401);
});

test("rules tell the trusted forest's group from the home group of the same name", async () => {
  const { url } = await serveAll();
  const statuses = async (group) => [
    (await byNtlm(groupUrl(url, group), foreignAlice)).status,
    (await byKerberos(groupUrl(url, group), FOREST_USERS.alice)).status,
    (await byBasic(groupUrl(url, group), olga)).status,
    (await byNtlm(groupUrl(url, group), homeAlice)).status,
  ];
  for (const group of [
    'ELSEWHERE\\Testers',
    'Testers@other.test',
    await readForestSid(FOREST_GROUPS.testers),
  ]) {
    expect(await statuses(group)).toEqual([200, 200, 403, 403]);
  }
  expect(await statuses('Testers')).toEqual([403, 403, 403, 200]);
  const denying = await serveAll({ 'groups.denied': 'ELSEWHERE\\Testers' });
  expect((await byNtlm(denying.url, foreignAlice)).status).toBe(403);
  expect((await byNtlm(denying.url, olga)).status).toBe(200);
});

test('a domain-local group at home takes in a user of the trusted forest', async () => {
  await ldbModify(
    addRecord(`CN=Visitors,CN=Users,${DOMAIN.dn}`, {
      objectClass: 'group',
      sAMAccountName: 'Visitors',
      groupType: '-2147483644',
      member: `<SID=${await readForestSid(FOREST_USERS.olga)}>`,
    }),
  );
  const { url } = await serveAll({ 'groups.allowed': 'Visitors' });
  expect((await byNtlm(url, olga)).status).toBe(200);
  expect((await byKerberos(url, FOREST_USERS.olga)).status).toBe(200);
  expect((await byNtlm(url, foreignAlice)).status).toBe(403);
});

test('a name that the trusted forest lacks is blamed, and the controller stays in use', async () => {
  const failovers = listen('secprov:failover');
  const { url, log } = await serveAll({ 'groups.allowed': 'CORP\\Testers, ELSEWHERE\\Nope' });
  expect((await byNtlm(url, homeAlice)).status).toBe(403);
  expect(log.at(-1).reason).toMatch(/ELSEWHERE\\Nope in a rule cannot be resolved: There is no group/);
  expect(failovers).toEqual([]);
});

describe('the fetch, by Kerberos', () => {
  async function userAtApache(credentials, spn, keytab) {
    const [apache, squid] = await Promise.all([startApache([], { keytab }), startSquid(keytab)]);
    const proxy = { url: squid.url, credentials, targetName: spn };
    const fetch = createFetch(credentials, {
      mechanisms: ['kerberos'],
      targetName: spn,
      proxy,
      tls: { ca: apache.ca },
    });
    onTestFinished(async () => {
      await fetch.close();
      await Promise.all([apache.stop(), squid.stop()]);
    });
    return (await (await fetch(`${apache.https}/kerberos`)).json()).user;
  }

  const { name, upn, password } = FOREST_USERS.olga;
  test.each([
    ['a password', async () => ({ username: upn, password })],
    ['a password and a NetBIOS name', async () => ({ username: olga.name, password })],
    ['a keytab', async () => ({ username: upn, keytab: await exportKeytab(name, FOREST_DC.name) })],
    ["kinit's cache", async () => ({ ccache: (await kinit(FOREST_USERS.olga)).KRB5CCNAME })],
  ])('takes a user of the trusted forest with %s through Squid to Apache', async (_what, make) => {
    const { spn } = computer;
    expect(await userAtApache(await make(), spn, await exportKeytab(spn))).toBe('olga@OTHER.TEST');
  });

  test('takes a home user to servers of the trusted forest', async () => {
    const { dn, host } = await createForestComputer();
    const spn = `HTTP/${host}`;
    await ldbModify(
      `dn: ${dn}\nchangetype: modify\nreplace: servicePrincipalName\nservicePrincipalName: ${spn}\n-\n` +
        'replace: msDS-SupportedEncryptionTypes\nmsDS-SupportedEncryptionTypes: 24\n',
      FOREST_DC.name,
    );
    const credentials = { username: 'alice@corp.test', password: homeAlice.password };
    const keytab = await exportKeytab(spn, FOREST_DC.name);
    expect(await userAtApache(credentials, spn, keytab)).toBe('alice@CORP.TEST');
  });
});

test.each([FOREST_USERS.alice.upn, foreignAlice.name])('Kerberos checks the password of %s', async (name) => {
  const service = await createKerberosUser();
  // A user account has no secure channel, so only the KDCs can say.
  const parent = provider({
    ...propertiesOf({ ...service, principal: `${service.name}@${DOMAIN.dnsName}` }),
    'domain.netbios.name': 'CORP',
  });
  const logOnWith = ({ password }) => parent.fork().authenticate(new PasswordCredential(name, password));
  expect(await logOnWith(foreignAlice)).toMatchObject({
    name: 'alice',
    domain: 'ELSEWHERE',
    sid: await readForestSid(FOREST_USERS.alice),
  });
  await expect(logOnWith(homeAlice)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
});

describe.each(OUTAGES.toReversed())('with the trusted forest $outage', (outage) => {
  test('home users and groups are unaffected, and sessions get the foreign names once it is back', async () => {
    const [forSession, forProvider] = [
      await ticketOf(FOREST_USERS.alice),
      await ticketOf(FOREST_USERS.alice),
    ];
    const failovers = listen('secprov:failover');
    await takeDown(outage, 'otherdc');
    const { url } = await serveAll({ 'groups.allowed': 'CORP\\Testers, ELSEWHERE\\Testers' });
    const open = await serveAll();
    const parent = provider({ ...properties, 'log.level': 0 });
    const { cookie, user } = await send(open.url, { scheme: 'Negotiate', token: forSession });
    expect(user).toMatchObject({ domain: 'ELSEWHERE', membership: 'unnamed' });
    const context = await logOn(parent, forProvider);
    const account = await context.getAccount();
    expect(account.isMemberOf('Testers')).toBe(false);
    expect(() => account.isMemberOf('ELSEWHERE\\Testers')).toThrow(failure('AUTHORITY_UNAVAILABLE'));

    const byPassword = ({ name, password }) =>
      parent.fork().authenticate(new PasswordCredential(name, password));
    const stuck = Array.from({ length: 12 }, () => byPassword(olga).catch(({ code }) => code));
    const home = await byPassword(homeAlice);
    expect([home.isMemberOf('Testers'), home.isMemberOf('Domain Admins')]).toEqual([true, false]);
    expect(new Set(await Promise.all(stuck))).toEqual(new Set(['STATUS_AUTHORITY_UNAVAILABLE']));
    expect((await byNtlm(url, homeAlice)).status).toBe(200);
    expect((await send(groupUrl(open.url, 'ELSEWHERE\\Testers'), { cookie })).status).toBe(503);
    expect(failovers).toEqual([]);

    await outage.end('otherdc');
    await vi.waitFor(async () => {
      expect((await context.getAccount()).isMemberOf('ELSEWHERE\\Testers')).toBe(true);
      const resumed = await send(open.url, { cookie });
      expect(Object.values(resumed.user.groupNames)).toContain('ELSEWHERE\\Testers');
    }, PATIENT);
    expect(failovers).toEqual([]);
  }, 120_000);
});

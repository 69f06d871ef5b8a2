// A trusted domain that does not answer, behind a fake controller. trusts.outage.lab.test.ts has a real one.
import { Account, Log } from '@secprov/core';
import { GroupRules } from '@secprov/http-middleware';
import { NtlmSecurityProvider, PasswordCredential, SpnegoSecurityProvider } from 'secprov';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../packages/core/test/failure.js';
import { PduFlag, PduType, startPdu } from '../packages/msrpc/src/rpc/pdu.js';
import { ALICE, fakeControllers } from '../packages/msrpc/test/fake-controller.js';
import { DOMAIN } from '../packages/msrpc/test/made-validation.js';

const FAR = { netbiosName: 'FAR', dnsName: 'far.test', sid: 'S-1-5-21-4-5-6' };
const OLGA = { name: 'olga', password: 'Olga-Passw0rd', rid: 1100, groups: [1300], domain: FAR };
const HOME_GROUPS = { [`${DOMAIN.sid}-513`]: 'MADE\\Domain Users', [`${DOMAIN.sid}-1200`]: 'MADE\\Staff' };
const GROUPS = { ...HOME_GROUPS, [`${FAR.sid}-513`]: 'FAR\\Domain Users', [`${FAR.sid}-1300`]: 'FAR\\Spies' };
const OUTAGE = failure('AUTHORITY_UNAVAILABLE');
const PATIENT = { timeout: 15_000 };

const never = () => new Promise(() => {});
const hangForFar = (asked) => (asked.some((each) => /^(FAR\\|S-1-5-21-4-)/.test(each)) ? never() : undefined);

async function member(options, settings = {}) {
  const shared = { users: [ALICE, OLGA], domains: [DOMAIN, FAR], groups: GROUPS };
  const { controllers, properties } = await fakeControllers({ ...shared, ...options }, shared);
  const logger = { error() {}, warn: vi.fn(), info() {}, debug() {} };
  const provider = new NtlmSecurityProvider({ ...properties, ...settings }, { logger });
  onTestFinished(() => provider.close());
  const [controller, spare] = controllers;
  return {
    provider,
    controller,
    logOn: (name, { password }, context = provider.fork()) =>
      context.authenticate(new PasswordCredential(name, password)),
    expectInUse() {
      expect(logger.warn.mock.calls.map(([, message]) => message)).not.toContain(
        'Domain controller set aside',
      );
      expect(spare.calls).not.toContain('logon');
    },
  };
}

test('look-ups that hang hold up no logon, and are not repeated for each', async () => {
  const settings = { 'authority.timeout': 600_000, 'netlogon.maxConnections': 1 };
  const { controller, logOn, expectInUse } = await member({ beforeLookup: never }, settings);
  for (let count = 0; count < 30; count++) {
    const account = await logOn('MADE\\alice', ALICE);
    expect(account.isMemberOf(`${DOMAIN.sid}-1200`)).toBe(true);
    expect(() => account.isMemberOf('Staff')).toThrow(OUTAGE);
  }
  expect(controller.calls.filter((name) => name === 'lookupSids')).toHaveLength(1);
  expectInUse();
}, 15_000);

test('a look-up that times out leaves the controller and its secure channel in use', async () => {
  const { provider, controller, logOn, expectInUse } = await member(
    { beforeLookup: hangForFar },
    { 'authority.timeout': 1500 },
  );
  await logOn('MADE\\alice', ALICE);
  await expect(provider.getAccount('FAR\\olga')).rejects.toThrow(/works, but did not answer a look-up/);
  expect((await logOn('MADE\\alice', ALICE)).isMemberOf('Staff')).toBe(true);
  expect(controller.calls.filter((name) => name === 'authenticate')).toHaveLength(1);
  expectInUse();
}, 15_000);

test.each(['FAR\\olga', 'olga@far.test', 'CHILD\\olga', 'MADE\\olga@far.test'])(
  'logons as %s that hang take no turn from home users',
  async (name) => {
    let hanging = 0;
    const verdict = (usual, { user }) => (user.startsWith('olga') && ++hanging ? never() : usual);
    const settings = { 'authority.timeout': 600_000, 'netlogon.maxConnections': 2 };
    const { logOn } = await member({ verdict }, settings);
    for (let count = 0; count < 10; count++) logOn(name, OLGA).catch(() => {});
    await vi.waitFor(() => expect(hanging).toBe(2), PATIENT);
    for (const home of ['alice', 'MADE\\alice']) expect((await logOn(home, ALICE)).name).toBe('alice');
    expect(hanging).toBe(2);
  },
);

test.each([
  ['hangs', { beforeLookup: hangForFar }],
  ['says "not mapped"', { groups: HOME_GROUPS }],
])(
  'where the controller %s for a trust, only its names are missing, until it is back',
  async (_, dead) => {
    const { provider, controller, logOn, expectInUse } = await member(dead, { 'authority.timeout': 1500 });
    const context = provider.fork();
    const olga = await logOn('FAR\\olga', OLGA, context);
    const imported = provider.fork();
    imported.importState(context.exportState({ keys: false }));
    for (const account of [olga, await imported.getAccount()]) {
      expect(account.isMemberOf('Staff')).toBe(false);
      expect(() => account.isMemberOf('FAR\\Spies')).toThrow(OUTAGE);
    }
    const alice = await logOn('MADE\\alice', ALICE);
    expect([alice.isMemberOf('Staff'), alice.isMemberOf('Testers')]).toEqual([true, false]);

    const rules = new GroupRules(provider, new Log(0));
    await rules.check(alice, { allowed: ['Staff', 'FAR\\Spies'] });
    await expect(rules.check(olga, { denied: ['FAR\\Spies'] })).rejects.toThrow(OUTAGE);
    await expect(provider.resolveGroup('FAR\\Spies')).rejects.toThrow(/The group FAR\\Spies could not be/);

    Object.assign(controller, { groups: GROUPS, beforeLookup() {} });
    for (const session of [context, imported]) {
      await vi.waitFor(
        async () => expect((await session.getAccount()).isMemberOf('FAR\\Spies')).toBe(true),
        PATIENT,
      );
    }
    await expect(provider.resolveGroup('FAR\\Nope')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    expectInUse();
  },
  30_000,
);

test('a fault, which nobody has signed, can mean a missing name but never a SID without one', async () => {
  let asked = [];
  const fault = (fragment) => {
    if (!asked.some((each) => /Nope|-7-8-9-/.test(each))) return fragment;
    const flags = PduFlag.first | PduFlag.last;
    const pdu = startPdu({
      type: PduType.fault,
      flags,
      length: 32,
      authLength: 0,
      callId: fragment.readUInt32LE(12),
    });
    return pdu.writeZeros(8).writeUint32LE(0x6d8).writeZeros(4).toBytes();
  };
  const { provider, expectInUse } = await member({
    beforeLookup(each) {
      asked = each;
    },
    changeFragment: { lookupNames: fault, lookupSids: fault },
  });
  await expect(provider.resolveGroup('FAR\\Nope')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  await expect(provider.resolveGroup('S-1-5-21-7-8-9-1000')).rejects.toThrow(OUTAGE);
  expectInUse();
});

test("a suffix that home users have logged on with is apart from an unlisted domain's logons", async () => {
  const mailed = { ...ALICE, name: 'alice@mail.test' };
  const verdict = (usual, { user }) =>
    user === 'olga' ? never() : { ...usual, user: { ...usual.user, name: 'alice' } };
  const settings = { 'authority.timeout': 600_000, 'netlogon.maxConnections': 1 };
  const { logOn, controller } = await member({ users: [mailed], verdict }, settings);
  await logOn(mailed.name, mailed);
  logOn('CHILD\\olga', OLGA).catch(() => {});
  await vi.waitFor(
    () => expect(controller.calls.filter((name) => name === 'logon')).toHaveLength(2),
    PATIENT,
  );
  expect((await logOn(mailed.name, mailed)).name).toBe('alice');
});

test('a rule by name, where Kerberos runs as a user account, blames the configuration', async () => {
  const provider = new SpnegoSecurityProvider({
    'service.acctname': 'svcweb@made.test',
    'service.password': 'Service-Passw0rd',
    'log.level': 0,
  });
  onTestFinished(() => provider.close());
  const staff = `${DOMAIN.sid}-1200`;
  const user = new Account({ name: 'alice', domain: 'MADE', groups: [staff], membership: 'unnamed' });
  const rules = new GroupRules(provider, new Log(0));
  for (const rule of [{ allowed: ['Staff'] }, { denied: ['MADE\\Staff'] }]) {
    await expect(rules.check(user, rule)).rejects.toMatchObject({
      code: 'STATUS_INVALID_CONFIGURATION',
      message: expect.stringMatching(/Staff in the rule as a SID.*bindstr/),
    });
  }
  await rules.check(user, { allowed: ['Staff', staff] });
});

const CHILD = 'S-1-5-21-7-8-9';
const CHILD_GROUPS = { [`${CHILD}-513`]: 'CHILD\\Domain Users', [`${CHILD}-1400`]: 'CHILD\\Banned' };

test.each(['CHILD\\Banned', `${CHILD}-1400`])(
  '%s, below the root of a trusted forest, is not taken for a misspelling while its domain is down',
  async (name) => {
    const { provider, controller } = await member({ groups: { ...GROUPS, ...CHILD_GROUPS } });
    expect(await provider.resolveGroup(name)).toBe(`${CHILD}-1400`);
    await expect(provider.resolveGroup('CHILD\\Nope')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    controller.groups = GROUPS;
    await expect(provider.resolveGroup(name)).rejects.toThrow(OUTAGE);
  },
);

test("a foreign user's group below the root of their forest is not denied to exist while its domain is down", async () => {
  const { logOn } = await member({ users: [{ ...OLGA, extraSids: [`${CHILD}-1400`] }] });
  const account = await logOn('FAR\\olga', OLGA);
  expect(account.groups).toContain(`${CHILD}-1400`);
  expect(() => account.isMemberOf('CHILD\\Banned')).toThrow(OUTAGE);
});

test('a name that a session left out, and the controller now lacks, is not denied to exist', async () => {
  const rids = Array.from({ length: 100 }, (_, index) => 2000 + index);
  const home = { ...HOME_GROUPS };
  for (const rid of rids) home[`${DOMAIN.sid}-${rid}`] = `MADE\\Project team ${rid}`;
  const { controllers, properties } = await fakeControllers({
    users: [{ ...ALICE, groups: rids, extraSids: [`${CHILD}-1400`] }],
    groups: { ...home, [`${CHILD}-1400`]: 'CHILD\\Banned' },
  });
  const [first, restarted] = [new NtlmSecurityProvider(properties), new NtlmSecurityProvider(properties)];
  onTestFinished(() => Promise.all([first.close(), restarted.close()]));
  const atLogon = await first.authenticate(new PasswordCredential('MADE\\alice', ALICE.password));
  expect(atLogon.isMemberOf('CHILD\\Banned')).toBe(true);
  controllers[0].groups = home;
  restarted.importState(first.exportState({ keys: false }));
  const account = await restarted.getAccount();
  expect(() => account.isMemberOf('CHILD\\Banned')).toThrow(OUTAGE);
}, 15_000);

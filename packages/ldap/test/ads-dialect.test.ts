// The lab's controller is its own global catalog, and its forest has one domain.
import { Account, Sid } from '@secprov/core';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { AdsDialect } from '../src/directory/ads-dialect.js';

const DOMAIN = 'S-1-5-21-1-2-3';
const USERS = `${DOMAIN}-513`;
const encode = (text) => Buffer.from(Sid.tryParse(text)?.toBytes() ?? text);
const entry = (attributes) => ({
  dn: 'cn=x',
  attributes: new Map(
    Object.entries(attributes).map(([name, values]) => [
      name.toLowerCase(),
      { name, values: [values].flat().map(encode) },
    ]),
  ),
});

async function groupsOf(user) {
  const all = {
    defaultNamingContext: 'dc=x',
    configurationNamingContext: 'cn=c',
    objectSid: DOMAIN,
    ...user,
  };
  const entries = {
    read: async (_dn, wanted) => entry(Object.fromEntries(wanted.map((name) => [name, all[name] ?? []]))),
    find: async () => [entry({ nETBIOSName: 'CORP' })],
    findAny: async () => [entry({ objectSid: USERS, sAMAccountName: 'Domain Users' })],
  };
  return (await AdsDialect.discover(entries, undefined)).groupsOf({ entry: entry({}) });
}

test.each([
  ['S-1-5-21-7-8-9-1100', 'unnamed'],
  ['S-1-5-32-545', 'named'],
  ['S-1-5-21-0-0-0-497', 'named'],
])('with the group %s, membership is %s', async (sid, membership) => {
  expect((await groupsOf({ tokenGroups: [USERS, sid] })).membership).toBe(membership);
});

test('a missing global catalog is an outage, and a missing right is not', async () => {
  await expect(groupsOf({ tokenGroupsNoGCAcceptable: USERS })).rejects.toThrow(
    failure('AUTHORITY_UNAVAILABLE'),
  );
  await expect(groupsOf({})).rejects.toThrow(failure('INVALID_CONFIGURATION'));
});

test('a SID of another forest resolves only if an account has it as SID history', async () => {
  const resolve = async (heirs) => {
    const entries = {
      read: async () =>
        entry({ defaultNamingContext: 'dc=x', configurationNamingContext: 'cn=c', objectSid: DOMAIN }),
      find: async (base) => (base === 'dc=x' ? heirs : [entry({ nETBIOSName: 'CORP' })]),
    };
    return (await AdsDialect.discover(entries, undefined)).resolveGroup('S-1-5-21-7-8-9-1100');
  };
  await expect(resolve([])).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  expect(await resolve([entry({})])).toBe('S-1-5-21-7-8-9-1100');
});

test("a foreign SID leaves the answers about this domain's groups as they are", async () => {
  const groups = await groupsOf({ tokenGroups: [USERS, 'S-1-5-21-7-8-9-1100'] });
  const account = new Account({ name: 'x', domain: 'CORP', sid: `${DOMAIN}-1000`, ...groups });
  expect(['Domain Users', 'Testers', 'CORP\\Testers'].map((name) => account.isMemberOf(name))).toEqual([
    true,
    false,
    false,
  ]);
  expect(() => account.isMemberOf('CHILD\\Testers')).toThrow(failure('AUTHORITY_UNAVAILABLE'));
});

test("on a global catalog's port, which shows no crossRef, the names are still found ([MS-ADTS] 3.1.1.1.8)", async () => {
  const root = {
    defaultNamingContext: 'DC=corp,DC=test',
    configurationNamingContext: 'cn=c',
    objectSid: DOMAIN,
  };
  const discover = (more, given) =>
    AdsDialect.discover(
      { read: async () => entry({ ...root, ...more }), find: async () => [] },
      undefined,
      given,
    );
  const computed = await discover({ 'msDS-PrincipalName': 'SHORT\\Domain Users' });
  expect(computed.domain).toMatchObject({ netbiosName: 'SHORT', dnsName: 'corp.test', sid: DOMAIN });
  expect((await discover({}, 'GIVEN')).domain.netbiosName).toBe('GIVEN');
  await expect(discover({ 'msDS-PrincipalName': USERS })).rejects.toMatchObject({
    reasonCode: 'GLOBAL_CATALOG',
    message: expect.stringContaining('domain.netbios.name'),
  });
});

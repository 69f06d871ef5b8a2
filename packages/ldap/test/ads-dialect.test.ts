// The lab's controller is its own global catalog, and its forest has one domain.
import { Sid } from '@secprov/core';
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

import { Account, Log, SecurityProviderError } from '@secprov/core';
import { expect, test, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { GroupRules } from '../src/policy/group-rules.js';

const DOMAIN = 'S-1-5-21-1-2-3';
const bob = (init) => new Account({ name: 'bob', domain: 'CORP', ...init });
const inDomain = bob({ sid: `${DOMAIN}-1000`, groups: [`${DOMAIN}-513`] });
const inApp = bob({ groups: ['Staff'] });
const failing = (code) => ({ resolveGroup: () => Promise.reject(new SecurityProviderError(code, 'No')) });
const check = (provider, user, rule) => new GroupRules(provider, new Log(0)).check(user, rule);

test.each(['S-1-1-0', 's-1-5-11', 'NT AUTHORITY\\Network', 'Everyone', 'authenticated users'])(
  'every user is in %s',
  async (name) => {
    const provider = failing('STATUS_ACCOUNT_NOT_FOUND');
    for (const user of [inDomain, inApp, bob({ membership: 'unknown' })]) {
      await expect(check(provider, user, { allowed: [name] })).resolves.toBeUndefined();
      await expect(check(provider, user, { denied: [name] })).rejects.toThrow(/denied group/);
    }
    expect(inDomain.isMemberOf(name)).toBe(true);
  },
);

test("an application's own group named Everyone admits its members alone", async () => {
  for (const provider of [{}, { resolveGroup: async (name) => name }]) {
    await expect(check(provider, inApp, { allowed: ['Everyone'] })).rejects.toThrow(/none of/);
  }
});

test.each([
  ['BUILTIN\\Administrators', inDomain],
  ['S-1-5-32-546', inDomain],
  ['S-1-5-21-1-2-x', inDomain],
  [`${DOMAIN}-1000`, inDomain],
  ['cn=Banned,dc=corp', inDomain],
  ['Banned', inDomain],
  ['cn=Banned,dc=corp', inApp],
  [`${DOMAIN}-513`, inApp],
  ['CORP\\bob', inApp],
  ['Everyone', inApp],
])('without resolveGroup, a denial of %s is not lost (%#)', async (name, user) => {
  await expect(check({}, user, { denied: [name] })).rejects.toThrow(failure('ACCESS_DENIED'));
});

test('a resolveGroup that repeats what it is given loses no denial', async () => {
  for (const name of ['BUILTIN\\Guests', 'cn=Banned,dc=corp', 'Banned']) {
    const rule = { denied: [name] };
    await expect(check({ resolveGroup: async () => name }, inDomain, rule)).rejects.toThrow(/resolved/);
  }
});

test('a group that nobody can confirm is warned of', async () => {
  const log = { warn: vi.fn() };
  await new GroupRules({}, log).check(inApp, { denied: ['Baned'] });
  expect(log.warn).toHaveBeenCalledWith({ group: 'Baned' }, expect.any(String));
});

test('unknown membership satisfies no denial', async () => {
  for (const provider of [
    {},
    { resolveGroup: async () => 'cn=x' },
    failing('STATUS_AUTHORITY_UNAVAILABLE'),
  ]) {
    await expect(
      check(provider, bob({ membership: 'unknown' }), { denied: [`${DOMAIN}-9`] }),
    ).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE'));
  }
});

test("in an outage, a domain's SID is taken as written", async () => {
  const down = failing('STATUS_AUTHORITY_UNAVAILABLE');
  await expect(check(down, inDomain, { denied: [`${DOMAIN}-9`] })).resolves.toBeUndefined();
  await expect(check(down, inDomain, { denied: [`${DOMAIN}-513`] })).rejects.toThrow(/denied group/);
});

test("isMemberOf answers for a machine's group only if the authority lists them", () => {
  expect(() => inDomain.isMemberOf('BUILTIN\\Administrators')).toThrow(failure('UNSUPPORTED'));
  const listed = bob({ groups: ['S-1-5-32-545'] });
  expect([listed.isMemberOf('S-1-5-32-545'), listed.isMemberOf('S-1-5-32-544')]).toEqual([true, false]);
});

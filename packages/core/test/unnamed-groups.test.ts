import { expect, it } from 'vitest';
import { Account } from '../src/index.js';
import { failure } from './failure.js';

const [CORP, FAR, THIRD] = ['S-1-5-21-1-2-3', 'S-1-5-21-4-5-6', 'S-1-5-21-7-8-9'];
const homeDomain = { netbiosName: 'CORP', dnsName: 'corp.test' };
const home = { domain: 'CORP', dnsDomain: 'corp.test', sid: `${CORP}-1100` };
const far = { domain: 'FAR', dnsDomain: 'far.test', sid: `${FAR}-1100` };
const groupNames = { [`${CORP}-1200`]: 'CORP\\Staff' };
const user = (who, unnamed, names = groupNames) =>
  new Account({
    name: 'ann',
    ...who,
    homeDomain,
    groups: [...Object.keys(names), ...unnamed],
    groupNames: names,
    membership: 'unnamed',
  });

it.each([
  ['a home user with a foreign SID', user(home, [`${FAR}-513`, 'S-1-18-1'])],
  ['a foreign user with a home group', user(far, [`${FAR}-513`, `${THIRD}-513`])],
  ['a foreign user with no home group', user(far, [`${FAR}-513`], {})],
])('answers about home groups for %s, and not about the unnamed domain', (_, account) => {
  for (const name of ['Testers', 'corp\\Testers', 'Testers@corp.test']) {
    expect(account.isMemberOf(name)).toBe(false);
  }
  for (const name of ['FAR\\Testers', 'Testers@far.test', 'far.test\\Testers']) {
    expect(() => account.isMemberOf(name)).toThrow(failure('AUTHORITY_UNAVAILABLE'));
  }
});

it.each([
  ['one home group has no name', user(home, [`${CORP}-513`]), 'Testers'],
  ["a foreign user's home group has no name", user(far, [`${CORP}-513`]), 'Testers'],
  ['nothing tells whose a SID is', user(far, [`${CORP}-513`], {}), 'Testers'],
  [
    "another SID of that domain is in a home group's history",
    user(home, [`${FAR}-1300`], { ...groupNames, [`${FAR}-1200`]: 'CORP\\Staff' }),
    'FAR\\Banned',
  ],
  ['a DN has no name', user(home, ['cn=x,dc=corp,dc=test']), 'Testers'],
  ['a BUILTIN group has no name', user(home, ['S-1-5-32-544']), 'BUILTIN\\Administrators'],
  [
    'a domain is asked for by a DNS name that the account does not know',
    user(home, [`${FAR}-513`], { [`${FAR}-1200`]: 'FAR\\Staff' }),
    'Testers@far.test',
  ],
])('does not say no where %s', (_, account, name) => {
  expect(() => account.isMemberOf(name)).toThrow(failure('AUTHORITY_UNAVAILABLE'));
});

import { Sid } from '@secprov/core';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { findUser } from '../src/directory/find-user.js';
import { UserFilter } from '../src/directory/user-filter.js';

const DOMAIN = { netbiosName: 'CORP', dnsName: 'corp.test', sid: 'S-1-5-21-1-2-3' };
const user = (name, rid) => ({
  dn: `cn=${name},dc=x`,
  attributes: new Map([
    ['samaccountname', { name: 'sAMAccountName', values: [Buffer.from(name)] }],
    ['objectsid', { name: 'objectSid', values: [Buffer.from(Sid.parse(`${DOMAIN.sid}-${rid}`).toBytes())] }],
  ]),
});

function find(text, filter, answer) {
  const settings = { 'ldap.disposition': 'ADS', 'ldap.user.filter': filter, 'ldap.user.attributes': [] };
  const hasUpnSuffix = async (suffix) => suffix === 'listed.example';
  const dialect = { base: 'dc=x', domainDn: 'dc=x', domain: DOMAIN, userAttributes: [], hasUpnSuffix };
  const entries = { find: async (_base, sent) => answer(String(sent)) };
  return findUser(text, entries, dialect, {
    isAds: true,
    settings,
    accountAttributes: [],
    userFilter: new UserFilter(settings),
  });
}

test("only a listed suffix goes with an account's name, and the user filter holds for it", async () => {
  const searches = [];
  const answer = (sent) =>
    sent.includes('(sAMAccountName=ida)') && searches.push(sent) ? [user('ida', 1000)] : [];
  await expect(find('ida@else.example', '(staff=TRUE)', answer)).rejects.toThrow(
    failure('ACCOUNT_NOT_FOUND'),
  );
  expect((await find('ida@listed.example', '(staff=TRUE)', answer)).name).toBe('ida');
  expect(searches).toEqual(['(&(staff=TRUE)(sAMAccountName=ida))']);
});

test('a mail address of two users names neither', async () => {
  const answer = (sent) => (sent.includes('(mail=a@else.example)') ? [user('a', 1000), user('b', 1001)] : []);
  await expect(find('a@else.example', '(mail={name})', answer)).rejects.toThrow(
    failure('INVALID_CREDENTIALS'),
  );
});

test.each(['bob@corp.test', 'bob@listed.example'])(
  "%s, the UPN of a user who is shut out, is not another's account name ([MS-ADTS] 5.1.1.1.1)",
  async (upn) => {
    const answer = (sent) => {
      if (sent === `(userPrincipalName=${upn})`) return [user('robert', 1001)];
      return sent.includes('(sAMAccountName=bob)') ? [user('bob', 1000)] : [];
    };
    for (const filter of ['(staff=TRUE)', '(&(staff=TRUE)(|(sAMAccountName={name})(mail={name})))']) {
      await expect(find(upn, filter, answer)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    }
  },
);

test('a mail address logs on although an account that is shut out has it as its UPN', async () => {
  const answer = (sent) => {
    if (sent === '(userPrincipalName=a@else.example)') return [user('old', 1001)];
    return sent.includes('(mail=a@else.example)') ? [user('a', 1000)] : [];
  };
  expect((await find('a@else.example', '(&(staff=TRUE)(mail={name}))', answer)).name).toBe('a');
});

test("where only mail addresses are names, one that nobody has is not taken for an account's name", async () => {
  const answer = (sent) => (sent.includes('(sAMAccountName=ida)') ? [user('ida', 1000)] : []);
  await expect(find('ida@listed.example', '(mail={name})', answer)).rejects.toThrow(
    failure('ACCOUNT_NOT_FOUND'),
  );
});

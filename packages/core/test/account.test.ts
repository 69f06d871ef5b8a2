import { inspect } from 'node:util';
import { Account, foldName, NtHashCredential, NtlmResponse, PasswordCredential, Sid } from '@secprov/core';
import { expect, it } from 'vitest';
import { canonicalIdentity } from '../src/identity/canonical-form.js';
import { failure } from './failure.js';

const alice = new Account({
  name: 'alice',
  domain: 'CORP',
  dnsDomain: 'corp.test',
  groups: ['S-1-5-21-1-2-3-1100', 'S-1-5-21-7-8-9-512'],
  groupNames: { 'S-1-5-21-1-2-3-1100': 'CORP\\Testers', 'S-1-5-21-7-8-9-512': 'OTHER\\Admins' },
  attributes: { userPrincipalName: 'a.smith@example.test' },
});
const trusted = new Account({ ...alice, domain: 'OTHER', dnsDomain: 'other.test' });

it.each([
  'testers',
  'corp\\TESTERS',
  'corp.test\\Testers',
  'Testers@corp.test',
  's-1-5-21-1-2-3-1100',
  Sid.parse('S-1-5-21-7-8-9-512'),
])('finds the membership %s', (group) => expect(alice.isMemberOf(group)).toBe(true));

it.each(['Admins', 'OTHER\\Testers', 'S-1-5-21-1-2-3-110', ''])('finds no membership %j', (group) => {
  expect([alice.isMemberOf(group), trusted.isMemberOf(group)]).toEqual([false, false]);
});

it("does not deny a group that may be written with a third domain's DNS name", () => {
  for (const group of ['Admins@other.test', 'other.test\\Admins'])
    expect(() => alice.isMemberOf(group)).toThrow(failure('UNSUPPORTED'));
  expect(alice.isMemberOf('Testers@other.test')).toBe(false);
  expect(alice.isMemberOf('Admins@corp.test')).toBe(false);
  expect(trusted.isMemberOf('Admins@other.test')).toBe(true);
});

it('throws where it cannot tell a membership', () => {
  expect(() => alice.isMemberOf('CN=Testers,DC=corp')).toThrow(failure('UNSUPPORTED'));
  const unnamed = new Account({ ...alice, groupNames: {}, membership: 'unnamed' });
  expect(unnamed.isMemberOf('S-1-5-21-1-2-3-1100')).toBe(true);
  expect(() => unnamed.isMemberOf('Testers')).toThrow(failure('AUTHORITY_UNAVAILABLE'));
  expect(() => new Account({ ...alice, membership: 'unknown' }).isMemberOf('Testers')).toThrow(
    failure('UNSUPPORTED'),
  );
  expect(() => new Account({ ...alice, homeDomain: null }).isMemberOf('Testers')).toThrow(
    failure('INVALID_CONFIGURATION'),
  );
});

it.each([
  [0, 'ALICE', 'alice'],
  [0, 'whatever\\ALICE', 'CORP\\alice'],
  [0, 'alice@CORP', 'alice@corp.test'],
  [0, 'A.Smith@example.test', 'a.smith@example.test'],
  [2, 'CORP\\alice', 'alice'],
  [3, 'alice', 'CORP\\alice'],
  [4, 'a.smith@example.test', 'alice@corp.test'],
])('form %i of %s is %s', (form, supplied, identity) => {
  expect(canonicalIdentity(alice, form, supplied)).toBe(identity);
});

it.each([0, 2])('keeps the domain of a trusted user in form %i', (form) => {
  expect(canonicalIdentity(trusted, form, 'alice')).toBe('OTHER\\alice');
});

it('upper-cases one unit to one unit', () => {
  expect(foldName('jürgen.weiß ıſ пароль')).toBe('JÜRGEN.WEIß ıſ ПАРОЛЬ');
});

it('shows no secret of a credential', () => {
  const secret = Buffer.alloc(16, 0xab);
  const credentials = [
    new PasswordCredential('alice', 'ababab'),
    new NtHashCredential('alice', secret),
    new NtlmResponse({ user: 'alice', challenge: new Uint8Array(8), ntResponse: secret }),
  ];
  expect(inspect(credentials, { showHidden: true, getters: true }) + JSON.stringify(credentials)).not.toMatch(
    /ab ?ab|171/,
  );
});

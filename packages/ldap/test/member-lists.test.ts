import { Log } from '@secprov/core';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { RfcGroups } from '../src/directory/rfc-groups.js';

const entry = (cn, member = []) => ({
  dn: `cn=${cn},dc=x`,
  attributes: new Map([['member', { name: 'member', values: member.map((dn) => Buffer.from(dn)) }]]),
});
const all = [entry('outer', ['cn=inner,dc=x']), entry('inner')];

function hiding(...hidden) {
  const entries = {
    read: async (dn, _wanted, filter) =>
      String(filter).includes('member=*') && hidden.some((cn) => dn === `cn=${cn},dc=x`)
        ? undefined
        : all.find((each) => each.dn === dn),
    findAny: async (_base, _filter, any) =>
      all.filter(({ dn }) => any.join().includes(`(${dn.split(',')[0]})`)),
    search: () => all,
  };
  return new RfcGroups(entries, 'dc=x', { netbiosName: 'X' }, 'dc=x', new Log(0));
}

test.each(['outer', 'inner'])('a group does not resolve while the members of %s are hidden', async (cn) => {
  expect(await hiding().resolve('outer')).toBe('cn=outer,dc=x');
  await expect(hiding(cn).resolve('outer')).rejects.toThrow(failure('INVALID_CONFIGURATION', /members/));
});

test('hidden members make membership unknown, not empty', async () => {
  const user = { entry: entry('bob') };
  expect((await hiding().of(user)).membership).toBe('named');
  expect((await hiding('outer', 'inner').of(user)).membership).toBe('unknown');
});

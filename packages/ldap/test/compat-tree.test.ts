import { expect, test } from 'vitest';
import { withoutCopies } from '../src/directory/compat-tree.js';

const BASE = 'dc=x';
const ORIGINAL = 'uid=ida,cn=users,cn=accounts,dc=x';
const COPY = 'uid=ida,cn=users,cn=compat,dc=x';
const NESTED = ['uid=ida,cn=compat,ou=own,dc=x', 'uid=ida,cn=accounts,ou=own,dc=x'];

async function left(found, { stored = found, matching = stored, base = BASE } = {}) {
  const entries = {
    read: async (dn, _attributes, filter) => ((filter ? matching : stored).includes(dn) ? { dn } : undefined),
  };
  const query = { base, filter: '(uid=ida)', attributes: [] };
  return (
    await withoutCopies(
      entries,
      found.map((dn) => ({ dn })),
      BASE,
      query,
    )
  ).map(({ dn }) => dn);
}

test('a copy gives way to its original, however its DN is spelt', async () => {
  expect(await left([COPY.toUpperCase(), ORIGINAL])).toEqual([ORIGINAL]);
  expect(await left([COPY], { stored: [ORIGINAL] })).toEqual([ORIGINAL]);
});

test('a copy does not pass a filter that its original fails', async () => {
  expect(await left([COPY], { stored: [ORIGINAL], matching: [] })).toEqual([]);
});

test('an original outside the base is not reached through its copy', async () => {
  expect(await left([COPY], { stored: [ORIGINAL], base: 'cn=compat,dc=x' })).toEqual([COPY]);
});

test.each([[[COPY, 'uid=ida,ou=guests,dc=x']], [NESTED]])('%s stay two', async (found) => {
  expect(await left(found)).toEqual(found);
});

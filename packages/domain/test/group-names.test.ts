import { Log } from '@secprov/core';
import { expect, it, vi } from 'vitest';
import { GroupNames } from '../src/group-names.js';

const [home, far] = [
  { netbiosName: 'CORP', sid: 'S-1-5-21-1-2-3' },
  { netbiosName: 'FAR', sid: 'S-1-5-21-4-5-6' },
];
const sibling = { netbiosName: 'EAST', sid: 'S-1-5-21-3-3-3' };
const domains = { home, all: [home, sibling, far], external: [far] };
const lookUp = async (sids) =>
  sids.map((sid) => (sid.rid === 513 ? { domain: 'CORP', name: 'Users' } : undefined));

it.each([
  ['a domain that is gone', 'S-1-5-21-7-8-9-1000', 'named', home.sid],
  ['a domain that is gone, for a user of the same forest', 'S-1-5-21-7-8-9-1000', 'named', sibling.sid],
  ['a known domain', 'S-1-5-21-1-2-3-1000', 'unnamed', home.sid],
  ['a trusted domain', 'S-1-5-21-4-5-6-1000', 'unnamed', home.sid],
  ["the user's own domain, which is not listed", 'S-1-5-21-9-9-9-1000', 'unnamed', 'S-1-5-21-9-9-9'],
  ["another domain below the root of the user's forest", 'S-1-5-21-7-8-9-1000', 'unnamed', 'S-1-5-21-9-9-9'],
  ["a domain below the user's, which is a forest's root", 'S-1-5-21-7-8-9-1000', 'unnamed', far.sid],
  ['no domain', 'S-1-5-1000', 'named', far.sid],
])('caches names, and minds an unmapped SID of %s', async (_, sid, membership, own) => {
  const lookupSids = vi.fn(lookUp);
  const names = new GroupNames({ lookupSids }, new Log(0));
  for (const _ of [1, 2]) {
    expect(await names.of({ sid: `${own}-1100`, groups: ['S-1-5-21-1-2-3-513', sid] }, domains)).toEqual({
      groupNames: { 'S-1-5-21-1-2-3-513': 'CORP\\Users' },
      membership,
    });
  }
  expect(lookupSids.mock.calls.flatMap(([sids]) => sids)).toHaveLength(2);
});

it('survives a failed look-up', async () => {
  const names = new GroupNames({ lookupSids: () => Promise.reject(new Error('down')) }, new Log(0));
  expect(await names.of({ groups: [`${home.sid}-513`] }, domains)).toEqual({
    groupNames: {},
    membership: 'unnamed',
  });
});

it("leaves out the name of an old SID while its group's domain is incomplete", async () => {
  const lookupSids = async (_, lane) => [lane === far.sid ? undefined : { domain: 'FAR', name: 'Moved' }];
  const groups = ['S-1-5-21-7-8-9-1000', `${far.sid}-1000`];
  expect(await new GroupNames({ lookupSids }, new Log(0)).of({ groups }, domains)).toEqual({
    groupNames: {},
    membership: 'unnamed',
  });
});

import { Log } from '@secprov/core';
import { expect, it, vi } from 'vitest';
import { GroupNames } from '../src/group-names.js';

const [home, far] = [
  { netbiosName: 'CORP', sid: 'S-1-5-21-1-2-3' },
  { netbiosName: 'FAR', sid: 'S-1-5-21-4-5-6' },
];
const domains = { home, all: [home, far] };
const lookUp = async (sids) =>
  sids.map((sid) => (sid.rid === 513 ? { domain: 'CORP', name: 'Users' } : undefined));

it.each([
  ['a domain that is gone', 'S-1-5-21-7-8-9-1000', 'named'],
  ['a known domain', 'S-1-5-21-1-2-3-1000', 'unnamed'],
  ['a trusted domain', 'S-1-5-21-4-5-6-1000', 'unnamed'],
  ["the user's own domain, which is not listed", 'S-1-5-21-9-9-9-1000', 'unnamed'],
])('caches names, and minds an unmapped SID of %s', async (_, sid, membership) => {
  const lookupSids = vi.fn(lookUp);
  const names = new GroupNames({ lookupSids }, new Log(0));
  for (const _ of [1, 2]) {
    expect(
      await names.of({ sid: 'S-1-5-21-9-9-9-1100', groups: ['S-1-5-21-1-2-3-513', sid] }, domains),
    ).toEqual({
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

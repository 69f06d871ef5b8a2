import { Log } from '@secprov/core';
import { expect, it, vi } from 'vitest';
import { GroupNames } from '../src/group-names.js';

const domains = [{ sid: 'S-1-5-21-1-2-3' }];
const lookUp = async (sids) =>
  sids.map((sid) => (sid.rid === 513 ? { domain: 'CORP', name: 'Users' } : undefined));

it.each([
  ['a domain that is gone', 'S-1-5-21-7-8-9-1000', 'named'],
  ['a known domain', 'S-1-5-21-1-2-3-1000', 'unnamed'],
])('caches names, and minds an unmapped SID of %s', async (_, sid, membership) => {
  const lookupSids = vi.fn(lookUp);
  const names = new GroupNames({ lookupSids }, new Log(0));
  for (const _ of [1, 2]) {
    expect(await names.of(['S-1-5-21-1-2-3-513', sid], domains)).toEqual({
      groupNames: { 'S-1-5-21-1-2-3-513': 'CORP\\Users' },
      membership,
    });
  }
  expect(lookupSids).toHaveBeenCalledTimes(1);
});

it('survives a failed look-up', async () => {
  const names = new GroupNames({ lookupSids: () => Promise.reject(new Error('down')) }, new Log(0));
  expect(await names.of(['S-1-18-1'], domains)).toEqual({ groupNames: {}, membership: 'unnamed' });
});

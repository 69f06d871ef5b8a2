import { Account, Log } from '@secprov/core';
import { afterEach, expect, test, vi } from 'vitest';
import { DirectoryGroups } from '../src/directory-groups.js';
import { SealedSearches } from '../src/sealed-searches.js';

afterEach(() => vi.restoreAllMocks());

test('a group that has no name is asked for again without making anybody wait', async () => {
  const search = vi.spyOn(SealedSearches.prototype, 'run').mockResolvedValue([]);
  const log = new Log(0);
  const gaveUp = vi.spyOn(log, 'warn');
  const groups = new DirectoryGroups({
    dnsName: 'made.test',
    netbiosName: 'MADE',
    locate: async () => [{ host: 'dc.made.test', address: '127.0.0.1' }],
    initiate: () => undefined,
    log,
  });
  const account = new Account({ name: 'alice', domain: 'MADE', groups: ['S-1-5-21-9-9-9-1100'] });
  await groups.name(account);
  await groups.name(account);
  expect(search).toHaveBeenCalledTimes(1);

  let answer = (_entries) => {};
  search.mockReturnValue(new Promise((resolve) => (answer = resolve)));
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
  expect((await groups.name(account)).membership).toBe('unnamed');
  expect(gaveUp).not.toHaveBeenCalled();
  await expect.poll(() => search.mock.calls.length).toBe(2);
  answer([]);
});

test('a list that was named in full is reused for a few seconds, and one that was not is named anew', async () => {
  const sid = 'S-1-5-21-9-9-9-1100';
  const groups = new DirectoryGroups({ dnsName: 'made.test', log: new Log(0) });
  const name = vi
    .spyOn(groups, 'name')
    .mockResolvedValueOnce({ groupNames: {}, membership: 'unnamed' })
    .mockResolvedValue({ groupNames: { [sid]: 'MADE\\Staff' }, membership: 'named' });
  const alice = new Account({ name: 'alice', domain: 'MADE', groups: [sid], membership: 'unnamed' });
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  expect((await groups.withNames(alice)).membership).toBe('unnamed');
  await groups.withNames(alice);
  const bob = await groups.withNames(new Account({ ...alice, name: 'bob' }));
  expect([bob.name, bob.isMemberOf('Staff'), name.mock.calls.length]).toEqual(['bob', true, 2]);
  now.mockReturnValue(5000);
  await groups.withNames(alice);
  expect(name).toHaveBeenCalledTimes(3);
});

test('what one request assigns to its account reaches no other user with the same groups', async () => {
  const sid = 'S-1-5-21-9-9-9-1100';
  const groups = new DirectoryGroups({ dnsName: 'made.test', log: new Log(0) });
  vi.spyOn(groups, 'name').mockResolvedValue({ groupNames: { [sid]: 'MADE\\Staff' }, membership: 'named' });
  const alice = new Account({ name: 'alice', domain: 'MADE', groups: [sid], membership: 'unnamed' });
  (await groups.withNames(alice)).groups = [sid, 'S-1-5-21-9-9-9-512'];
  expect((await groups.withNames(new Account({ ...alice, name: 'bob' }))).groups).toEqual([sid]);
});

import { MemoryReplayCache } from '@secprov/core';
import { expect, it } from 'vitest';
import { failure } from './failure.js';

it('forgets nothing early, and refuses when it is full', async () => {
  let now = 0;
  const cache = new MemoryReplayCache({ maxEntries: 2, now: () => now });
  expect([await cache.remember('a', 60_000), await cache.remember('b', 600_000)]).toEqual([true, true]);
  now = 60_000;
  await expect(cache.remember('c', 1)).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE', /full/));
  expect(await cache.remember('a', 1)).toBe(false);
  now = 65_000;
  expect([await cache.remember('c', 1), await cache.remember('b', 1)]).toEqual([true, false]);
});

it('keeps every key for its time while it grows and turns over', async () => {
  let now = -20_000;
  const cache = new MemoryReplayCache({ now: () => now });
  const wrong = [];
  for (let index = 0; index < 30_000; index++, now += 10) {
    if (!(await cache.remember(`k${index}`, 60_000, 'alice'))) wrong.push(index);
    if (index >= 6000 && (await cache.remember(`k${index - 6000}`, 60_000, 'bob'))) wrong.push(-index);
  }
  expect(wrong).toEqual([]);
  expect(cache.health().usage.used).toBeLessThanOrEqual(6500);
  expect(await cache.remember('k0', 1)).toBe(true);
});

it('refuses the user who fills it and no other, and says so in its health', async () => {
  let now = 0;
  const cache = new MemoryReplayCache({ maxEntries: 400, now: () => now });
  const flood = (round) =>
    Promise.allSettled(Array.from({ length: 500 }, (_, i) => cache.remember(`${round}${i}`, 1000, 'script')));
  await flood('a');
  await expect(cache.remember('more', 1000, 'script')).rejects.toThrow('for this user');
  expect(cache.health()).toMatchObject({
    status: 'degraded',
    usage: { used: 300, capacity: 400, shortages: 201 },
  });
  // Two users, since one in 65,536 is counted with the script.
  expect(await Promise.any(['alice', 'bob'].map((user) => cache.remember(user, 1000, user)))).toBe(true);
  expect(await cache.remember('a0', 1000, 'alice')).toBe(false);
  now = 60_000;
  expect(cache.health()).toMatchObject({ status: 'up', usage: { used: 0 } });
  await flood('b');
  expect(cache.health().usage.used).toBe(300);
});

it('forgets nothing when its bound is lowered', async () => {
  const cache = new MemoryReplayCache();
  for (const key of 'abc') await cache.remember(key, 60_000);
  cache.resize(1);
  for (const key of 'abc') expect(await cache.remember(key, 60_000)).toBe(false);
  await expect(cache.remember('d', 60_000)).rejects.toThrow('full');
  cache.resize(4);
  expect(await cache.remember('d', 60_000)).toBe(true);
});

it('takes no bound and no ttl that is not a number', async () => {
  expect(() => new MemoryReplayCache({ maxEntries: Number.NaN })).toThrow(RangeError);
  await expect(new MemoryReplayCache().remember('a', Number.NaN)).rejects.toThrow(RangeError);
});

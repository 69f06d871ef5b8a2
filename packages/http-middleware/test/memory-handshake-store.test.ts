import { expect, test, vi } from 'vitest';
import { MemoryHandshakeStore } from '../src/index.js';

test('an entry is never overwritten, and is taken once', async () => {
  const store = new MemoryHandshakeStore();
  expect(await store.put('a', Uint8Array.of(1), 1000)).toBe(true);
  expect(await store.put('a', Uint8Array.of(2), 1000)).toBe(false);
  expect(await Promise.all([store.take('a'), store.take('a')])).toEqual([Uint8Array.of(1), undefined]);
});

test('an entry expires and frees its key, without a timer', async () => {
  const setTimeout = vi.spyOn(globalThis, 'setTimeout');
  let now = 0;
  const store = new MemoryHandshakeStore({ now: () => now });
  for (const key of 'abc') await store.put(key, Uint8Array.of(1), 1000);
  now = 999;
  expect(await store.take('a')).toBeDefined();
  now = 1000;
  expect(await store.take('b')).toBeUndefined();
  expect(await store.put('c', Uint8Array.of(2), 1000)).toBe(true);
  expect(setTimeout).not.toHaveBeenCalled();
  setTimeout.mockRestore();
});

test('a full store drops the oldest, and refuses what can never fit', async () => {
  const store = new MemoryHandshakeStore({ maxBytes: 35_000 });
  for (const key of 'abcde') await store.put(key, new Uint8Array(10_000), 60_000);
  await expect(store.put('f', new Uint8Array(35_000), 60_000)).rejects.toThrow('larger than the store');
  const kept = await Promise.all([...'abcde'].map((key) => store.take(key)));
  expect(kept.map(Boolean)).toEqual([false, false, true, true, true]);
});

const logon = new Uint8Array(2000);
const part = (store, name) => store.healthParts().find((each) => each.name === name);

test.each([30_000, 36_000_000])('floods push out no logon of another user, at a ttl of %i', async (ttl) => {
  const store = new MemoryHandshakeStore({ maxBytes: 50_000 });
  for (const key of ['a1', 'a2']) await store.put(key, logon, ttl, { owner: 'alice' });
  for (let index = 0; index < 1500; index++) {
    await store.put(`s${index}`, logon, ttl, { owner: `script${index % 3}` });
    await store.put(`h${index}`, logon, 60_000);
  }
  await store.put('b', logon, ttl, { owner: 'bob' });
  const kept = await Promise.all(['a1', 'a2', 'b', 's1499', 's0'].map((key) => store.read(key)));
  expect(kept.map(Boolean)).toEqual([true, true, true, true, false]);
  const { status, usage } = part(store, 'stored logons');
  expect(status).toBe('degraded');
  expect(usage.used).toBeLessThanOrEqual(50_000);
});

test('a user with too many logons loses the one unused for longest', async () => {
  const store = new MemoryHandshakeStore({ maxLogonBytes: 5000 });
  for (const key of 'abcd') {
    await store.put(key, logon, 1000, { owner: 'alice' });
    expect(await store.read('a')).toBeDefined();
  }
});

test('expired logons make room before a live one does', async () => {
  let now = 0;
  const store = new MemoryHandshakeStore({ maxLogonBytes: 8000, now: () => now });
  for (const key of 'ab') await store.put(key, logon, 100_000, { owner: 'alice' });
  await store.put('c', logon, 1000, { owner: 'bob' });
  now = 10_000;
  await store.put('d', logon, 1000, { owner: 'carol' });
  expect(await store.read('a')).toBeDefined();
  expect(part(store, 'stored logons')).toMatchObject({ status: 'up', usage: { shortages: 0 } });
});

test('what must be kept is never dropped: the user who fills the room is refused', async () => {
  const store = new MemoryHandshakeStore({ maxBytes: 50_000 });
  const mark = (key, owner) => store.put(key, Uint8Array.of(1), 30_000, { owner, keep: true });
  const results = await Promise.allSettled(Array.from({ length: 200 }, (_, i) => mark(`m${i}`, 'script')));
  expect(results.at(-1).status).toBe('rejected');
  for (let index = 0; index < 50; index++) await store.put(`s${index}`, logon, 30_000, { owner: 'script' });
  for (const [index, { status }] of results.entries()) {
    expect(Boolean(await store.read(`m${index}`))).toBe(status === 'fulfilled');
  }
  expect(await mark('a', 'alice')).toBe(true);
  expect(part(store, 'ended logons').status).toBe('degraded');
});

test('a handshake outlasts a change of the bound, and is still taken once', async () => {
  const store = new MemoryHandshakeStore();
  await store.put('a', Uint8Array.of(1), 60_000);
  store.resize({ maxBytes: 50_000 });
  expect([await store.take('a'), await store.take('a')]).toEqual([Uint8Array.of(1), undefined]);
});

import { MemoryHandshakeStore } from 'secprov';
import { expect, it } from 'vitest';
import { Narrow, Padded } from './support/released-program.js';

it('runs a provider whose overrides take no null, range or ByteBuffer', async () => {
  const provider = new Narrow({ 'log.level': 0, 'domain.netbios.name': 'CORP' });
  await expect(provider.fork().acceptSecContext(new Uint8Array(3))).rejects.toHaveProperty('code');
  expect(() => provider.fork().unwrap(new Uint8Array(3))).toThrow('nobody has logged on');
});

it('takes stores and caches that know of no owner', async () => {
  const memory = new MemoryHandshakeStore();
  const store = {
    put: (key: string, state: Uint8Array, ttl: number) => memory.put(key, state, ttl),
    take: (key: string) => memory.take(key),
  };
  const cache = { remember: (key: string, ttl: number) => memory.remember(key, ttl) };
  expect(await store.put('key', Uint8Array.of(1), 60_000, { owner: 'a' })).toBe(true);
  expect(await cache.remember('key', 60_000, 'a')).toBe(true);
  expect(await cache.remember('key', 60_000, 'a')).toBe(false);
});

it('runs a ByteBuffer whose override takes no fill byte', () => {
  expect([...new Padded().writeUint8(1).pad(4).toBytes()]).toEqual([1, 0, 0, 0]);
});

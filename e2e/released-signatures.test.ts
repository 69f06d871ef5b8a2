import {
  type Account,
  ByteBuffer,
  type Domain,
  type HandshakeStore,
  MemoryHandshakeStore,
  NtlmSecurityProvider,
  type ReplayCache,
  type SecurityProvider,
} from 'secprov';
import { expect, it } from 'vitest';

// These are the parameter types of the first release.

class Narrow extends NtlmSecurityProvider {
  override initSecContext(token?: Uint8Array): Promise<Uint8Array | undefined> {
    return super.initSecContext(token);
  }
  override acceptSecContext(token: Uint8Array): Promise<Uint8Array | undefined> {
    return super.acceptSecContext(token);
  }
  override getAccount(name?: string, attrs?: readonly string[]): Promise<Account> {
    return super.getAccount(name, attrs);
  }
  override getDomain(name?: string, attrs?: readonly string[]): Promise<Domain> {
    return super.getDomain(name, attrs);
  }
  override wrap(message: Uint8Array): Uint8Array {
    return super.wrap(message);
  }
  override unwrap = (message: Uint8Array): Uint8Array => super.unwrap(message);
}

it('runs a provider whose overrides take no null, range or ByteBuffer', async () => {
  const provider: SecurityProvider = new Narrow({ 'log.level': 0, 'domain.netbios.name': 'CORP' });
  await expect(provider.fork().acceptSecContext(new Uint8Array(3))).rejects.toHaveProperty('code');
  expect(() => provider.fork().unwrap(new Uint8Array(3))).toThrow('nobody has logged on');
});

it('takes stores and caches that know of no owner', async () => {
  const memory = new MemoryHandshakeStore();
  const store: HandshakeStore = {
    put: (key: string, state: Uint8Array, ttl: number) => memory.put(key, state, ttl),
    take: (key: string) => memory.take(key),
  };
  const cache: ReplayCache = { remember: (key: string, ttl: number) => memory.remember(key, ttl) };
  expect(await store.put('key', Uint8Array.of(1), 60_000, { owner: 'a' })).toBe(true);
  expect(await cache.remember('key', 60_000, 'a')).toBe(true);
  expect(await cache.remember('key', 60_000, 'a')).toBe(false);
});

it('runs a ByteBuffer whose override takes no fill byte', () => {
  class Padded extends ByteBuffer {
    override pad(boundary: number): this {
      return super.pad(boundary);
    }
  }
  expect([...new Padded().writeUint8(1).pad(4).toBytes()]).toEqual([1, 0, 0, 0]);
});

import { randomUUID } from 'node:crypto';
import { type Health, HealthCheck, healthOf, SecurityProviderError, withParts } from '@secprov/core';
import type { Configuration } from './configuration.js';
import { MemoryHandshakeStore } from './stores/memory-handshake-store.js';
import { callStore } from './stores/store-call.js';

const STORE = 'The handshake store';
const PROBE_LIFETIME_MS = 60_000;

/** The provider and the store. A logon needs both. */
export async function probeService(config: Configuration): Promise<Pick<Health, 'status' | 'parts'>> {
  const [provider, store] = await Promise.all([
    healthOf(config.provider),
    new HealthCheck().run('handshake store', () => probeStore(config)),
  ]);
  return withParts({ status: store.status === 'down' ? 'down' : provider.status }, [provider, store]);
}

/** As a handshake does, since a store that is full or read-only still answers a ping. */
async function probeStore({ store, timeout }: Configuration): Promise<Pick<Health, 'status' | 'parts'>> {
  const key = `health:${randomUUID()}`;
  const kept = await callStore(STORE, timeout, async () => {
    return (await store.put(key, Uint8Array.of(1), PROBE_LIFETIME_MS)) && store.take(key);
  });
  if (kept && store instanceof MemoryHandshakeStore) return withParts({ status: 'up' }, store.healthParts());
  if (kept) return { status: 'up' };
  throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', `${STORE} did not keep an entry`);
}

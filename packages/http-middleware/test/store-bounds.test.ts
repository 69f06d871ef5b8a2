import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { HttpSecurityService, MemoryHandshakeStore } from '../src/index.js';
import { Handshakes } from '../src/logon/handshakes.js';
import { ToyProvider } from './toy-provider.js';

function serve(options) {
  const service = new HttpSecurityService({ provider: new ToyProvider({}), ...options });
  onTestFinished(() => service.close());
  return service;
}

const capacities = async (service) =>
  (await service.checkHealth()).parts[1].parts.map(({ usage }) => usage.capacity);

test('the bounds come from the properties, and follow a reload', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bounds-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const properties = join(folder, 'app.properties');
  writeFileSync(properties, 'replay.maxEntries = 10\n');
  const service = serve({ properties });
  expect(await capacities(service)).toEqual([10, 2 ** 25, 2 ** 25]);
  writeFileSync(properties, 'handshake.logons.maxBytes = 100000\n');
  await expect.poll(() => capacities(service), { timeout: 15_000 }).toEqual([5_000_000, 100_000, 100_000]);
}, 20_000);

test("a ready-made provider's replay bound holds for the service", async () => {
  const provider = new ToyProvider({ 'replay.maxEntries': 7 });
  expect((await capacities(serve({ provider })))[0]).toBe(7);
});

test('the service is degraded while a user is refused for want of room', async () => {
  const handshakeStore = new MemoryHandshakeStore({ maxReplayEntries: 4 });
  const service = serve({ handshakeStore });
  const fork = ({ replayCache }) => ({
    acceptSecContext: (token) => replayCache.remember(String(token), 60_000, 'script'),
    isComplete: () => true,
    dispose() {},
  });
  const handshakes = new Handshakes({ fork }, handshakeStore, 5000);
  for (const token of [1, 2, 3]) await handshakes.accept(Uint8Array.of(token), {}, {});
  expect((await service.checkHealth()).status).not.toBe('degraded');
  await expect(handshakes.accept(Uint8Array.of(4), {}, {})).rejects.toThrow('store failed');
  expect((await service.checkHealth()).status).toBe('degraded');
});

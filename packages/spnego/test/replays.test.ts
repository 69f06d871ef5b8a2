import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MemoryReplayCache } from '@secprov/core';
import { expect, onTestFinished, test } from 'vitest';
import { element, Tag } from '../../kerberos/src/der/index.js';
import { ServiceKeys } from '../../kerberos/src/index.js';
import { accept, SKEW } from '../../kerberos/test/accept.js';
import { makeKeytab, makeRequest, randomKey } from '../../kerberos/test/made-tickets.js';
import { SpnegoSecurityProvider } from '../src/index.js';

const key = randomKey(18);
const keys = new ServiceKeys({ keytab: makeKeytab(key) });

test.each([
  [1 - SKEW, 60_001],
  [0, SKEW + 60_000],
  [SKEW - 1, 2 * SKEW],
])('an authenticator %i ms ahead is remembered while it is good, for %i ms', async (ahead, ttl) => {
  const ctime = Math.floor(Date.now() / 1000) * 1000;
  let clock = ctime - ahead;
  const now = () => clock;
  const cache = new MemoryReplayCache({ now });
  const calls = [];
  const replayCache = { remember: (...call) => calls.push(call) && cache.remember(...call) };
  const token = makeRequest(key, { ctime });
  await accept(token, keys, { now, replayCache });
  expect(calls).toEqual([[expect.any(String), ttl, expect.stringMatching(/^alice@made\.test$/i)]]);
  clock = ctime + SKEW - 1;
  await expect(accept(token, keys, { now, replayCache })).rejects.toThrow('replay');
});

test("a provider's cache has the bound of its property, and shows in its health", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'replays-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'keytab'), makeKeytab(key), { mode: 0o600 });
  const provider = new SpnegoSecurityProvider({
    'kerberos.keytab.path': join(folder, 'keytab'),
    'kerberos.requirePac': false,
    'replay.maxEntries': 4,
  });
  const oid = element(Tag.OID, Buffer.from('2a864886f712010202', 'hex'));
  const logOn = () => provider.fork().acceptSecContext(element(0x60, oid, Buffer.of(1, 0), makeRequest(key)));
  for (let count = 0; count < 3; count++) await logOn();
  const parts = [{ name: 'replay cache', usage: { used: 3, capacity: 4 } }];
  expect(await provider.checkHealth()).toMatchObject({ status: 'up', parts });
  await expect(logOn()).rejects.toThrow('full for this user');
  expect(await provider.checkHealth()).toMatchObject({ status: 'degraded', parts });
});

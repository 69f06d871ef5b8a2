import { createProvider } from 'secprov';
import { sso } from 'secprov/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { MemoryHandshakeStore } from '../packages/http-middleware/src/index.js';
import { logOn, send } from './support/client.js';
import { alice, properties as local } from './support/local-users.js';
import { LIBRARIES, serveSessions } from './support/session-apps.js';

const chain = {
  'provider.classname': 'chain',
  'chain.names': 'one',
  'chain.one.provider.classname': 'ntlm',
  'chain.one.accounts.path': local['accounts.path'],
};

describe.each([
  ['properties', (properties) => ({ properties })],
  ['a ready-made provider', (properties) => ({ provider: createProvider(properties) })],
])('a chain from %s', (_name, optionsOf) => {
  test.each([
    ['chain.one.replay.maxEntries', 1],
    ['replay.maxEntries', 0],
  ])('%s gets %i warning', (key, count) => {
    const logger = recordingLogger();
    const auth = sso({ ...optionsOf({ ...chain, [key]: 10 }), logger });
    onTestFinished(() => auth.close());
    const warnings = logger.entries.filter(({ message }) => message.includes(`${key} is ignored`));
    expect(warnings).toHaveLength(count);
  });
});

test("a logon stays ended for the whole of its element's state.ttl", async () => {
  let skipped = 0;
  const now = () => Date.now() + skipped;
  const { url } = await serveSessions(
    LIBRARIES.find(({ newStore }) => !newStore),
    {
      properties: {
        ...chain,
        'chain.one.state.ttl': '24h',
        'http.parameter.logout.name': 'logout',
        'fallback.location': '/login',
      },
      handshakeStore: new MemoryHandshakeStore({ now }),
      now,
    },
  );
  const [ended, live] = [await logOn(url, alice), await logOn(url, alice)];
  await send(`${url}/?logout`, { method: 'POST', cookie: ended.cookie });
  skipped = 23 * 3_600_000;
  expect((await send(url, { cookie: live.cookie })).status).toBe(200);
  expect((await send(url, { cookie: ended.cookie })).status).toBe(401);
});

import { expect, test } from 'vitest';
import { MemoryHandshakeStore } from '../src/index.js';
import { Handshakes } from '../src/logon/handshakes.js';

/** As with Kerberos, one token is enough, and only the replay cache stops its second use. */
const provider = {
  fork: ({ replayCache }) => ({
    async acceptSecContext() {
      if (!(await replayCache.remember('ticket', 60_000))) throw new Error('A replay');
    },
    isComplete: () => true,
    dispose() {},
  }),
};
const accept = (store, trail) =>
  new Handshakes(provider, store, 5000).accept(Uint8Array.of(1), {}, {}, trail);
const viewOf = (store) => ({ take: store.take.bind(store), remember: store.remember.bind(store) });

test.each([
  ['the same store', (store) => store],
  ['another connection to the same store', viewOf],
  ['a store of its own', () => new MemoryHandshakeStore()],
])('a ticket is no replay at a second service with %s, but is in the next request', async (_, secondOf) => {
  const first = new MemoryHandshakeStore();
  const second = secondOf(first);
  const trail = { met: [] };
  await accept(first, trail);
  expect((await accept(second, trail)).complete).toBe(true);
  await expect(accept(second, { met: [] })).rejects.toThrow('A replay');
});

test('a ticket that only the second service has seen is a replay there', async () => {
  const second = new MemoryHandshakeStore();
  await accept(second, { met: [] });
  const trail = { met: [] };
  await accept(new MemoryHandshakeStore(), trail);
  await expect(accept(second, trail)).rejects.toThrow('A replay');
});

import { readFileSync } from 'node:fs';
import { Account } from '@secprov/core';
import { expect, test } from 'vitest';
import { MemoryHandshakeStore } from '../src/index.js';
import { fakeSession, harness } from './harness.js';
import { ToyProvider } from './toy-provider.js';

test('a session of format 1 is still read, and still belongs to its user', async () => {
  const record = JSON.parse(readFileSync(new URL('fixtures/session-v1.json', import.meta.url), 'utf8'));
  const session = fakeSession(record);
  const { send, logOn } = harness({
    properties: { 'state.secret': 'the secret of the fixture' },
    now: () => 0,
  });
  expect((await send(undefined, { session })).user).toMatchObject({ name: 'alice', scheme: 'NTLM' });
  await logOn('alice', { session });
  expect(session.renewals).toEqual([]);
});

test('expired, changed or foreign state means a new logon', async () => {
  let now = 0;
  const { send, logOn } = harness({ properties: { 'state.ttl': 1000 }, now: () => now });
  const session = fakeSession();
  await logOn('alice', { session });
  const status = async (value) => (await send(undefined, { session: fakeSession(value) })).status;
  const changed = Buffer.from(session.value.state, 'base64');
  changed[30] ^= 1;
  for (const change of [{ state: changed.toString('base64') }, { state: 7 }, { version: 2 }]) {
    expect(await status({ ...session.value, ...change })).toBe(401);
  }
  for (const value of [null, 'alice', []]) expect(await status(value)).toBe(401);
  const other = harness({ properties: { bindstr: 'other.test' }, now: () => now });
  expect((await other.send(undefined, { session })).status).toBe(401);
  expect((await send(undefined, { session })).user.name).toBe('alice');
  now = 1000;
  expect(await status(session.value)).toBe(401);
});

test("a session's data is not handed to the next user, even after the logon has ended", async () => {
  const { logOn } = harness();
  const session = fakeSession();
  for (const name of ['alice', 'ALICE', 'STATUS_INVALID_CREDENTIALS', 'bob']) await logOn(name, { session });
  expect(session.renewals).toEqual([true, false]);
});

test('an outage leaves the session logged on', async () => {
  const { logOn, send } = harness();
  const session = fakeSession();
  await logOn('alice', { session });
  await logOn('STATUS_AUTHORITY_UNAVAILABLE', { session });
  expect((await send(undefined, { session })).user.name).toBe('alice');
});

test('a session whose id could not be renewed gets 503 and no identity', async () => {
  const session = { ...fakeSession(), renew: () => Promise.reject(new Error('down')) };
  expect((await harness().logOn('alice', { session })).status).toBe(503);
  expect(session.value).toBeUndefined();
});

test("with SSO off, a handshake does not replace the session's user", async () => {
  const { send, hello } = harness({ properties: { 'http.parameter.logout.name': 'logout' } });
  const session = fakeSession();
  const answer = (id, name, cookie) =>
    send(undefined, { session, headers: { cookie, authorization: `NTLM ${btoa(`${id}:${name}`)}` } });
  await answer(await hello(), 'bob');
  expect((await answer(await hello(), 'pc', 'secprov.mode=off')).user.name).toBe('bob');
});

test.each(['session-v1.json', 'session-v1-id.json', 'session-v1-ttl.json'])(
  '%s opens, and its copy ends with it',
  async (file) => {
    const record = JSON.parse(readFileSync(new URL(`fixtures/${file}`, import.meta.url), 'utf8'));
    const { send, logOn } = harness({
      properties: { 'state.secret': 'the secret of the fixture' },
      now: () => 0,
    });
    const session = fakeSession(record);
    expect((await send(undefined, { session })).user.name).toBe('alice');
    await logOn('alice', { session });
    await logOn('bob', { session });
    expect((await send(undefined, { session: fakeSession(record) })).status).toBe(401);
  },
);

test.each([2, 60])('a new logon in a cookie session replaces its %i groups', async (count) => {
  const groups = Array.from({ length: count }, () => crypto.randomUUID());
  class Grouped extends ToyProvider {
    async accept(token) {
      const step = await super.accept(token);
      return step.complete ? { ...step, account: new Account({ ...step.account, groups }) } : step;
    }
  }
  const { send, logOn } = harness({ Provider: Grouped });
  const session = { ...fakeSession(), inCookie: true };
  await logOn('alice', { session });
  const { stored } = session.value;
  expect(stored !== undefined).toBe(count === 60);
  await logOn('alice', { session });
  expect(session.value.stored).toBe(stored);
  groups.pop();
  await logOn('alice', { session });
  expect((await send(undefined, { session })).user.groups).toEqual(groups);
});

test('logons that overlap after a refusal all end together', async () => {
  const { send, logOn } = harness();
  const session = fakeSession();
  for (const name of ['alice', 'STATUS_INVALID_CREDENTIALS']) await logOn(name, { session });
  const copy = fakeSession(session.value);
  for (const each of [session, copy]) await logOn('alice', { session: each });
  expect((await send(undefined, { session: copy })).user.name).toBe('alice');
  await logOn('bob', { session });
  expect((await send(undefined, { session: copy })).status).toBe(401);
});

test('logout with no room for its mark gets 503, and still empties the session', async () => {
  const handshakeStore = new MemoryHandshakeStore();
  const { send, logOn } = harness({ handshakeStore, properties: { 'http.parameter.logout.name': 'logout' } });
  const session = fakeSession();
  await logOn('alice', { session });
  handshakeStore.put = () => Promise.reject(new Error('full'));
  expect((await send(undefined, { session, method: 'POST', url: '/?logout' })).status).toBe(503);
  expect(session.renewals).toEqual([true, false]);
});

test('with a store that cannot read, the process itself remembers what has ended', async () => {
  const memory = new MemoryHandshakeStore();
  const { send, logOn } = harness({
    handshakeStore: { put: memory.put.bind(memory), take: memory.take.bind(memory) },
  });
  const session = fakeSession();
  await logOn('alice', { session });
  const copy = fakeSession(session.value);
  await logOn('bob', { session });
  expect((await send(undefined, { session: copy })).status).toBe(401);
});

test.each([8, 100])('a logon made for %i hours stays ended where state.ttl is shorter', async (hours) => {
  let time = 0;
  const now = () => time;
  const handshakeStore = new MemoryHandshakeStore({ now });
  const [long, short] = [`${hours}h`, '1m'].map((ttl) =>
    harness({
      properties: { 'state.secret': 'the secret of the fixture', 'state.ttl': ttl },
      handshakeStore,
      now,
    }),
  );
  const session = fakeSession();
  await long.logOn('alice', { session });
  const copy = fakeSession(session.value);
  await short.logOn('alice', { session });
  await short.logOn('bob', { session });
  time = (hours - 1) * 3_600_000;
  expect((await long.send(undefined, { session: copy })).status).toBe(401);
});

test('a user with no room for marks does not keep the next one out, and their logon still ends', async () => {
  const handshakeStore = new MemoryHandshakeStore({ maxLogonBytes: 65_536 });
  const { send, logOn } = harness({ handshakeStore });
  const session = fakeSession();
  await logOn('alice', { session });
  const copy = fakeSession(session.value);
  const options = { owner: copy.value.owner, keep: true };
  const mark = () => handshakeStore.put(crypto.randomUUID(), Uint8Array.of(1), 3_600_000, options);
  while (await mark().catch(() => false));
  expect((await logOn('bob', { session })).user?.name).toBe('bob');
  expect((await send(undefined, { session: copy })).status).toBe(401);
});

test('with no room for any mark, a change of user gets 503 once and empties the session', async () => {
  const handshakeStore = new MemoryHandshakeStore({ maxLogonBytes: 0 });
  const { logOn } = harness({ handshakeStore });
  const session = fakeSession();
  await logOn('alice', { session });
  expect((await logOn('bob', { session })).status).toBe(503);
  expect(session.value).toBeUndefined();
  expect((await logOn('bob', { session })).user.name).toBe('bob');
});

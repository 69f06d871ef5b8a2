import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { NtlmSecurityProvider, PasswordCredential } from 'secprov';
import { expect, onTestFinished, test } from 'vitest';
import { ALICE, fakeControllers } from '../packages/msrpc/test/fake-controller.js';

/** Two controllers, which close the connection on each logon that `drops` picks. */
async function member(drops) {
  const [sent, setAside] = [[], []];
  const verdictOf = (index) => (verdict, request) => {
    sent.push(request.user);
    if (drops(request.user, index)) throw Object.assign(new Error('dropped'), { code: 'ECONNRESET' });
    return verdict;
  };
  const { properties } = await fakeControllers({ verdict: verdictOf(0) }, { verdict: verdictOf(1) });
  const provider = new NtlmSecurityProvider({ ...properties, 'log.level': 0 });
  const note = ({ state }) => state === 'down' && setAside.push(state);
  subscribe('secprov:failover', note);
  onTestFinished(() => {
    unsubscribe('secprov:failover', note);
    return provider.close();
  });
  const logOn = (name) =>
    provider.fork().authenticate(new PasswordCredential(`MADE\\${name}`, ALICE.password));
  return { logOn, setAside, count: (name) => sent.filter((each) => each === name).length };
}

test('a token over which controllers close the connection sets none aside, and is sent twice at most', async () => {
  const { logOn, setAside, count } = await member((user) => user === 'odd');
  await expect(logOn('odd')).rejects.toMatchObject({ code: 'STATUS_AUTHORITY_UNAVAILABLE' });
  expect(setAside).toEqual([]);
  expect(count('odd')).toBe(2);
  expect((await logOn('alice')).name).toBe('alice');
});

test('a logon whose connection is lost once succeeds', async () => {
  let logons = 0;
  const { logOn, setAside } = await member(() => logons++ === 0);
  expect((await logOn('alice')).name).toBe('alice');
  expect(setAside).toEqual([]);
});

test('a controller that closes the connection over every logon is set aside', async () => {
  let broken;
  const { logOn, setAside } = await member((_user, index) => {
    broken ??= index;
    return index === broken;
  });
  expect((await logOn('alice')).name).toBe('alice');
  expect(setAside).toHaveLength(1);
});

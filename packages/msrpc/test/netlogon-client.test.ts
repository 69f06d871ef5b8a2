import { Duplex } from 'node:stream';
import { Log, SecurityProviderError } from '@secprov/core';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { NetlogonClient } from '../src/index.js';
import { MAX_WAITING } from '../src/pool/lanes.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance', 'Date'] }));
afterEach(() => vi.useRealTimers());

const unavailable = { code: 'STATUS_AUTHORITY_UNAVAILABLE' };

/** A client whose controller never says anything. */
function silent(options = {}) {
  const sockets = [];
  const client = new NetlogonClient({
    locate: async () => [{ host: 'dc1.corp.test', address: '127.0.0.1' }],
    computerName: 'WEB1',
    domainName: 'corp.test',
    passwordHash: new Uint8Array(16),
    log: new Log(0),
    connect() {
      sockets.push(new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() }));
      return sockets.at(-1);
    },
    ...options,
  });
  return { client, sockets };
}

test.each([
  ['anonymous', { user: '' }],
  ['NTLMv1', { ntResponse: new Uint8Array(24) }],
  ['an oversized response', { ntResponse: new Uint8Array(0x10000) }],
  ['a short challenge', { challenge: new Uint8Array(7) }],
  ['a long name', { workstation: 'x'.repeat(1025) }],
  ['a NUL in a name', { user: 'alice\0x' }],
  ['half a surrogate pair', { domain: '\ud800' }],
])('%s reaches no controller', async (_, change) => {
  const { client, sockets } = silent();
  const good = {
    domain: '',
    user: 'a',
    workstation: '',
    challenge: Buffer.alloc(8),
    ntResponse: Buffer.alloc(60),
  };
  await expect(client.logon({ ...good, ...change })).rejects.toMatchObject({ code: 'STATUS_INVALID_TOKEN' });
  expect(sockets).toEqual([]);
});

test.each([{ computerName: '' }, { domainName: 'a..b' }, { timeout: 0 }, { maxConnections: 0 }])(
  '%o is refused at once',
  (options) => {
    expect(() => silent(options)).toThrow(expect.objectContaining({ code: 'STATUS_INVALID_CONFIGURATION' }));
  },
);

test('without sealing, a logon reaches no controller', async () => {
  const { client, sockets } = silent({ sealing: false });
  const request = {
    domain: '',
    user: 'a',
    workstation: '',
    challenge: Buffer.alloc(8),
    ntResponse: Buffer.alloc(60),
  };
  await expect(client.logon(request)).rejects.toMatchObject({
    code: 'STATUS_INVALID_CONFIGURATION',
    message: expect.stringContaining('netlogon.useSealing'),
  });
  expect(sockets).toEqual([]);
});

test("the locator's own error is kept, and any other outcome is an outage", async () => {
  const error = new SecurityProviderError('STATUS_INVALID_CONFIGURATION', 'bindstr');
  await expect(silent({ locate: () => Promise.reject(error) }).client.getDomains()).rejects.toBe(error);
  for (const locate of [async () => [], () => Promise.reject(new Error()), () => new Promise(() => {})]) {
    const outcome = expect(silent({ locate }).client.getDomains()).rejects.toMatchObject(unavailable);
    await vi.advanceTimersByTimeAsync(10_000);
    await outcome;
  }
});

test('a full queue refuses at once, and every waiting call ends in time', async () => {
  const { client } = silent({ maxConnections: 2, timeout: 1000 });
  const codes = [];
  const call = () => client.getDomains().catch(({ code }) => codes.push(code));
  const calls = Array.from({ length: MAX_WAITING + 2 }, call);
  await expect(client.getDomains()).rejects.toThrow(/Too many calls/);
  await vi.advanceTimersByTimeAsync(3100);
  expect(codes).toEqual(calls.map(() => unavailable.code));
});

test('close() ends running and waiting calls, and leaves no socket or timer', async () => {
  const { client, sockets } = silent({ maxConnections: 2 });
  const calls = Array.from({ length: 4 }, () => client.getDomains().catch(({ message }) => message));
  await vi.advanceTimersByTimeAsync(1);
  await client.close();
  expect(await Promise.all(calls)).toEqual(Array(4).fill('The NETLOGON client is closed'));
  expect(sockets.map((socket) => socket.closed)).toEqual([true]);
  expect(vi.getTimerCount()).toBe(0);
  await expect(client.getDomains()).rejects.toMatchObject(unavailable);
});

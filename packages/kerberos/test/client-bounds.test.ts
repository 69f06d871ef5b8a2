// What a client must not take from a KDC, a file or a caller, and what a typo may cost.
import { execFileSync } from 'node:child_process';
import { rmSync, truncateSync, writeFileSync } from 'node:fs';
import { CacheCredential, KeytabCredential, PasswordCredential } from '@secprov/core';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { scratchFile } from '../../core/test/scratch-file.js';
import { readCcache } from '../src/client/ccache.js';
import { TicketFlag } from '../src/client/service-ticket.js';
import { TicketCache } from '../src/client/ticket-cache.js';
import { element, fields, integer, Tag } from '../src/der/index.js';
import { KerberosClient } from '../src/index.js';
import { KdcRouter, passwordKey } from '../src/kdc/index.js';
import { makeCcache } from './made-ccache.js';
import { madeKdc, PASSWORD } from './made-kdc.js';
import { paData, paList } from './made-kdc-replies.js';
import { makeKeytab } from './made-tickets.js';

const SPN = 'HTTP/web.made.test';
const HOUR = 3_600_000;
const alice = new PasswordCredential('MADE.TEST\\alice', PASSWORD);
const at = (step, change) => (request) => (request.step === step ? change : undefined);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function open({ bindstr, dns }, credential = alice) {
  const client = new KerberosClient(credential, { bindstr, dns, timeout: 20_000 });
  onTestFinished(() => client.close());
  return client;
}

const cacheFile = (bytes) => scratchFile(bytes, 'cache');

test('a typo costs one proof, however many callers wait and whichever KDC is left', async () => {
  const wrong = at('proof', { error: 24 });
  const kdcs = [await madeKdc(() => ({ drop: true })), await madeKdc(wrong), await madeKdc(wrong)];
  const client = open({ ...kdcs[0], bindstr: kdcs.map(({ bindstr }) => bindstr).join() });
  const calls = Array.from({ length: 50 }, (_, n) =>
    client.ticketFor(`HTTP/web${n}`).catch(({ code }) => code),
  );
  expect(new Set(await Promise.all(calls))).toEqual(new Set(['STATUS_INVALID_CREDENTIALS']));
  expect(kdcs.map((kdc) => kdc.count('proof'))).toEqual([0, 1, 0]);
});

test.each([
  [{ drop: true }, 'UNANSWERED_PROOF'],
  [{ error: 29 }, 'UNANSWERED_PROOF'],
  [{ error: 60 }, 'UNANSWERED_PROOF'],
  [{ error: 37 }, undefined],
])('a proof that meets %j is an outage with the reason %s', async (change, reason) => {
  const error = await open(await madeKdc(at('proof', change)))
    .ticketFor(SPN)
    .catch((thrown) => thrown);
  expect([error.code, error.reasonCode]).toEqual(['STATUS_AUTHORITY_UNAVAILABLE', reason]);
});

test.each(['proof', 'tgs'])('a complaint about the time at %s is answered once', async (step) => {
  const kdc = await madeKdc(at(step, { error: 37 }));
  await expect(open(kdc).ticketFor(SPN)).rejects.toThrow('clock');
  expect(kdc.count(step)).toBe(2);
});

test.each([-20 * HOUR, 20 * HOUR])(
  "a ticket's end is by our clock, with the KDC's %i ms off",
  async (off) => {
    const { expires, clockOffset } = await open(await madeKdc(undefined, () => Date.now() + off)).ticketFor(
      SPN,
    );
    expect(Math.abs(clockOffset - off)).toBeLessThan(60_000);
    expect(Math.abs(expires - Date.now() - 10 * HOUR)).toBeLessThan(60_000);
  },
);

test('a granting ticket that is always refused is replaced once', async () => {
  const kdc = await madeKdc(at('tgs', { error: 20 }));
  await expect(open(kdc).ticketFor(SPN)).rejects.toThrow('revoked');
  expect(kdc.count('proof')).toBe(2);
});

test.each([{ cname: 'bob' }, { crealm: 'OTHER.TEST' }])(
  'a granting ticket for %j is refused',
  async (change) => {
    await expect(open(await madeKdc(at('proof', change))).grantingTicket()).rejects.toThrow(
      'another request',
    );
  },
);

test('a wrong password stays one, whatever status comes with it', async () => {
  const data = paData(3, Buffer.from('640000c00000000001000000', 'hex'));
  const client = open(await madeKdc(at('proof', { error: 24, data })));
  await expect(client.grantingTicket()).rejects.toThrow(failure('INVALID_CREDENTIALS'));
});

const rightKey = await passwordKey(PASSWORD, { etype: 18, salt: Buffer.from('salt'), parameters: undefined });
const right = { type: 18, bytes: rightKey.copyBytes(), principal: 'alice', kvno: 2 };
const keytab = (...entries) => new KeytabCredential(alice.name, makeKeytab(...entries));

test('of a keytab, the newest key is used, and of a type that the KDC offers', async () => {
  const offer = (etype) => fields(integer(etype), element(Tag.GENERAL_STRING, Buffer.from('salt')));
  const data = paList([[19, element(Tag.SEQUENCE, offer(17), offer(18))]]);
  const kdc = await madeKdc(at('ask', { error: 25, data }));
  await open(kdc, keytab(right, { ...right, bytes: Buffer.alloc(32), kvno: 1 })).grantingTicket();
  expect(kdc.count('proof')).toBe(1);
});

test("another user's key in a keytab is not tried", async () => {
  const kdc = await madeKdc();
  await expect(open(kdc, keytab({ ...right, principal: 'bob' })).grantingTicket()).rejects.toThrow(
    'It is for bob@MADE.TEST',
  );
  expect(kdc.requests).toEqual([]);
});

test('a client that is closed gives no ticket, even through a router that is open', async () => {
  const { router } = open(await madeKdc());
  const client = new KerberosClient(alice, { router });
  client.close();
  await expect(client.ticketFor(SPN)).rejects.toThrow(failure('INVALID_STATE'));
});

test('a KDC that offers only RC4 gets no proof', async () => {
  const data = paList([[19, element(Tag.SEQUENCE, fields(integer(23)))]]);
  const kdc = await madeKdc(() => ({ error: 25, data }));
  await expect(open(kdc).ticketFor(SPN)).rejects.toThrow('no AES key');
  expect(kdc.count('proof')).toBe(0);
});

test.each([
  ['ask', (realm) => ({ error: 68, crealm: realm })],
  ['tgs', (realm) => ({ service: `krbtgt/${realm}` })],
])('a circle of referrals at %s is left at once', async (step, refer) => {
  const kdc = await madeKdc((request) =>
    at(step, refer(request.realm === 'FAR.TEST' ? 'MADE.TEST' : 'FAR.TEST'))(request),
  );
  const client = open(kdc);
  await expect(client.ticketFor(SPN)).rejects.toThrow('circle');
  expect(kdc.count(step)).toBe(2);
});

test('a realm that is no DNS name is not looked up, and realms are remembered within a bound', async () => {
  const dns = { resolveSrv: vi.fn(async () => []), resolveAddresses: vi.fn(async () => []) };
  const router = new KdcRouter({ dns });
  onTestFinished(() => router.close());
  expect(await router.find('A B\n.TEST')).toBeUndefined();
  expect(dns.resolveSrv).not.toHaveBeenCalled();
  for (let n = 0; n <= 32; n++) await router.find(`R${n}.TEST`);
  dns.resolveSrv.mockClear();
  await router.find('R32.TEST');
  expect(dns.resolveSrv).not.toHaveBeenCalled();
  await router.find('R0.TEST');
  expect(dns.resolveSrv).toHaveBeenCalled();
});

test.each([
  ['an empty password', 'alice@made.test', '', SPN],
  ['a long password', 'alice@made.test', 'x'.repeat(1025), SPN],
  ['a name with a NUL', 'alice\0x@made.test', PASSWORD, SPN],
  ['a long name', `${'a'.repeat(1025)}@made.test`, PASSWORD, SPN],
  ['a service with a line break', 'alice@made.test', PASSWORD, 'HTTP/web\n'],
  ['a long service', 'alice@made.test', PASSWORD, `HTTP/${'w'.repeat(1024)}`],
])('%s reaches no KDC', async (_, name, password, spn) => {
  const kdc = await madeKdc();
  await expect(open(kdc, new PasswordCredential(name, password)).ticketFor(spn)).rejects.toThrow(
    /too long|must be such as/,
  );
  expect(kdc.requests).toEqual([]);
});

test('a ticket that is dropped while its successor is on the way is not fetched twice', async () => {
  let time = 0;
  const cache = new TicketCache(() => time);
  const load = vi.fn(async () => ({ expires: time + HOUR }));
  const first = await cache.get('a', load);
  time = 0.9 * HOUR;
  void cache.get('a', load);
  const refused = [first, undefined, undefined].map((ticket) => {
    cache.delete('a', ticket);
    return cache.get('a', load);
  });
  expect(await Promise.all(refused)).not.toContain(first);
  expect(load).toHaveBeenCalledTimes(2);
});

test('a cache gives no ticket that is marked invalid, and no view of its other keys', () => {
  expect(readCcache(makeCcache('alice', HOUR, TicketFlag.INVALID)).tickets).toEqual([]);
  const [{ ticket }] = readCcache(makeCcache('alice', HOUR)).tickets;
  expect(ticket.buffer.byteLength).toBe(ticket.length);
});

test.each([
  ['is cut short', makeCcache('alice', HOUR).subarray(0, -3)],
  ['is of another version', Buffer.concat([Buffer.of(5, 2), makeCcache('alice', HOUR).subarray(16, 46)])],
  ['has a name of 65 parts', makeCcache(Array(65).fill('a').join('/'), HOUR)],
])('a cache that %s is refused', (_, bytes) => {
  expect(() => readCcache(bytes)).toThrow(failure('INVALID_CONFIGURATION'));
});

test("another client's ticket in the cache is not used", async () => {
  const end = Date.now() + HOUR;
  // Both names have five letters, and the header with the cache's own client takes 46 bytes.
  const bytes = Buffer.concat([
    makeCcache('alice', end).subarray(0, 46),
    makeCcache('oscar', end).subarray(46),
  ]);
  const client = open(await madeKdc(), new CacheCredential(cacheFile(bytes)));
  await expect(client.grantingTicket()).rejects.toThrow('no ticket-granting ticket');
});

test.each([
  ['until its service refuses it', HOUR, [0, 1]],
  ['only if it has some life left', 30_000, [1, 2]],
])('a service ticket in the cache is used %s', async (_, life, expected) => {
  const stored = makeCcache('alice', Date.now() + life, 0, SPN).subarray(46);
  const kdc = await madeKdc();
  const path = cacheFile(Buffer.concat([makeCcache('alice', Date.now() + HOUR), stored]));
  const client = open(kdc, new CacheCredential(path));
  for (const count of expected) {
    await client.ticketFor(SPN);
    expect(kdc.count('tgs')).toBe(count);
    client.forget(SPN);
  }
});

test('a cache that is too large is not read', async () => {
  const path = cacheFile('');
  truncateSync(path, (4 << 20) + 1);
  await expect(open({}, new CacheCredential(path)).grantingTicket()).rejects.toThrow('is larger than');
});

test.skipIf(process.platform === 'win32')('a pipe in place of the cache blocks nothing', async () => {
  const path = cacheFile('');
  rmSync(path);
  execFileSync('mkfifo', [path]);
  await expect(open({}, new CacheCredential(path)).grantingTicket()).rejects.toThrow('is not a file');
});

test.skipIf(process.platform === 'win32')(
  "the default cache is refused if it is another user's",
  async () => {
    const uid = 2 ** 32 + process.pid;
    const path = `/tmp/krb5cc_${uid}`;
    writeFileSync(path, makeCcache('alice', Date.now() + HOUR), { flag: 'wx' });
    onTestFinished(() => rmSync(path));
    vi.stubEnv('KRB5CCNAME', '');
    vi.spyOn(process, 'getuid').mockReturnValue(uid);
    const client = open(await madeKdc(), new CacheCredential());
    await expect(client.grantingTicket()).rejects.toThrow('belongs to another user');
  },
);

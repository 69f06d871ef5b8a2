import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { CacheCredential, KeytabCredential, PasswordCredential } from '@secprov/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TicketFlag } from '../src/client/service-ticket.js';
import { TicketCache } from '../src/client/ticket-cache.js';
import { fields, integer, octets } from '../src/der/index.js';
import { KerberosClient, UnansweredProofError } from '../src/index.js';
import { makeCcache } from './made-ccache.js';
import { madeKdc, PASSWORD } from './made-kdc.js';
import { etypeInfo, paData, paList } from './made-kdc-replies.js';

const SPN = 'HTTP/web.made.test';
const HOUR = 3_600_000;
const alice = new PasswordCredential('MADE.TEST\\alice', PASSWORD);
const at = (step, change) => (request) => (request.step === step ? change : undefined);

function open({ bindstr, dns }, credential = alice, now = Date.now) {
  const client = new KerberosClient(credential, { bindstr, dns, now, timeout: 20_000 });
  onTestFinished(() => client.close());
  return client;
}

function cacheFile(bytes) {
  const folder = mkdtempSync(join(tmpdir(), 'ccache-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'cache'), bytes);
  return join(folder, 'cache');
}

test('a ticket is fetched once, however many callers wait', async () => {
  const kdc = await madeKdc();
  const client = open(kdc);
  await Promise.all([SPN, SPN, 'HTTP/other'].map((spn) => client.ticketFor(spn)));
  expect((await client.ticketFor(SPN)).service).toEqual({ name: SPN, realm: 'MADE.TEST' });
  expect(kdc.requests.map(({ step }) => step)).toEqual(['ask', 'proof', 'tgs', 'tgs']);
});

const wrongChecksum = [[149, fields(integer(16), octets(Buffer.alloc(12)))]];
test.each([
  ...['proof', 'tgs'].flatMap((step) => [
    [step, { nonce: 2 ** 31 }, 'another request'],
    [step, { service: 'HTTP/other' }, 'another request'],
    [step, { srealm: 'OTHER.TEST' }, 'another request'],
    [step, { cname: 'bob' }, 'another request'],
    [step, { crealm: 'OTHER.TEST' }, 'another request'],
    [step, { life: -60_000 }, 'not valid at this time'],
    [step, { etype: 23 }, 'only AES'],
  ]),
  ['proof', { flags: TicketFlag.ENC_PA_REP }, 'another request'],
  ['proof', { flags: TicketFlag.ENC_PA_REP, padata: wrongChecksum }, 'another request'],
  ['proof', { usage: 4 }, 'another key'],
  ['tgs', { usage: 4 }, 'not under the session key'],
  ['tgs', { now: Date.now() + HOUR }, 'not valid at this time'],
  ['tgs', { service: 'krbtgt/MADE.TEST' }, 'another request'],
])('a reply to %s with %j is refused', async (step, change, text) => {
  await expect(open(await madeKdc(at(step, change))).ticketFor(SPN)).rejects.toThrow(text);
});

test.each([
  ['wrong', { error: 24 }],
  ['unanswered', { drop: true }],
])('a proof that is %s goes to no second KDC', async (kind, change) => {
  const [first, second] = [await madeKdc(at('proof', change)), await madeKdc()];
  const client = open({ ...first, bindstr: `${first.bindstr},${second.bindstr}` });
  const error = await client.ticketFor(SPN).catch((thrown) => thrown);
  expect(error instanceof UnansweredProofError).toBe(kind === 'unanswered');
  expect([first.count('proof'), second.count('proof')]).toEqual([1, 0]);
});

test('a wrong password is not tried again', async () => {
  const kdc = await madeKdc(at('proof', { error: 24 }));
  const client = open(kdc);
  for (const spn of [SPN, SPN, 'HTTP/other']) {
    await expect(client.ticketFor(spn)).rejects.toMatchObject({ code: 'STATUS_INVALID_CREDENTIALS' });
  }
  expect(kdc.count('proof')).toBe(1);
});

test('a KDC that fails is passed over, and then asked last', async () => {
  const [dead, live] = [await madeKdc(() => ({ drop: true })), await madeKdc()];
  await open({ ...live, bindstr: `${dead.bindstr},${live.bindstr}` }).ticketFor(SPN);
  expect([dead.requests.length, live.requests.length]).toEqual([1, 3]);
});

test('with a home realm, the name that a user types chooses no server', async () => {
  const { bindstr, requests } = await madeKdc(() => ({ error: 6 }));
  const dns = { resolveSrv: vi.fn(async () => []), resolveAddresses: vi.fn(async () => []) };
  const client = new KerberosClient(new PasswordCredential('x@elsewhere.test', 'x'), {
    bindstr,
    dns,
    realm: 'made.test',
  });
  await expect(client.grantingTicket()).rejects.toMatchObject({ code: 'STATUS_ACCOUNT_NOT_FOUND' });
  client.close();
  expect(requests).toMatchObject([{ cname: 'x@elsewhere.test', realm: 'MADE.TEST' }]);
  expect(dns.resolveSrv).not.toHaveBeenCalled();
});

test('referrals are followed for the client and for the service', async () => {
  const kdc = await madeKdc(({ step, realm }) => {
    if (realm === 'MAIL.TEST') return { error: 68, crealm: 'MADE.TEST' };
    return step === 'tgs' && realm === 'MADE.TEST' ? { service: 'krbtgt/FAR.TEST' } : undefined;
  });
  const client = open({ dns: kdc.dns }, new PasswordCredential('alice@mail.test', PASSWORD));
  expect((await client.ticketFor(SPN)).service.realm).toBe('FAR.TEST');
});

test.each([
  ['ask', (n) => ({ error: 68, crealm: `R${n}.TEST` })],
  ['tgs', (n) => ({ service: `krbtgt/R${n}.TEST` })],
])('referrals at %s come to an end', async (step, change) => {
  const kdc = await madeKdc((request) => at(step, change(kdc.requests.length))(request));
  await expect(open(kdc).ticketFor(SPN)).rejects.toThrow('more than 8 realms');
  expect(kdc.count(step)).toBe(9);
});

test.each([
  ['STATUS_ACCOUNT_DISABLED', paData(3, Buffer.from('720000c00000000001000000', 'hex'))],
  ['STATUS_ACCOUNT_LOCKED', paList([[3, Buffer.from('340200c00000000001000000', 'hex')]])],
  ['STATUS_ACCOUNT_LOCKED', undefined],
  ['STATUS_ACCOUNT_RESTRICTED', paData(3, Buffer.from('6f0000c00000000001000000', 'hex'))],
])("a revoked account's e-data gives %s", async (code, data) => {
  await expect(open(await madeKdc(() => ({ error: 18, data }))).ticketFor(SPN)).rejects.toMatchObject({
    code,
  });
});

test.each([
  ['STATUS_ACCOUNT_DISABLED', 'CLIENT LOCKED OUT'],
  ['STATUS_ACCOUNT_LOCKED', 'LOCKED_OUT'],
])("MIT's text for a revoked account gives %s", async (code, text) => {
  await expect(open(await madeKdc(() => ({ error: 18, text }))).ticketFor(SPN)).rejects.toMatchObject({
    code,
  });
});

test('an account without an AES key is not taken for one that needs armoring', async () => {
  const kdc = await madeKdc(() => ({ error: 25, data: paList([[136, Buffer.of()]]) }));
  await expect(open(kdc).ticketFor(SPN)).rejects.toThrow('no AES key');
  expect(kdc.count('proof')).toBe(0);
});

test('a KDC that demands armoring gets no proof', async () => {
  const kdc = await madeKdc(() => ({
    error: 25,
    data: paList([
      [136, Buffer.of()],
      [19, etypeInfo('salt')],
    ]),
  }));
  await expect(open(kdc).ticketFor(SPN)).rejects.toThrow('armoring');
  expect(kdc.count('proof')).toBe(0);
});

test('a ticket is replaced before it ends, and serves meanwhile', async () => {
  let time = Date.now();
  const now = () => time;
  const client = open(await madeKdc(undefined, now), alice, now);
  const first = await client.ticketFor(SPN);
  time += 9 * HOUR;
  expect(await client.ticketFor(SPN)).toBe(first);
  await expect
    .poll(async () => (await client.ticketFor(SPN)).expires, { timeout: 20_000 })
    .toBeGreaterThan(first.expires);
});

test('the cache drops what was used longest ago, and gives nothing that has ended', async () => {
  let time = 0;
  const cache = new TicketCache(() => time, 2);
  const load = vi.fn(async () => ({ expires: time + HOUR }));
  for (const key of ['a', 'b', 'a', 'c', 'a', 'b']) await cache.get(key, load);
  expect(load).toHaveBeenCalledTimes(4);
  time = HOUR;
  expect((await cache.get('a', load)).expires).toBe(2 * HOUR);
});

test('the tickets of a cache go when its file changes', async () => {
  const path = cacheFile(makeCcache('alice', Date.now() + HOUR));
  const client = open(await madeKdc(), new CacheCredential(`FILE:${path}`));
  expect((await client.ticketFor(SPN)).client.name).toBe('alice');
  writeFileSync(path, makeCcache('bob', Date.now() - HOUR));
  await expect(client.ticketFor(SPN)).rejects.toThrow('have expired: run kinit');
  rmSync(path);
  await expect(client.ticketFor(SPN)).rejects.toThrow('does not exist: run kinit');
});

test("a cache's renewable ticket is renewed", async () => {
  let time = Date.now();
  const now = () => time;
  const path = cacheFile(makeCcache('alice', time + HOUR, TicketFlag.RENEWABLE));
  const client = open(await madeKdc(undefined, now), new CacheCredential(path), now);
  const { expires } = await client.grantingTicket();
  time += 0.9 * HOUR;
  await expect
    .poll(async () => (await client.grantingTicket()).expires, { timeout: 20_000 })
    .toBeGreaterThan(expires);
});

test.each(['KEYRING:persistent:1000', 'KCM:', 'DIR:/run/user/1000/krb5cc', 'MSLSA:'])(
  'the cache %s is refused by its kind',
  async (name) => {
    await expect(open({}, new CacheCredential(name)).ticketFor(SPN)).rejects.toMatchObject({
      code: 'STATUS_UNSUPPORTED',
      message: expect.stringContaining(name.split(':')[0]),
    });
  },
);

test('no key shows in a ticket or a credential that is printed', async () => {
  const things = [
    await open(await madeKdc()).ticketFor(SPN),
    new KeytabCredential('svc', Buffer.alloc(32, 9)),
  ];
  expect(inspect(things, { depth: 9 }) + JSON.stringify(things)).not.toMatch(/09 09 09|9,\s*9,\s*9/);
});

test('a wrong path to a keytab is called one', async () => {
  const path = `${cacheFile('')}.keytab`;
  await expect(open(await madeKdc(), new KeytabCredential('svc', path)).ticketFor(SPN)).rejects.toMatchObject(
    {
      code: 'STATUS_INVALID_CONFIGURATION',
      message: expect.stringContaining(`The keytab cannot be read: ${path}`),
    },
  );
});

test.each(['ask', 'proof'])('an account that the KDC does not know at the %s is named', async (step) => {
  await expect(open(await madeKdc(at(step, { error: 6 }))).ticketFor(SPN)).rejects.toThrow(
    /knows no such account: .?alice.? in .?MADE\.TEST/,
  );
});

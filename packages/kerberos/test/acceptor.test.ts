import { inspect } from 'node:util';
import { MemoryReplayCache, SecurityProviderError } from '@secprov/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { element, Tag } from '../src/der/index.js';
import { isKerberosToken, peekTicket, ServiceKeys, wipe, wrap } from '../src/index.js';
import { accept, SKEW } from './accept.js';
import { gssChecksum, ifRelevant, makeKeytab, makeRequest, randomKey } from './made-tickets.js';

const key = randomKey(18);
const keys = new ServiceKeys({ keytab: makeKeytab(key) });
const pac = { type: 128, bytes: Buffer.alloc(8) };
const framed = (oid, request) =>
  element(0x60, element(Tag.OID, Buffer.from(oid, 'hex')), Buffer.of(1, 0), request);

test('a bare request without a PAC gives a client, no logon and a bare reply', async () => {
  const { client, logon, replyToken } = await accept(makeRequest(key), keys);
  expect([client.name, logon, replyToken?.[0]]).toEqual(['alice', undefined, 0x6f]);
});

test.each(['2a864886f712010202', '2a864882f712010202'])(
  'the reply has the OID of the request, %s',
  async (oid) => {
    const token = framed(oid, makeRequest(key));
    expect(isKerberosToken(token)).toBe(true);
    expect(Buffer.from((await accept(token, keys)).replyToken ?? []).toString('hex')).toContain(
      `${oid}02006f`,
    );
  },
);

test("with no mutual authentication, the client's subkey and sequence number serve both ways", async () => {
  const subkey = randomKey(17);
  const { replyToken, session } = await accept(
    makeRequest(key, { subkey, checksum: gssChecksum(0x30) }),
    keys,
  );
  expect(replyToken).toBeUndefined();
  expect(session).toEqual({
    etype: 17,
    key: new Uint8Array(subkey.bytes),
    acceptorSubkey: false,
    sendSequence: 0xffff_fff0,
    receiveSequence: 0xffff_fff0,
  });
  wipe(session);
  expect(() => wrap(session, Buffer.of(1), true)).toThrow('disposed');
});

test('delegated credentials are ignored', async () => {
  const checksum = gssChecksum(0x3, Buffer.of(1, 0, 2, 0, 0xff, 0xff));
  expect((await accept(makeRequest(key, { checksum }), keys)).flags).toEqual({
    mutual: true,
    integrity: false,
    confidentiality: false,
  });
});

test.each([
  ['marked invalid', { ticket: { flags: 0x0100_0000 } }],
  ['postdated', { ticket: { flags: 0x0200_0000 } }],
  ['anonymous', { ticket: { flags: 0x8000 } }],
  ['anonymous', { ticket: { client: 'WELLKNOWN/ANONYMOUS' }, client: 'WELLKNOWN/ANONYMOUS' }],
  ['session key uses RC4', { sessionKey: randomKey(23) }],
  ['subkey uses RC4', { subkey: randomKey(23) }],
  ['wrong length', { subkey: { type: 18, bytes: Buffer.alloc(16) } }],
  ['User-to-user', { apOptions: 0x4000_0000 }],
  ['DCE-style', { checksum: gssChecksum(0x1002) }],
  ['no GSS-API checksum', { checksum: { type: 16, bytes: Buffer.alloc(12) } }],
  ['another client', { client: 'administrator' }],
  ['seconds ahead', { ctime: Date.now() + 3_600_000 }],
  ['type 128 is not supported', { ticket: { data: [pac] } }],
  ['more than one PAC', { ticket: { data: [ifRelevant(pac), ifRelevant(pac)] } }],
  ['PAC is not signed', { ticket: { data: [ifRelevant(pac)] } }],
])('refused: %s', async (message, changes) => {
  await expect(accept(makeRequest(key, changes), keys)).rejects.toThrow(message);
});

test('a replay is refused if its first use is forgotten while the cache is being asked', async () => {
  const ctime = Math.floor(Date.now() / 1000) * 1000;
  let clock = ctime - SKEW + 1;
  const now = () => clock;
  const cache = new MemoryReplayCache({ now });
  const token = makeRequest(key, { ctime });
  await accept(token, keys, { now, replayCache: cache });
  clock = ctime + SKEW - 1;
  const remember = (hash, ttl) => {
    clock += 6000;
    return cache.remember(hash, ttl);
  };
  await expect(accept(token, keys, { now, replayCache: { remember } })).rejects.toThrow('Clock skew');
});

test('a keytab may have holes, other types and several versions', async () => {
  const newer = { ...randomKey(18), kvno: 300 };
  const several = new ServiceKeys({ keytab: makeKeytab(40, randomKey(23), key, 7, newer, randomKey(17)) });
  for (const each of [key, newer]) await accept(makeRequest(each), several);
  await expect(accept(makeRequest(randomKey(18)), several)).rejects.toThrow('kvno 300, 1');
});

test("an SPN that a keytab does not name has the account's keys, and nobody else's", async () => {
  const foreign = { ...randomKey(18), principal: 'cifs/files.made.test' };
  const mixed = new ServiceKeys({
    account: 'WEB$',
    keytab: makeKeytab({ ...key, principal: 'WEB$' }, foreign),
  });
  await accept(makeRequest(key), mixed);
  await expect(accept(makeRequest(foreign), mixed)).rejects.toThrow('does not decrypt');
});

test.each([
  ['damaged', { keytab: makeKeytab(key).subarray(0, 30) }],
  ['0x502', { keytab: Buffer.of(5, 1) }],
  ['no AES key', { keytab: makeKeytab(randomKey(23)) }],
  ['service.password or a keytab', { account: 'WEB$', realm: 'made.test', password: '' }],
  ['DNS domain', { account: 'WEB$', password: 'secret' }],
])('keys are not made: %s', (message, init) => {
  expect(() => new ServiceKeys(init)).toThrow(message);
});

test('keys do not print their password', () => {
  const secret = new ServiceKeys({ account: 'WEB$', realm: 'made.test', password: 'secret' });
  expect(inspect(secret, { showHidden: true }) + JSON.stringify(secret)).not.toContain('secret');
});

test('a damaged token is refused with our own error, or differs only where nothing is protected', async () => {
  const token = framed('2a864886f712010202', makeRequest(key));
  const clear = token.indexOf('web.made.test') + 'web.made.test'.length;
  for (let index = 0; index < token.length; index++) {
    await expect(accept(token.subarray(0, index), keys)).rejects.toBeInstanceOf(SecurityProviderError);
    const changed = Buffer.from(token);
    changed[index] ^= 0x81;
    const outcome = await accept(changed, keys).catch((error) => error);
    if (index >= clear || outcome instanceof Error) expect(outcome).toBeInstanceOf(SecurityProviderError);
  }
});

test('other bytes are not a ticket', () => {
  let nested = Buffer.alloc(0);
  for (let depth = 0; depth < 2000; depth++) nested = element(0x6e, nested);
  for (const bytes of [nested, Buffer.of(0x6e, 0x80, 0, 0), Buffer.of(0x6e, 0x84, 255, 255, 255, 255)]) {
    expect(peekTicket(bytes)).toBeUndefined();
  }
  expect(isKerberosToken(Buffer.from('NTLMSSP\0'))).toBe(false);
  expect(isKerberosToken(framed('2b0601050502', Buffer.alloc(0)))).toBe(false);
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => peekTicket(element(0x6e, element(0x30, bytes))) === undefined),
    { seed: 1 },
  );
});

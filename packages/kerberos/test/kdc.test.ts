import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { findEncryptionType } from '../src/crypto/encryption-types.js';
import { Key } from '../src/crypto/key.js';
import { applicationTag, DerReader } from '../src/der/index.js';
import { askPreauthentication, passwordKey, requestInitialTicket, tcpTransport } from '../src/kdc/index.js';
import { MAX_REPLY_BYTES } from '../src/kdc/transport.js';
import { asReply, krbError, methodData, replyPart } from './made-kdc-replies.js';

const client = { name: 'alice', realm: 'MADE.TEST' };
const keyOf = (byte) => new Key(findEncryptionType(18), Buffer.alloc(32, byte));

function nonceOf(request) {
  const reader = new DerReader(request);
  const only = (wanted, read) =>
    reader.sequence(() =>
      [0, 1, 2, 3, 4, 5, 6, 7, 8].map((n) => reader.optional(n, n === wanted ? read : () => reader.rest())),
    )[wanted];
  return reader.within(applicationTag(10), () => only(4, () => only(7, () => reader.integer())));
}

async function kdc(serve, timeout = 20_000) {
  const server = createServer((socket) => socket.on('error', () => {}).once('data', () => serve(socket)));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return tcpTransport('127.0.0.1', timeout, server.address().port)(Buffer.of(1));
}

test('a request without a proof gives the AES keys and their salt', async () => {
  const { keys } = await askPreauthentication(async () => krbError(25, methodData('MADE.TESTAlice')), client);
  expect(keys.map(({ etype, salt }) => [etype, String(salt)])).toEqual([[18, 'MADE.TESTAlice']]);
  await expect(askPreauthentication(async () => krbError(6), client)).rejects.toMatchObject({
    code: 'STATUS_ACCOUNT_NOT_FOUND',
    authorityStatus: 6,
  });
});

test('a reply counts only under our key, with our nonce and our service (RFC 4120 3.1.5)', async () => {
  const ask = ({ key = keyOf(1), shift = 0, service = 'HTTP/web' }) => {
    const send = async (request) =>
      asReply(key.encrypt(3, Buffer.alloc(16), replyPart(nonceOf(request) + shift, service)));
    return requestInitialTicket(send, client, 'HTTP/web', { key: keyOf(1), skew: 0 });
  };
  expect((await ask({})).serviceName).toBe('HTTP/web');
  await expect(ask({ key: keyOf(2) })).rejects.toMatchObject({ code: 'STATUS_INVALID_CREDENTIALS' });
  await expect(ask({ shift: 1 })).rejects.toThrow('another request');
  await expect(ask({ service: 'HTTP/other' })).rejects.toThrow('another request');
});

test.each(['00000001', '00000000', '00100001', '1000'])(
  'an iteration count of 0x%s is refused',
  async (hex) => {
    const info = { etype: 18, salt: Buffer.from('salt'), parameters: Buffer.from(hex, 'hex') };
    await expect(passwordKey('password', info)).rejects.toThrow('out of bounds');
  },
);

test('a reply may come in pieces', async () => {
  const reply = kdc((socket) => socket.write(Buffer.of(0, 0), () => socket.write(Buffer.of(0, 2, 7, 8))));
  expect([...(await reply)]).toEqual([7, 8]);
});

test('a reply that is too long, is cut short or never comes is an outage', async () => {
  const prefix = Buffer.alloc(4);
  prefix.writeUInt32BE(MAX_REPLY_BYTES + 1);
  const outage = (text) => ({ code: 'STATUS_AUTHORITY_UNAVAILABLE', message: expect.stringContaining(text) });
  await expect(kdc((socket) => socket.write(prefix))).rejects.toMatchObject(outage('announces more'));
  await expect(kdc((socket) => socket.end(Buffer.of(0, 0, 0, 9, 1)))).rejects.toMatchObject(outage('closed'));
  await expect(kdc(() => {}, 50)).rejects.toMatchObject(outage('no answer in 50 ms'));
});

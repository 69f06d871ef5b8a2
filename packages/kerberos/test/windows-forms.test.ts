// Forms that [MS-KILE] and [MS-PAC] describe and that the lab's peers do not send, made by hand.
import { randomBytes } from 'node:crypto';
import { ByteBuffer } from '@secprov/core';
import { expect, test } from 'vitest';
import { requireEncryptionType } from '../src/crypto/encryption-types.js';
import { Key } from '../src/crypto/key.js';
import { Usage } from '../src/crypto/key-derivation.js';
import { element, Tag } from '../src/der/index.js';
import { ServiceKeys, unwrap } from '../src/index.js';
import { accept } from './accept.js';
import { ifRelevant, makeKeytab, makeRequest, randomKey } from './made-tickets.js';

const key = randomKey(18);
const cipher = new Key(requireEncryptionType(18, 'test'), key.bytes);
const keys = new ServiceKeys({ keytab: makeKeytab(key) });

test("the authenticator may spell the client in another case, and the ticket's spelling is kept", async () => {
  const { client } = await accept(makeRequest(key, { client: 'ALICE', realm: 'made.test' }), keys);
  expect(client).toEqual({ name: 'alice', realm: 'MADE.TEST' });
  await expect(accept(makeRequest(key, { realm: 'OTHER.TEST' }), keys)).rejects.toThrow('another client');
});

test('a negative sequence number and optional authorization data are accepted', async () => {
  const data = [ifRelevant(...[129, 141, 142, 143, 144].map((type) => ({ type, bytes: Buffer.alloc(4) })))];
  const sequence = element(Tag.INTEGER, Buffer.of(0x80, 0, 0, 1));
  const { session } = await accept(makeRequest(key, { sequence, data, ticket: { data } }), keys);
  expect(session.receiveSequence).toBe(0x8000_0001);
});

test.each([
  [0, 28],
  [16, 28],
  [16, 44],
])('a sealed message with EC %i and RRC 28 may be rotated by %i', (filler, rotation) => {
  const session = { etype: 18, key: key.bytes, acceptorSubkey: true, sendSequence: 0, receiveSequence: 0 };
  const header = Buffer.of(5, 4, 6, 0xff, 0, filler, ...Buffer.alloc(10));
  const message = Buffer.from('hello');
  const body = cipher.encrypt(Usage.INITIATOR_SEAL, randomBytes(16), message, Buffer.alloc(filler), header);
  header.writeUInt16BE(28, 6);
  const token = Buffer.concat([header, body.subarray(-rotation), body.subarray(0, -rotation)]);
  const changed = Buffer.from(token);
  changed[20] ^= 1;
  expect(() => unwrap(session, changed)).toThrow('changed');
  expect(unwrap(session, token)).toEqual(message);
});

test.each(['alice@other.test', 'Zoë'])(
  "%s: a read-only controller's PAC may have unknown and empty buffers",
  async (client) => {
    const authtime = Math.floor(Date.now() / 1000) * 1000;
    const clientInfo = new ByteBuffer()
      .writeUint64LE(BigInt(authtime + 11_644_473_600_000) * 10_000n)
      .writeUint16LE(client.length * 2)
      .writeBytes(Buffer.from(client, 'utf16le'))
      .toBytes();
    const signature = Buffer.of(16, ...Buffer.alloc(17));
    const buffers = [
      [6, signature],
      [7, signature],
      [10, clientInfo],
      [19, randomBytes(16)],
      [13, Buffer.alloc(0)],
    ];
    const offset = (index) => 88 + 48 * index;
    const pac = Buffer.alloc(offset(4));
    pac.writeUInt32LE(buffers.length);
    for (const [index, [type, bytes]] of buffers.entries()) {
      pac.writeUInt32LE(type, 8 + 16 * index);
      pac.writeUInt32LE(bytes.length, 12 + 16 * index);
      pac.writeUInt32LE(offset(index), 16 + 16 * index);
      pac.set(bytes, offset(index));
    }
    pac.set([...cipher.checksum(Usage.PAC, pac), 0x34, 0x12], offset(0) + 4);
    pac.set([...randomBytes(12), 0x34, 0x12], offset(1) + 4);
    const ticket = { client, authtime, data: [ifRelevant({ type: 128, bytes: pac })] };
    const accepted = await accept(makeRequest(key, { client, ticket }), keys);
    expect(accepted.client.name).toBe(client.replace('@', '\\@'));
  },
);

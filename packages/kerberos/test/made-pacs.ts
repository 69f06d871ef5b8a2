// Signed PACs made by hand, and whole logons that carry them.
import { randomBytes } from 'node:crypto';
import { ByteBuffer, Sid } from '@secprov/core';
import { makeKerbValidationInfo } from '../../msrpc/test/made-validation.js';
import { requireEncryptionType } from '../src/crypto/encryption-types.js';
import { Key } from '../src/crypto/key.js';
import { element, Tag } from '../src/der/index.js';
import { gssChecksum, ifRelevant, makeRequest, REALM } from './made-tickets.js';

const KERBEROS = element(Tag.OID, Buffer.from('2a864886f712010202', 'hex'));
const PAC_CHECKSUM_USAGE = 17;

/** [MS-PAC] 2.7. */
function clientInfo(name, authtime) {
  const info = new ByteBuffer().writeUint64LE(BigInt(authtime + 11_644_473_600_000) * 10_000n);
  return info
    .writeUint16LE(name.length * 2)
    .writeBytes(Buffer.from(name, 'utf16le'))
    .toBytes();
}

/** [MS-PAC] 2.10, extended, with nothing but the SID. */
function upnDnsInfo(sid) {
  const bytes = Sid.parse(sid).toBytes();
  const info = new ByteBuffer().writeZeros(8).writeUint32LE(2).writeZeros(4);
  return info.writeUint16LE(bytes.length).writeUint16LE(20).writeBytes(bytes).toBytes();
}

/** `user` is as for `makeKerbValidationInfo`. `without` lists types of buffer to leave out. */
export function makePac({ type, bytes }, { user = {}, client = 'alice', authtime, upnSid, without = [] }) {
  const key = new Key(requireEncryptionType(type, 'test'), bytes);
  const signature = new ByteBuffer()
    .writeUint32LE(key.type.checksumType)
    .writeZeros(key.type.macBytes)
    .toBytes();
  const buffers = [
    [1, makeKerbValidationInfo(user)],
    [10, clientInfo(client, authtime)],
    [12, upnSid && upnDnsInfo(upnSid)],
    [6, signature],
    [7, signature],
  ].filter(([kind, content]) => content && !without.includes(kind));
  const head = new ByteBuffer().writeUint32LE(buffers.length).writeUint32LE(0);
  const body = new ByteBuffer();
  const offsets = {};
  for (const [kind, content] of buffers) {
    offsets[kind] = 8 + 16 * buffers.length + body.index;
    head.writeUint32LE(kind).writeUint32LE(content.length).writeUint64LE(BigInt(offsets[kind]));
    body.writeBytes(content).pad(8);
  }
  const pac = Buffer.concat([head.toBytes(), body.toBytes()]);
  if (offsets[6]) pac.set(key.checksum(PAC_CHECKSUM_USAGE, pac), offsets[6] + 4);
  if (offsets[7]) pac.set(randomBytes(key.type.macBytes), offsets[7] + 4);
  return pac;
}

/**
 * The framed token of a domain user's logon, with a ticket that is good for an hour from `issued`. `pac`
 * goes to `makePac`, with the `key` to sign it and a `change` to make in it afterwards; `false` leaves it out.
 */
export function makeLogon(
  serviceKey,
  { user = {}, issued = Date.now(), pac = {}, bindingsHash, realm = REALM } = {},
) {
  const { name: client = 'alice' } = user;
  const authtime = Math.floor(issued / 1000) * 1000;
  const bytes = pac && makePac(pac.key ?? serviceKey, { user, client, authtime, ...pac });
  pac.change?.(bytes);
  const checksum = gssChecksum(0x32);
  if (bindingsHash) checksum.bytes.set(bindingsHash, 4);
  const ticket = { client, realm, authtime, data: bytes ? [ifRelevant({ type: 128, bytes })] : [] };
  return element(
    0x60,
    KERBEROS,
    Buffer.of(1, 0),
    makeRequest(serviceKey, { client, realm, checksum, ticket }),
  );
}

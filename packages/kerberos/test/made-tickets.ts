// Tickets, authenticators and keytabs made by hand, for what no KDC or client gives on demand.
import { randomBytes } from 'node:crypto';
import { ByteBuffer } from '@secprov/core';
import { requireEncryptionType } from '../src/crypto/encryption-types.js';
import { Key } from '../src/crypto/key.js';
import { applicationTag, element, fields, integer, octets, Tag, time } from '../src/der/index.js';

export const REALM = 'MADE.TEST';
export const SPN = 'HTTP/web.made.test';

const string = (text) => element(Tag.GENERAL_STRING, Buffer.from(text));
const name = (text) => fields(integer(1), element(Tag.SEQUENCE, ...text.split('/').map(string)));
const word = (value) => new ByteBuffer().writeUint32BE(value).toBytes();
const bits = (value) => element(Tag.BIT_STRING, Buffer.of(0), word(value));
const typed = ({ type, bytes }) => fields(integer(type), octets(bytes));
const application = (number, ...values) => element(applicationTag(number), fields(...values));

export const randomKey = (type) => ({ type, bytes: randomBytes(type === 18 || type === 20 ? 32 : 16) });
export const authorizationData = (elements) => element(Tag.SEQUENCE, ...elements.map(typed));
export const ifRelevant = (...elements) => ({ type: 1, bytes: authorizationData(elements) });

export function gssChecksum(flags, more = Buffer.alloc(0)) {
  const bytes = new ByteBuffer()
    .writeUint32LE(16)
    .writeZeros(16)
    .writeUint32LE(flags)
    .writeBytes(more)
    .toBytes();
  return { type: 0x8003, bytes };
}

function encrypted({ type, bytes }, usage, plain) {
  const cipher =
    type === 23
      ? plain
      : new Key(requireEncryptionType(type, 'test'), bytes).encrypt(usage, randomBytes(16), plain);
  return fields(integer(type), undefined, octets(cipher));
}

export function makeTicket(serviceKey, sessionKey, changes = {}) {
  const { flags, client, realm, authtime, data } = {
    flags: 0,
    client: 'alice',
    realm: REALM,
    authtime: Date.now(),
    data: [],
    ...changes,
  };
  const transited = typed({ type: 1, bytes: Buffer.alloc(0) });
  const head = [bits(flags), typed(sessionKey), string(realm), name(client), transited];
  const times = [time(authtime), undefined, time(authtime + 3_600_000), undefined];
  const part = application(
    3,
    ...head,
    ...times,
    undefined,
    data.length > 0 ? authorizationData(data) : undefined,
  );
  return application(1, integer(5), string(REALM), name(SPN), encrypted(serviceKey, 2, part));
}

/** A bare AP-REQ, with a new ticket or the one in `issued`. */
export function makeRequest(serviceKey, changes = {}) {
  const { sessionKey, ticket, client, checksum, subkey, ctime, apOptions, realm, sequence, data } = {
    sessionKey: randomKey(18),
    ticket: {},
    client: 'alice',
    checksum: gssChecksum(0x32),
    subkey: undefined,
    ctime: Date.now(),
    apOptions: 0,
    realm: REALM,
    sequence: integer(0xffff_fff0),
    data: undefined,
    ...changes,
  };
  const head = [integer(5), string(realm), name(client), checksum && typed(checksum)];
  const part = application(
    2,
    ...head,
    integer(0),
    time(ctime),
    subkey && typed(subkey),
    sequence,
    data && authorizationData(data),
  );
  const body = [
    changes.issued ?? makeTicket(serviceKey, sessionKey, ticket),
    encrypted(sessionKey, 11, part),
  ];
  return application(14, integer(5), integer(14), bits(apOptions), ...body);
}

/** A number among the entries is a hole of that size. */
export function makeKeytab(...entries) {
  const counted = (bytes) => new ByteBuffer().writeUint16BE(bytes.length).writeBytes(bytes).toBytes();
  const file = new ByteBuffer().writeUint16BE(0x502);
  for (const entry of entries) {
    if (typeof entry === 'number') {
      file.writeInt32BE(-entry).writeZeros(entry);
      continue;
    }
    const { type, bytes, kvno = 1, principal = SPN } = entry;
    const record = new ByteBuffer().writeUint16BE(principal.split('/').length);
    for (const text of [REALM, ...principal.split('/')]) record.writeBytes(counted(Buffer.from(text)));
    record
      .writeZeros(8)
      .writeUint8(kvno % 256)
      .writeUint16BE(type)
      .writeBytes(counted(bytes))
      .writeUint32BE(kvno);
    file.writeInt32BE(record.length).writeBytes(record.toBytes());
  }
  return file.toBytes();
}

/** MIT's credential cache, format 4, with alice's ticket for SPN. */
export function makeCache(ticket, sessionKey) {
  const counted = (bytes) => Buffer.concat([word(bytes.length), bytes]);
  const principal = (...parts) =>
    Buffer.concat([
      word(1),
      word(parts.length),
      ...[REALM, ...parts].map((text) => counted(Buffer.from(text))),
    ]);
  const now = Math.floor(Date.now() / 1000);
  return Buffer.concat([
    ...[Buffer.of(5, 4, 0, 0), principal('alice'), principal('alice'), principal(...SPN.split('/'))],
    ...[Buffer.of(0, sessionKey.type), counted(sessionKey.bytes), ...[now, now, now + 3600, 0].map(word)],
    ...[Buffer.alloc(13), counted(ticket), word(0)],
  ]);
}

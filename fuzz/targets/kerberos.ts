import { ByteBuffer, Sid } from '@secprov/core';
import { frameReply, readApRequest } from '../../packages/kerberos/src/ap-request.js';
import { findEncryptionType } from '../../packages/kerberos/src/crypto/encryption-types.js';
import { Key } from '../../packages/kerberos/src/crypto/key.js';
import { Usage } from '../../packages/kerberos/src/crypto/key-derivation.js';
import {
  applicationTag,
  element,
  fields,
  integer,
  octets,
  Tag,
  time,
} from '../../packages/kerberos/src/der/index.js';
import { readGssChecksum } from '../../packages/kerberos/src/gss-checksum.js';
import { readKeytab } from '../../packages/kerberos/src/keytab.js';
import { readPacBuffers } from '../../packages/kerberos/src/pac/pac-buffers.js';
import { verifyPac } from '../../packages/kerberos/src/pac/verify-pac.js';
import { unwrap, verifyMic } from '../../packages/kerberos/src/session.js';
import { decodeAuthenticator, decodeEncTicketPart } from '../../packages/kerberos/src/structures.js';
import { checkAuthenticator, checkTicket, findPac } from '../../packages/kerberos/src/ticket-checks.js';
import { ifRelevant, makeKeytab, makeRequest } from '../../packages/kerberos/test/made-tickets.js';
import { NdrWriter } from '../../packages/msrpc/src/ndr/ndr-writer.js';
import { Oid } from '../../packages/spnego/src/negotiation/mechanisms.js';

const NOW = 1_800_000_000_000;
const SKEW = 300_000;
const aes = { type: 18, bytes: Buffer.alloc(32, 7) };
const key = new Key(findEncryptionType(18), aes.bytes);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const string = (text) => element(Tag.GENERAL_STRING, Buffer.from(text));

/** The test tickets of type 23 are not encrypted, which leaves the plaintext at hand. */
const clear = { ...aes, type: 23 };
const request = makeRequest(clear, {
  sessionKey: clear,
  subkey: aes,
  ctime: NOW,
  ticket: { authtime: NOW, data: [ifRelevant({ type: 128, bytes: Buffer.alloc(8) })] },
  data: [ifRelevant({ type: 143, bytes: Buffer.alloc(4) })],
});
const plain = readApRequest(request);
const ticket = decodeEncTicketPart(plain.ticket.encPart.cipher);
const oid = element(Tag.OID, Buffer.from(Oid.KERBEROS, 'hex'));

export const apRequests = [request, element(applicationTag(0), oid, Buffer.of(1, 0), request)];
export const apReply = frameReply(
  { oid: Oid.KERBEROS },
  element(
    applicationTag(15),
    fields(integer(5), integer(15), fields(integer(18), undefined, octets(aes.bytes))),
  ),
);
export const krbError = element(
  applicationTag(30),
  fields(
    ...[
      integer(5),
      integer(30),
      undefined,
      undefined,
      time(NOW),
      integer(0),
      integer(37),
      undefined,
      undefined,
    ],
    ...[string('MADE.TEST'), fields(integer(1), element(Tag.SEQUENCE, string('HTTP'))), string('too late')],
  ),
);

/** [MS-PAC] 2.5: a name, a group, an extra SID and a resource group. */
function logonInfo() {
  const zeros = (words) => new Uint8Array(4 * words);
  const writer = new NdrWriter()
    .uint32(0x8_1001)
    .bytes(zeros(3))
    .pointer()
    .bytes(zeros(12))
    .countedHeader(10);
  writer
    .bytes(zeros(11))
    .uint32(1100)
    .uint32(513)
    .uint32(1)
    .pointer()
    .bytes(zeros(9))
    .pointer()
    .bytes(zeros(10));
  writer.uint32(1).pointer().pointer().uint32(1).pointer();
  writer.unicodeBody('alice').uint32(1).uint32(600).uint32(7).sid(Sid.parse('S-1-5-21-9'));
  writer.uint32(1).pointer().uint32(7).sid(Sid.parse('S-1-18-1'));
  return writer.sid(Sid.parse('S-1-5-21-8')).uint32(1).uint32(700).uint32(7).finish();
}

function unsignedPac() {
  const client = new ByteBuffer().writeUint64LE(BigInt(NOW + 11_644_473_600_000) * 10_000n).writeUint16LE(10);
  const names = new ByteBuffer();
  for (const word of [6, 20, 2, 24, 2, 0, 2, 20, 20, 26]) names.writeUint16LE(word);
  const signature = new ByteBuffer().writeUint32LE(16).writeZeros(12).toBytes();
  const buffers = [
    [1, logonInfo()],
    [10, client.writeBytes(utf16('alice')).toBytes()],
    [12, names.writeBytes(utf16('a@b')).writeBytes(Sid.parse('S-1-5-21-9-1100').toBytes()).toBytes()],
    [6, signature],
    [7, signature],
  ];
  const pac = new ByteBuffer().writeUint64LE(BigInt(buffers.length));
  let offset = 8 + 16 * buffers.length;
  for (const [type, { length }] of buffers) {
    pac.writeUint32LE(type).writeUint32LE(length).writeUint64LE(BigInt(offset));
    offset += length;
  }
  return Buffer.concat([pac.toBytes(), ...buffers.map(([, bytes]) => bytes)]);
}

/** Signs the changed PAC, as whoever holds the service's key could. */
function signed(pac) {
  const buffers = readPacBuffers(pac);
  const [server] = [6, 7].map((type) => buffers.get(type)?.subarray(4).fill(0));
  if (server) Buffer.from(key.checksum(Usage.PAC, pac)).copy(server);
  return pac;
}

/** RFC 4121 4.2.6, from the initiator: sealed, signed, and a MIC. */
const message = Buffer.from('a message');
const header = (hex) => Buffer.from(hex.padEnd(32, '0'), 'hex');
const messageTokens = [
  [header('050402ff'), key.encrypt(Usage.INITIATOR_SEAL, Buffer.alloc(16), message, header('050402ff'))],
  [header('050400ff000c'), message, key.checksum(Usage.INITIATOR_SEAL, message, header('050400ff'))],
  [header('040400ffffffffff'), key.checksum(Usage.INITIATOR_SIGN, message, header('040400ffffffffff'))],
];

export const kerberosTargets = {
  'kerberos-request': { format: 'asn1', seeds: apRequests, parse: readApRequest },
  'kerberos-ticket': {
    format: 'asn1',
    seeds: [plain.ticket.encPart.cipher],
    parse(bytes) {
      const part = decodeEncTicketPart(bytes);
      findPac(part);
      checkTicket(part, NOW, SKEW);
    },
  },
  'kerberos-authenticator': {
    format: 'asn1',
    seeds: [plain.authenticator.cipher],
    parse(bytes) {
      const authenticator = decodeAuthenticator(bytes);
      readGssChecksum(authenticator.cksum);
      checkAuthenticator(authenticator, ticket, NOW, SKEW);
    },
  },
  keytab: {
    seeds: [
      makeKeytab(
        aes,
        12,
        { type: 23, bytes: Buffer.alloc(16) },
        { type: 17, bytes: Buffer.alloc(16), kvno: 300 },
      ),
    ],
    parse: readKeytab,
  },
  pac: { seeds: [unsignedPac()], parse: (pac) => verifyPac(signed(pac), key, ticket) },
  'kerberos-wrap': {
    seeds: messageTokens.map((parts) => Buffer.concat(parts)),
    parse(token) {
      const session = {
        etype: 18,
        key: aes.bytes,
        acceptorSubkey: false,
        sendSequence: 0,
        receiveSequence: 0,
      };
      return token[0] === 4 ? verifyMic(session, message, token) : unwrap(session, token);
    },
  },
};

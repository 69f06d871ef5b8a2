// Per-message tokens, RFC 4121 4.2. Messages must arrive once each and in order.
import { randomBytes as systemRandomBytes } from 'node:crypto';
import { constantTimeEqual, SecurityProviderError } from '@secprov/core';
import { BLOCK } from './crypto/aes-cts.js';
import { requireEncryptionType } from './crypto/encryption-types.js';
import { Key } from './crypto/key.js';
import { Usage } from './crypto/key-derivation.js';
import { malformed } from './der/index.js';
import { refused } from './refusal.js';
import type { KerberosSession } from './types.js';

const MIC = 0x0404;
const WRAP = 0x0504;
const SENT_BY_ACCEPTOR = 1;
const SEALED = 2;
const ACCEPTOR_SUBKEY = 4;
/** The header's length, and the offsets of its fields. */
const HEADER = 16;
const FLAGS = 2;
const EC = 4;
const RRC = 6;
const SEQUENCE = 8;
const ACCEPTOR = { seal: Usage.ACCEPTOR_SEAL, sign: Usage.ACCEPTOR_SIGN, flag: SENT_BY_ACCEPTOR };
const INITIATOR = { seal: Usage.INITIATOR_SEAL, sign: Usage.INITIATOR_SIGN, flag: 0 };

const ours = ({ initiator }: KerberosSession) => (initiator ? INITIATOR : ACCEPTOR);
const theirs = ({ initiator }: KerberosSession) => (initiator ? ACCEPTOR : INITIATOR);

export function wrap(
  session: KerberosSession,
  message: Uint8Array,
  seal: boolean,
  randomBytes: (count: number) => Uint8Array = systemRandomBytes,
): Uint8Array {
  const key = keyOf(session);
  const header = nextHeader(session, WRAP, seal ? SEALED : 0).fill(0, EC, SEQUENCE);
  if (seal)
    return Buffer.concat([header, key.encrypt(ours(session).seal, randomBytes(BLOCK), message, header)]);
  const checksum = key.checksum(ours(session).seal, message, header);
  header.writeUInt16BE(checksum.length, EC);
  return Buffer.concat([header, message, checksum]);
}

/** With `requireSeal`, a message that is only signed is refused. */
export function unwrap(session: KerberosSession, token: Uint8Array, requireSeal = false): Uint8Array {
  const key = keyOf(session);
  const header = readHeader(session, token, WRAP);
  const sealed = (header.readUInt8(FLAGS) & SEALED) !== 0;
  if (requireSeal && !sealed) throw refused('The message is not encrypted');
  const rotated = token.subarray(HEADER);
  const [count, filler] = [header.readUInt16BE(RRC), header.readUInt16BE(EC)];
  header.writeUInt16BE(0, RRC);
  const usage = theirs(session).seal;
  let message = (sealed ? openSealed : openSigned)(key, usage, header, unrotate(rotated, count));
  // [MS-KILE] 3.4.5.4.1: Windows rotates by the filler's length as well, and nothing in the token says so.
  if (!message && sealed && filler > 0)
    message = openSealed(key, usage, header, unrotate(rotated, count + filler));
  if (!message) throw refused('The message was changed');
  advance(session, header);
  return message;
}

export function getMic(session: KerberosSession, message: Uint8Array): Uint8Array {
  const key = keyOf(session);
  const header = nextHeader(session, MIC, 0);
  return Buffer.concat([header, key.checksum(ours(session).sign, message, header)]);
}

/** Throws unless `mic` is the peer's next token, and is for `message`. */
export function verifyMic(session: KerberosSession, message: Uint8Array, mic: Uint8Array): void {
  const key = keyOf(session);
  const header = readHeader(session, mic, MIC);
  if (!constantTimeEqual(key.checksum(theirs(session).sign, message, header), mic.subarray(HEADER))) {
    throw refused('The message was changed');
  }
  advance(session, header);
}

export function isMicOf(session: KerberosSession, message: Uint8Array, mic: Uint8Array): boolean {
  try {
    verifyMic(session, message, mic);
    return true;
  } catch {
    return false;
  }
}

export function wipe(session: KerberosSession): void {
  session.key.fill(0);
}

function keyOf({ etype, key }: KerberosSession): Key {
  if (key.reduce((bits, byte) => bits | byte, 0) === 0) {
    throw new SecurityProviderError('STATUS_INVALID_STATE', 'The Kerberos context has been disposed of');
  }
  return new Key(requireEncryptionType(etype, 'Kerberos context'), key);
}

function nextHeader(session: KerberosSession, id: number, flags: number): Buffer {
  const header = Buffer.alloc(HEADER, 0xff);
  header.writeUInt16BE(id);
  header.writeUInt8(flags | ours(session).flag | (session.acceptorSubkey ? ACCEPTOR_SUBKEY : 0), FLAGS);
  header.writeBigUInt64BE(BigInt(session.sendSequence++), SEQUENCE);
  return header;
}

/** A copy of the token's header. */
function readHeader(session: KerberosSession, token: Uint8Array, id: number): Buffer {
  const header = Buffer.from(token.subarray(0, HEADER));
  if (header.length < HEADER || header.readUInt16BE() !== id || header[FLAGS + 1] !== 0xff) {
    throw malformed('not a Kerberos message of the expected kind');
  }
  const flags = header.readUInt8(FLAGS);
  if ((flags & SENT_BY_ACCEPTOR) !== theirs(session).flag)
    throw refused('The message is one of our own, sent back');
  if (((flags & ACCEPTOR_SUBKEY) !== 0) !== session.acceptorSubkey)
    throw refused('The message uses another key');
  return header;
}

/** 4.2.5: the sender may have rotated the body to the right, by any count. */
function unrotate(rotated: Uint8Array, count: number): Buffer {
  const start = count % (rotated.length || 1);
  return Buffer.concat([rotated.subarray(start), rotated.subarray(0, start)]);
}

/** 4.2.4: the message, EC bytes of filler, and a copy of the header that vouches for the outer one. */
function openSealed(key: Key, usage: number, header: Buffer, body: Buffer): Buffer | undefined {
  const plain = key.decrypt(usage, body);
  if (!plain) return undefined;
  const length = plain.length - HEADER - header.readUInt16BE(EC);
  return length >= 0 && constantTimeEqual(plain.subarray(-HEADER), header)
    ? plain.subarray(0, length)
    : undefined;
}

/** 4.2.4: EC is the checksum's length, and counts as zero in the checksum. */
function openSigned(key: Key, usage: number, header: Buffer, body: Buffer): Buffer | undefined {
  const length = body.length - key.type.macBytes;
  if (length < 0 || header.readUInt16BE(EC) !== key.type.macBytes) return undefined;
  const message = body.subarray(0, length);
  const checksum = key.checksum(usage, message, header.fill(0, EC, RRC));
  return constantTimeEqual(checksum, body.subarray(length)) ? message : undefined;
}

function advance(session: KerberosSession, header: Buffer): void {
  if (header.readBigUInt64BE(SEQUENCE) !== BigInt(session.receiveSequence)) {
    throw refused('The message was repeated or is out of order');
  }
  session.receiveSequence++;
}

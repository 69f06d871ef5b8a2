// A client's messages, RFC 4121 4.2.6, made by hand.
import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { requireEncryptionType } from '../src/crypto/encryption-types.js';
import { Key } from '../src/crypto/key.js';
import { unwrap, verifyMic } from '../src/session.js';

const bytes = randomBytes(32);
const key = new Key(requireEncryptionType(18, 'test'), bytes);
const message = Buffer.from('hello');
const [SEAL_USAGE, SIGN_USAGE] = [24, 25];

const newSession = () => ({
  etype: 18,
  key: bytes,
  acceptorSubkey: true,
  sendSequence: 0,
  receiveSequence: 0,
});
const headerOf = (start, sequence) => Buffer.of(...start, ...Buffer.alloc(7), sequence);

function sealed(sequence) {
  const header = headerOf([5, 4, 6, 0xff, 0, 0, 0, 0], sequence);
  return Buffer.concat([header, key.encrypt(SEAL_USAGE, randomBytes(16), message, header)]);
}

function signed(sequence) {
  const checksum = key.checksum(SEAL_USAGE, message, headerOf([5, 4, 4, 0xff, 0, 0, 0, 0], sequence));
  return Buffer.concat([headerOf([5, 4, 4, 0xff, 0, 12, 0, 0], sequence), message, checksum]);
}

function mic(sequence) {
  const header = headerOf([4, 4, 4, 0xff, 0xff, 0xff, 0xff, 0xff], sequence);
  return Buffer.concat([header, key.checksum(SIGN_USAGE, message, header)]);
}

describe.each([
  ['a sealed message', sealed, unwrap],
  ['a signed message', signed, unwrap],
  ['a MIC', mic, (session, token) => verifyMic(session, message, token)],
])('%s', (_, make, receive) => {
  test('is taken once, and in order', () => {
    const session = newSession();
    expect(() => receive(session, make(1))).toThrow('out of order');
    receive(session, make(0));
    expect(() => receive(session, make(0))).toThrow('repeated');
    receive(session, make(1));
  });

  test('is refused with any byte of its body changed', () => {
    for (let at = 16; at < make(0).length; at++) {
      const token = make(0);
      token[at] ^= 1;
      expect(() => receive(newSession(), token)).toThrow('changed');
    }
  });

  test('cannot be given another number', () => {
    expect(() => receive(newSession(), make(1).fill(0, 15, 16))).toThrow('changed');
  });
});

test('where encryption was agreed, a message that is only signed is refused', () => {
  expect(unwrap(newSession(), signed(0))).toEqual(message);
  expect(() => unwrap(newSession(), signed(0), true)).toThrow('not encrypted');
});

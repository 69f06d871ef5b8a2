import { PasswordCredential } from '@secprov/core';
import { describe, expect, it } from 'vitest';
import { readAnswer } from '../src/handshake/acceptor.js';
import { computeResponse } from '../src/handshake/initiator.js';
import { deriveSessionKeys, unwrapMessage, wrapMessage } from '../src/handshake/session-security.js';
import { decodeAuthenticate } from '../src/messages/authenticate.js';
import { decodeChallenge, encodeChallenge } from '../src/messages/challenge.js';
import { ntHash, responseKey } from '../src/ntlmv2.js';
import { md4 } from '../src/weak-crypto/md4.js';
import { rc4 } from '../src/weak-crypto/rc4.js';

const bytes = (...parts) => Buffer.from(parts.join(''), 'hex');
const hex = (data) => Buffer.from(data).toString('hex');

it.each([
  ['', '31d6cfe0d16ae931b73c59d7e0c089c0'],
  ['abc', 'a448017aaf21d8525fc10ae87aa6729d'],
  ['ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789', '043f8582f241db351ce627e153e7f0e4'],
  ['1234567890'.repeat(8), 'e33b4ddc9c38f2199c3e7b164fcc0536'],
])('RFC 1320 A.5: MD4 of %j', (text, digest) => expect(hex(md4(Buffer.from(text)))).toBe(digest));

describe('[MS-NLMP] 4.2.4', () => {
  const pairs = '02000c0044006f006d00610069006e0001000c0053006500720076006500720000000000';
  const temp = `01010000000000000000000000000000aaaaaaaaaaaaaaaa00000000${pairs}00000000`;
  const lmResponse = '86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa';
  const ntResponse = `68cd0ab851e51c96aabc927bebef6a1c${temp}`;
  const sessionBaseKey = '8de40ccadbc14a82f15cb0ad0de95ca3';
  const encryptedKey = 'c5dad2544fc9799094ce1ce90bc9d03e';
  const sessionKey = Buffer.alloc(16, 0x55);
  const challengeToken = bytes(
    '4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef',
    '00000000000000002400240044000000060070170000000f530065007200760065007200',
    pairs,
  );
  const authenticateToken = bytes(
    '4e544c4d5353500003000000180018006c00000054005400840000000c000c00',
    '480000000800080054000000100010005c00000010001000d8000000358288e2',
    '0501280a0000000f44006f006d00610069006e00550073006500720043004f004d0050005500540045005200',
    lmResponse,
    ntResponse,
    encryptedKey,
  );

  it('4.2.4.1 and 4.2.4.2: keys and responses', () => {
    const { serverChallenge, targetInfo } = decodeChallenge(challengeToken);
    const client = {
      credential: new PasswordCredential('Domain\\User', 'Password'),
      now: Date.UTC(1601, 0),
      randomBytes: (length) => Buffer.alloc(length, 0xaa),
    };
    const response = computeResponse(client, serverChallenge, targetInfo);
    expect(hex(responseKey(ntHash('Password'), 'User', 'Domain'))).toBe('0c868a403bfd7a93a3001ef22ef02e3f');
    expect([response.sessionBaseKey, response.lmResponse, response.ntResponse].map(hex)).toEqual([
      sessionBaseKey,
      lmResponse,
      ntResponse,
    ]);
    expect(hex(rc4(response.sessionBaseKey, sessionKey))).toBe(encryptedKey);
  });

  it('4.2.4.3: messages', () => {
    const withoutProductVersion = Buffer.from(challengeToken).fill(0, 48, 52);
    expect(encodeChallenge(decodeChallenge(challengeToken))).toEqual(withoutProductVersion);
    const answer = readAnswer(
      { challenge: challengeToken },
      authenticateToken,
      decodeAuthenticate(authenticateToken),
    );
    expect(answer.answer).toMatchObject({ user: 'User', domain: 'Domain', workstation: 'COMPUTER' });
    expect(hex(answer.answer.ntResponse)).toBe(ntResponse);
    expect(hex(answer.finish(bytes(sessionBaseKey)))).toBe(hex(sessionKey));
  });

  it('4.2.4.4: sealing', () => {
    const plain = Buffer.from('Plaintext', 'utf16le');
    const wrapped = bytes('010000007fb38ec5c55d497600000000', '54e50165bf1936dc996020c1811b0f06fb5f');
    expect(wrapMessage(deriveSessionKeys(sessionKey, 'client'), 0xe28a8233, plain)).toEqual(wrapped);
    expect(unwrapMessage(deriveSessionKeys(sessionKey, 'server'), 0xe28a8233, wrapped)).toEqual(plain);
  });
});

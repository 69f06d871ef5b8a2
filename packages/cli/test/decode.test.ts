import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { makeRequest, randomKey } from '../../kerberos/test/made-tickets.js';
import { decodeAuthenticate, encodeAuthenticate } from '../../ntlm/src/messages/authenticate.js';
import fixture from '../../ntlm/test/fixtures/state-v1.json' with { type: 'json' };
import { Oid } from '../../spnego/src/negotiation/mechanisms.js';
import { encodeInit, encodeMechList, encodeResponse } from '../../spnego/src/negotiation/tokens.js';
import { describeToken } from '../src/decode/index.js';

const NEGOTIATE = 'TlRMTVNTUAABAAAAB4IIAAAAAAAAAAAAAAAAAAAAAAA=';
/** [MS-NLMP] 4.2.4.3. */
const CHALLENGE = `4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef0000000000000000
  2400240044000000060070170000000f53006500720076006500720002000c0044006f006d00610069006e00
  01000c0053006500720076006500720000000000`;

const linesOf = ({ name, value, fields = [] }) => [
  value === undefined ? name : `${name}: ${value}`,
  ...fields.flatMap(linesOf),
];
const lines = (input) => linesOf(describeToken(typeof input === 'string' ? input : input.toString('base64')));
const including = (...wanted) => expect.arrayContaining(wanted);

test.each([
  [NEGOTIATE, []],
  [Buffer.from(NEGOTIATE, 'base64').toString('hex'), []],
  [`negotiate ${NEGOTIATE}\n`, ['negotiate']],
  [`> Authorization: NTLM ${NEGOTIATE}`, ['Authorization', 'NTLM']],
  [
    `WWW-Authenticate: Basic realm="a, b", charset=UTF-8, NTLM ${NEGOTIATE}`,
    ['WWW-Authenticate', 'Basic: no token', 'NTLM'],
  ],
])('reads %s', (text, around) => {
  const flags = 'Flags: 0x00088207 UNICODE OEM REQUEST_TARGET NTLM ALWAYS_SIGN EXTENDED_SESSIONSECURITY';
  expect(lines(text)).toEqual([...around, 'NTLM NEGOTIATE', flags]);
});

test("names the AV pairs of the specification's challenge", () => {
  expect(lines(CHALLENGE)).toEqual(
    including(
      'Server challenge: 0123456789abcdef',
      'MsvAvNbDomainName: Domain',
      'MsvAvNbComputerName: Server',
    ),
  );
});

test('leaves out the proof and the key, and escapes controls', () => {
  const message = decodeAuthenticate(Buffer.from(fixture.authenticate, 'base64'));
  const shown = lines(encodeAuthenticate({ ...message, user: 'a\x1b[2J\u202e' }));
  expect(shown).toEqual(
    including('User: a\\u{1b}[2J\\u{202e}', 'NT response: NTLMv2', 'Proof: 16 bytes, not shown'),
  );
  for (const secret of [message.ntResponse, message.encryptedSessionKey])
    expect(shown.join()).not.toContain(secret.toString('hex', 0, 8));
});

test('leaves out passwords and the tokens of other schemes', () => {
  expect(lines(`Basic ${btoa('alice:secret')}`)).toEqual(['Basic', 'User: alice', 'Password: not shown']);
  expect(lines('Authorization: Bearer abc.def')).toEqual([
    'Authorization',
    'Bearer: another scheme, not shown',
  ]);
});

test('names the mechanisms of SPNEGO, and describes the ticket inside', () => {
  const mechanisms = encodeMechList([Oid.KERBEROS, '2b06010401823702021e', '8837']);
  expect(lines(encodeInit(mechanisms, makeRequest(randomKey(23), { apOptions: 0x2000_0000 })))).toEqual(
    including(
      ...['Kerberos: 1.2.840.113554.1.2.2', 'NEGOEX: 1.3.6.1.4.1.311.2.2.30', 'Unknown: 2.999'],
      ...['Options: mutual-required', 'Service: HTTP/web.made.test', 'Encryption type: rc4-hmac (23)'],
    ),
  );
});

test('does not follow SPNEGO into SPNEGO', () => {
  const token = encodeResponse({ negState: 2, mechToken: encodeResponse({ negState: 0 }) });
  expect(lines(token)).toEqual([
    'SPNEGO NegTokenResp',
    'State: reject',
    'Token of another mechanism: 9 bytes, not shown',
  ]);
});

test.each(['', 'Pass word!', 'AAAA', NEGOTIATE.slice(0, 20), 'Authorization:', 'Basic YWJj'])(
  'refuses %j',
  (text) => {
    expect(() => describeToken(text)).toThrow(failure('INVALID_TOKEN'));
  },
);

test('refuses more than 524,288 characters', () => {
  expect(() => describeToken('A'.repeat(524_289))).toThrow(failure('INVALID_TOKEN', /longer than 524288/));
});

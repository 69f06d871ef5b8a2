import { expect, test } from 'vitest';
import { decodePingReply } from '../src/locator/ping-messages.js';
import { FLAGS, pingReply } from './made-pings.js';

const ID = Buffer.from('41424344', 'hex');
const decode = (answer) => decodePingReply(pingReply(ID, answer), ID);

test('reads the flags of [MS-ADTS] 6.3.1.2, and names that are compressed as in 6.3.7', () => {
  const hostName = Buffer.from('\x03dc7\xc0\x18', 'latin1');
  expect(
    decode({ hostName, flags: FLAGS.globalCatalog | FLAGS.closest, clientSite: 'Zürich' }),
  ).toMatchObject({
    hostName: 'dc7.corp.test',
    site: 'Hub',
    clientSite: 'Zürich',
    writable: false,
    readOnly: true,
    kdc: false,
    globalCatalog: true,
    closest: true,
    paused: false,
  });
});

test('waits for the rest of a message', () => {
  expect(decodePingReply(pingReply(ID).subarray(0, 40), ID)).toBeUndefined();
});

test('refuses the answer to another ping', () => {
  expect(() => decodePingReply(pingReply(ID), Buffer.from('41424345', 'hex'))).toThrow('another ping');
});

test.each([
  ['points at itself', Buffer.of(0xc0, 46)],
  ['points beyond the end', Buffer.of(0xff, 0xff)],
  ['is too long', Array(5).fill('a'.repeat(60)).join('.')],
  ['would break a line of the log', 'dc\n1.corp.test'],
])('refuses a name that %s', (_what, hostName) => {
  expect(() => decode({ hostName })).toThrow('A name');
});

test('takes no site that is more than one label of a DNS name', () => {
  expect(decode({ clientSite: 'x.evil.test' }).clientSite).toBeUndefined();
});

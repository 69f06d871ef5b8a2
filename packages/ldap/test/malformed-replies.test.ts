import { once } from 'node:events';
import { createServer } from 'node:net';
import { createSecureContext } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { openConnection } from '../src/transport/open-connection.js';

const hex = (text) => Buffer.from(text).toString('hex');
/** With a length of four bytes, as Active Directory writes it. */
const field = (tag, ...parts) =>
  `${tag}84${(parts.join('').length / 2).toString(16).padStart(8, '0')}${parts.join('')}`;
const message = (...parts) => field('30', '020101', ...parts);
const SUCCESS = '0a010004000400';
const control = (oid, value) => field('a0', field('30', field('04', hex(oid)), field('04', value)));
const withControls = (controls) => message(field('78', SUCCESS), controls);

async function open(security, reply) {
  const server = createServer((socket) =>
    socket.on('error', () => {}).once('data', () => socket.end(Buffer.from(reply, 'hex'))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const endpoint = { host: '127.0.0.1', address: '127.0.0.1', port: server.address().port, security };
  const connection = await openConnection(endpoint, { context: createSecureContext() }, 5000);
  onTestFinished(() => connection.close());
  return connection;
}

const refused = failure('AUTHORITY_UNAVAILABLE', /something unexpected/);

test.each([
  ['controls cut short', withControls('a07f')],
  ['controls inside the result', message(field('78', SUCCESS, 'a07f'))],
  ['a bind token cut short', message(field('61', SUCCESS, '877f'))],
  ['a negative length', message(field('61', SUCCESS, '8784fffffffa'))],
  ['a reference cut short', message(field('73', '047f'))],
  ['an attribute list cut short', message(field('64', '0400', '307f'))],
  ['values hidden in a string', message(field('64', '0400', field('04', '30060400317f047f')))],
  ['a sort control', withControls(control('1.2.840.113556.1.4.473', '300830000484fffffff8'))],
  ['a cookie cut short', withControls(control('1.2.840.113556.1.4.319', '3005020100047f'))],
])('an answer to StartTLS with %s ends the connection', async (_what, reply) => {
  await expect(open('startTls', reply)).rejects.toThrow(refused);
});

test.each([
  ['no code', ''],
  ['an empty code', '0a0004000400'],
  ['a code cut short', '0a0231'],
])('a bind result with %s is not a success', async (_what, result) => {
  const connection = await open('none', message(field('61', result)));
  await expect(connection.bind('cn=alice', 'Wrong')).rejects.toThrow(refused);
});

test('a referral, and an unknown control whose value is not BER, are let through', async () => {
  const result = field('61', '0a010a04000400', field('a3', field('04', hex('ldap://corp.test'))));
  const connection = await open('none', message(result, control('2.16.840.1.113730.3.4.4', hex('0'))));
  expect((await connection.bind('cn=alice', 'Secret')).status).toBe(10);
});

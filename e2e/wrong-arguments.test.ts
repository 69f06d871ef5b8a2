import { expect, onTestFinished, test } from 'vitest';
import { LOCAL } from '../packages/ntlm/test/handshake.js';
import { ByteBuffer, createProvider, HttpSecurityService } from '../src/index.js';
import { sso } from '../src/node.js';

function basicService() {
  const service = new HttpSecurityService({
    properties: { 'http.schemes': 'Basic', 'log.level': 0 },
    authority: { findAccount: (name) => ({ name, password: 'pw', groups: ['Staff', 'A'] }) },
  });
  onTestFinished(() => service.close());
  return service;
}

test.each(['abc', null, new ArrayBuffer(3)])('a ByteBuffer does not take %s for bytes', (value) => {
  expect(() => new ByteBuffer(value)).toThrow('must be a Uint8Array');
  expect(() => new ByteBuffer().writeBytes(value)).toThrow('must be a Uint8Array');
  expect(() => new ByteBuffer().replace(value)).toThrow('must be a Uint8Array');
});

test('null properties and options count as none', () => {
  expect(createProvider(null, null).name).toBe('ntlm');
});

test.each([
  ['options: must be an object', () => sso()],
  ['options: must be an object', () => sso('sso.properties')],
  ['name: must be a string', () => createProvider(LOCAL).getProperty(null)],
  ['name: must be a string', () => createProvider(LOCAL).setProperty(null, 1)],
  ['must be a class', () => createProvider({}, { providers: { ntlm: createProvider(LOCAL) } })],
  ['A key that may hold a secret is not', () => createProvider({ 'service.passwordHash': 'x' })],
])('the error says "%s"', (message, call) => {
  expect(call).toThrow(message);
});

test.each([null, { method: 'GET', url: '/', headers: {} }])('the request %j gets 500', async (request) => {
  expect(await basicService().handle(request)).toMatchObject({ action: 'respond', status: 500 });
});

test('a route that requires one name reads it whole', async () => {
  const decision = await basicService().handle({
    method: 'GET',
    url: '/',
    headers: { authorization: `Basic ${btoa('alice:pw')}` },
    socket: { remoteAddress: '127.0.0.1', encrypted: true },
  });
  expect(await decision.require('Staff')).toMatchObject({ action: 'continue' });
  for (const group of ['Admins', 'AA', ''])
    expect(await decision.require(group)).toMatchObject({ status: 403 });
});

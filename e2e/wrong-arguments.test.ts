import { expect, onTestFinished, test } from 'vitest';
import { LOCAL } from '../packages/ntlm/test/handshake.js';
import { ByteBuffer, createProvider, HttpSecurityService, providerSchema } from '../src/index.js';
import { sso } from '../src/node.js';
import { properties } from './support/local-users.js';

function basicService() {
  const service = new HttpSecurityService({
    properties: { 'http.schemes': 'Basic', 'log.level': 0 },
    authority: { findAccount: (name) => ({ name, password: 'pw', groups: ['Staff', 'A'] }) },
  });
  onTestFinished(() => service.close());
  return service;
}

test.each(['abc', null, new ArrayBuffer(3), Uint16Array.of(256), new DataView(new ArrayBuffer(3))])(
  'a ByteBuffer does not take %s for bytes',
  (value) => {
    expect(() => new ByteBuffer(value)).toThrow('must be a Uint8Array');
    expect(() => new ByteBuffer().writeBytes(value)).toThrow('must be a Uint8Array');
    expect(() => new ByteBuffer().replace(value)).toThrow('must be a Uint8Array');
  },
);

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

test('a ByteBuffer writes the range that it is given, if all of it is there', () => {
  const bytes = Uint8Array.of(1, 2, 3, 4);
  const buffer = new ByteBuffer().writeBytes(bytes, 1, 2).writeBytes(bytes, 3).writeBytes([5, 6], 0, 1);
  expect(() => buffer.writeBytes(bytes, 3, 2)).toThrow('2 bytes are called for and 1 are there');
  expect([...buffer.toBytes()]).toEqual([2, 3, 4, 5]);
});

test.each([null, undefined, Number.NaN, 'x', {}])('a ByteBuffer writes no integer for %s', (value) => {
  const buffer = new ByteBuffer();
  const writers = ['Uint', 'Int'].flatMap((sign) =>
    ['8', '16LE', '16BE', '32LE', '32BE', '64LE', '64BE'].map((size) => `write${sign}${size}`),
  );
  for (const name of writers) expect(() => buffer[name](value), name).toThrow(/must be a (number|bigint)/);
  expect(buffer.length).toBe(0);
});

test.each([0, -4, 1.5, null, undefined])('a ByteBuffer refuses the boundary %s', (boundary) => {
  for (const call of ['pad', 'align'])
    expect(() => new ByteBuffer()[call](boundary)).toThrow('A boundary must');
});

test('a ByteBuffer says what is wrong with a count, and shows no bytes', () => {
  expect(() => new ByteBuffer().writeZeros(-1)).toThrow('-1 is not a count of bytes');
  expect(() => new ByteBuffer().readBytes(Buffer.from('secret'))).toThrow(
    /^A count or a position must be a number$/,
  );
});

test.each([null, 'file.bin', new ReadableStream()])(
  'a ByteBuffer does not take %s for a stream',
  async (value) => {
    await expect(new ByteBuffer().readFrom(value)).rejects.toThrow('must be a Readable');
    await expect(new ByteBuffer().writeTo(value)).rejects.toThrow('must be a Writable');
  },
);

test.each([
  { ...LOCAL, 'provider.classname': 'ntlm' },
  { ...LOCAL, 'provider.classname': 'spnego' },
  {
    'provider.classname': 'chain',
    'chain.names': 'app',
    'chain.app.provider.classname': 'ntlm',
    'chain.app.accounts.path': properties['accounts.path'],
  },
])('a provider says that a token must be bytes (%#)', async (given) => {
  const provider = createProvider(given);
  onTestFinished(() => provider.close());
  for (const token of [null, 'TlRMTVNTUAAB'])
    await expect(provider.fork().acceptSecContext(token)).rejects.toThrow('must be a Uint8Array');
});

test.each([{ type: 'number' }, {}, null])('a schema refuses the declaration %j', (spec) => {
  expect(() => providerSchema.extend({ 'own.limit': spec })).toThrow('own.limit: must be declared with');
});

// The limits of docs/limits.md that no package's own tests show.
import { Readable } from 'node:stream';
import { PasswordCredential, readPropertyFile } from '@secprov/core';
import { createProvider } from 'secprov';
import { expect, test } from 'vitest';
import { failure } from '../packages/core/test/failure.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { loadProperties } from '../packages/http-middleware/src/load-properties.js';
import { PasswordThrottle } from '../packages/http-middleware/src/policy/password-throttle.js';
import { decodeToken as decodeHeader } from '../packages/http-middleware/src/request/authorization.js';
import { peekForm } from '../packages/http-middleware/src/request/form-body.js';
import { localUrl } from '../packages/http-middleware/src/request/urls.js';
import { readPacBuffers } from '../packages/kerberos/src/pac/pac-buffers.js';
import { makeKeytab, randomKey } from '../packages/kerberos/test/made-tickets.js';
import { EncodedFilter } from '../packages/ldap/src/codec/filter-encoding.js';
import { Pool } from '../packages/ldap/src/transport/pool.js';
import { SealedLayer } from '../packages/ldap/src/transport/sealed-layer.js';
import { decodeHeader as decodePdu, startPdu } from '../packages/msrpc/src/rpc/pdu.js';
import { decodeAuthenticate } from '../packages/ntlm/src/messages/authenticate.js';
import { decodeChallenge } from '../packages/ntlm/src/messages/challenge.js';
import { decodeNegotiate } from '../packages/ntlm/src/messages/negotiate.js';
import { LOCAL } from '../packages/ntlm/test/handshake.js';
import { decodePlain } from '../packages/sasl/src/plain.js';
import { FrameSocket } from '../packages/sasl/src/stream/frame-socket.js';
import { Oid } from '../packages/spnego/src/negotiation/mechanisms.js';
import { decodeToken, encodeInit, encodeMechList } from '../packages/spnego/src/negotiation/tokens.js';

const MIB = 1024 * 1024;
const provider = () => createProvider({ ...LOCAL, 'log.level': 0 });
const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
const ntlm = (type, size) => Buffer.concat([Buffer.from(`NTLMSSP\0${String.fromCharCode(type)}`)], size);
const logOn = (name, password) => provider().authenticate(new PasswordCredential(name, password));

function keytab(size) {
  const path = scratchFile(Buffer.concat([makeKeytab(randomKey(18))], size));
  const properties = {
    'provider.classname': 'spnego',
    'spnego.mechanisms': 'kerberos',
    'kerberos.keytab.path': path,
  };
  return createProvider(properties).close();
}

function pac(count) {
  const bytes = Buffer.alloc(8 + 16 * count);
  for (let index = 0; index < count; index++) bytes.writeUInt32LE(bytes.length, 16 + 16 * index);
  return readPacBuffers(bytes.fill(count, 0, 1));
}

function includes(count) {
  let path = scratchFile('log.level = 1');
  for (let index = 1; index < count; index++) path = scratchFile(`properties.path = ${path}`);
  return loadProperties(path);
}

test.each([
  ['a token', 65_535, (size) => provider().acceptSecContext(Buffer.alloc(size)), /at most 65535/],
  ['a token in a header', 65_535, (size) => decodeHeader(Buffer.alloc(size).toString('base64')), /too long/],
  ['NTLM NEGOTIATE', 1024, (size) => decodeNegotiate(ntlm(1, size)), /longer than 1024/],
  ['NTLM CHALLENGE', 8192, (size) => decodeChallenge(ntlm(2, size)), /longer than 8192/],
  ['NTLM AUTHENTICATE', 8192, (size) => decodeAuthenticate(ntlm(3, size)), /longer than 8192/],
  [
    'SPNEGO mechanisms',
    16,
    (count) => decodeToken(encodeInit(encodeMechList(Array(count).fill(Oid.NTLM)))),
    /too long/,
  ],
  ['PAC buffers', 64, pac, /header/],
  ['a name', 1024, (size) => logOn('a'.repeat(size), 'b'), /name is empty, too long/],
  ['a password', 1024, (size) => logOn('alice', 'b'.repeat(size)), /password is empty, too long/],
  ['exported state', 4 * MIB, (size) => provider().importState(Buffer.alloc(size)), /not exported state/],
  ['a file', 8 * MIB, (size) => readPropertyFile(scratchFile('#'.repeat(size))), /larger than 8388608/],
  [
    'lines',
    200_000,
    (count) => readPropertyFile(scratchFile('\n'.repeat(count - 1))),
    /more than 200000 lines/,
  ],
  ['nested property files', 4, includes, /too many files/],
  ['a keytab', MIB, keytab, /larger than 1048576 bytes/],
  [
    'an RPC fragment',
    5840,
    (length) => decodePdu(startPdu({ type: 2, flags: 3, length, authLength: 0, callId: 1 }).toBytes()),
    /fragment length/,
  ],
  ['a sealed LDAP frame', 16 * MIB - 1, (size) => new SealedLayer({}).open(word(size)), /too large/],
  [
    'filter nesting',
    64,
    (depth) => new EncodedFilter(`${'(!'.repeat(depth)}(a=b)${')'.repeat(depth)}`),
    /nested more than 64/,
  ],
  [
    'a SASL frame',
    65_536,
    (size) => new FrameSocket(Readable.from([word(size)])).read(65_536),
    /over the limit/,
  ],
  ['SASL PLAIN', 16_384, (size) => decodePlain(Buffer.from('\0a\0'.padEnd(size, 'b'))), /longer than 16384/],
])('%s: the limit is %i', async (_what, limit, run, refusal) => {
  const outcome = (size) => (async () => run(size))().then(() => 'taken', String);
  expect(await outcome(limit)).not.toMatch(refusal);
  expect(await outcome(limit + 1)).toMatch(refusal);
});

test('a form over 16 KiB and a return address over 4,096 characters are not read', async () => {
  const form = (size) => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded', 'content-length': size };
    return peekForm(
      Object.assign(Readable.from([Buffer.alloc(size, 'a')], { objectMode: false }), { headers }),
    );
  };
  expect([await form(16_384), await form(16_385)]).toEqual([expect.any(URLSearchParams), undefined]);
  expect([4096, 4097].map((size) => localUrl('/'.padEnd(size, 'a'))?.length)).toEqual([4096, undefined]);
});

test('10,000 calls may wait for an LDAP connection', async () => {
  const pool = new Pool({ size: 0, timeout: 60_000 });
  const waiting = Promise.allSettled(Array.from({ length: 10_000 }, () => pool.acquire()));
  await expect(pool.acquire()).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE'));
  pool.close();
  expect((await waiting).filter(({ reason }) => !/closed/.test(reason.message))).toEqual([]);
});

test('1,000 password logons may wait their turn', async () => {
  const throttle = new PasswordThrottle(Date.now);
  const run = () => throttle.run('alice', '127.0.0.1', 1, 1000, () => new Promise(() => {}));
  const admitted = Array.from({ length: 1 + 1000 }, run);
  await expect(Promise.race([...admitted, 'waiting'])).resolves.toBe('waiting');
  await expect(run()).rejects.toThrow(failure('ACCESS_DENIED'));
});

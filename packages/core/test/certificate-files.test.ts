import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readCertificates } from '@secprov/core';
import { expect, it } from 'vitest';
import { scratchFile } from './scratch-file.js';

const fixture = (name) => readFileSync(new URL(`fixtures/certificates/${name}`, import.meta.url));
const [pem, root, p7b] = [String(fixture('server.pem')), String(fixture('root.pem')), fixture('chain.p7b')];
const der = new X509Certificate(pem).raw;
const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const key = privateKey.export({ type: 'pkcs8', format: 'pem' });
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const armour = (bytes, label = 'CERTIFICATE') =>
  `-----BEGIN ${label}-----\r\n${Buffer.from(bytes).toString('base64').replace(/.{64}/g, '$&\r\n')}\r\n-----END ${label}-----\r\n`;
const dump = der
  .toString('hex')
  .match(/.{1,32}/g)
  .map(
    (hex, row) => `${(row * 16).toString(16).padStart(4, '0')}\t${hex.replace(/../g, '$& ')}  ab cd..0\r\n`,
  );
const subjects = (content) => readCertificates(scratchFile(content)).map(({ subject }) => subject.slice(3));

it.each([
  ['PEM', pem],
  ['UTF-16', utf16(pem)],
  ['big-endian UTF-16', utf16(pem).swap16()],
  ['UTF-8 with a mark', `\uFEFF${pem}`],
  ['one line', pem.replaceAll('\n', ' ')],
  ['a JSON string', JSON.stringify(pem)],
  ['DER', der],
  ['DER and a line end', Buffer.concat([der, Buffer.from('\r\n')])],
  ['bare base64', utf16(der.toString('base64'))],
  ['hex', der.toString('hex').replace(/../g, '$& ')],
  ['a hex dump', dump.join('')],
  ['PEM that was encoded again', armour(pem)],
  [
    "certutil's output",
    `CA cert[0]: 3 -- Valid\r\n${pem}\r\nCertUtil: -ca.cert command completed successfully.`,
  ],
  ['PEM after its key', key + pem],
  ["OpenSSL's trusted form", fixture('trusted.pem')],
])('reads a certificate as %s', (_, content) => {
  expect(readCertificates(scratchFile(content)).map(({ raw }) => raw)).toEqual([der]);
});

it.each([
  ['DER', p7b],
  ['PEM', armour(p7b, 'PKCS7')],
  ["a Windows CA's PEM", armour(p7b)],
])('reads PKCS #7 in %s', (_, content) => {
  expect(subjects(content).sort()).toEqual(['Issuing', 'Root', 'app.corp.test']);
});

it('reads a bundle that was joined from two encodings', () => {
  expect(subjects(Buffer.concat([Buffer.from(root), utf16(pem)]))).toEqual(['Root', 'app.corp.test']);
});

it.each([
  ['is empty', utf16('\r\n')],
  ['is a key', key],
  ['is a key', privateKey.export({ type: 'pkcs8', format: 'der' })],
  ['is a PKCS #12 file', fixture('server.pfx')],
  ['is a request', armour('0', 'NEW CERTIFICATE REQUEST')],
  ['is damaged', der.subarray(0, 200)],
  ['has a damaged certificate in block 2', root + pem.slice(0, 200)],
  ['is binary data', utf16(der.toString('latin1'))],
  ['has no certificate', '<html>Sign in</html>'],
  ['is larger than', Buffer.alloc(8 * 1024 * 1024 + 1)],
])('names the file that %s', (cause, content) => {
  const file = scratchFile(content);
  expect(() => readCertificates(file)).toThrow(`${file} ${cause}`);
});

it('does not repeat a key that was pasted in place of the path', () => {
  expect(() => readCertificates(key)).toThrow(/^cannot be read: it must be a file's path, not its content$/);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { logOn } from './lab-provider.js';
import { makeCertificates } from './made-certificates.js';
import { BASE, ownSlapdWith } from './own-slapd.js';

const ida = { name: 'ida', password: 'Passw0rd' };
const ENTRY = `dn: uid=ida,${BASE}\nobjectClass: inetOrgPerson\nuid: ida\ncn: x\nsn: x\nuserPassword: Passw0rd`;
const reason = (reasonCode, message) => ({ reasonCode, message: expect.stringMatching(message) });

async function start(lines = () => []) {
  const made = makeCertificates();
  const tls = [`TLSCertificateFile ${made.server.cert}`, `TLSCertificateKeyFile ${made.server.key}`];
  const own = await ownSlapdWith([...tls, ...lines(made)], ENTRY);
  const provider = (properties) =>
    own({ 'ldap.tls': 'required', 'ldap.tls.ca.path': made.issuing.cert, ...properties });
  return { ...made, provider };
}

test('the issuing CA alone is trusted, its sibling is not, and its root alone asks for it', async () => {
  const { provider, root, sibling } = await start();
  expect((await logOn(provider(), ida)).name).toBe('ida');
  for (const { cert } of [root, sibling]) {
    await expect(logOn(provider({ 'ldap.tls.ca.path': cert }), ida)).rejects.toMatchObject(
      reason('SERVER_CERTIFICATE', /the CA that issued it/),
    );
  }
});

test('a server that demands a client certificate gets it, from any usual file', async () => {
  const { provider, client, issuing, dir, openssl } = await start(({ issuing }) => [
    `TLSCACertificateFile ${issuing.cert}`,
    'TLSVerifyClient demand',
  ]);
  await expect(logOn(provider(), ida)).rejects.toMatchObject(
    reason('CLIENT_CERTIFICATE', /ldap\.tls\.cert\.path/),
  );

  openssl('pkey -in client.key -aes256 -passout pass:Phrase -out locked.key');
  openssl('ec -in client.key -aes256 -passout pass:Phrase -out traditional.key');
  openssl('pkey -in client.key -outform DER -out key.der');
  openssl('pkcs12 -export -in client.pem -inkey client.key -passout pass:Phrase -out client.pfx');
  const joined = [issuing.cert, client.key, client.cert].map((path) => readFileSync(path, 'utf8')).join('');
  writeFileSync(`${dir}/all.pem`, joined);
  writeFileSync(`${dir}/utf16.pem`, `\ufeff${joined.replaceAll('\n', '\r\n')}`, 'utf16le');
  const files = (cert, key, password = '') =>
    provider({
      'ldap.tls.cert.path': `${dir}/${cert}`,
      'ldap.tls.key.path': key ? `${dir}/${key}` : '',
      'ldap.tls.key.password': password,
    });
  for (const names of [
    ['client.pem', 'client.key'],
    ['client.pem', 'key.der'],
    ['client.pem', 'locked.key', 'Phrase'],
    ['client.pem', 'traditional.key', 'Phrase'],
    ['client.pfx', '', 'Phrase'],
    ['all.pem'],
    ['utf16.pem'],
  ]) {
    expect((await logOn(files(...names), ida)).name, names.join()).toBe('ida');
  }
  for (const [message, ...names] of [
    [/does not open/, 'client.pem', 'locked.key'],
    [/does not open/, 'client.pem', 'locked.key', 'Wrong'],
    [/has no private key/, 'client.pem'],
    [/no certificate for the key/, 'client.pem', 'server.key'],
    [/cannot be opened/, 'client.pfx', '', 'Wrong'],
    [/its own key/, 'client.pfx', 'client.key'],
  ]) {
    expect(() => files(...names)).toThrow(failure('INVALID_CONFIGURATION', message));
  }
  expect(() => provider({ 'ldap.tls.key.path': client.key })).toThrow(/ldap\.tls\.cert\.path: is needed/);
  expect(() => provider({ 'ldap.tls': 'off', 'ldap.tls.cert.path': `${dir}/all.pem` })).toThrow(/needs TLS/);
});

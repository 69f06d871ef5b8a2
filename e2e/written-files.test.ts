import { X509Certificate } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createLog, PropertySet } from '@secprov/core';
import { HttpSecurityService, httpSchema } from '@secprov/http-middleware';
import { createProvider } from 'secprov';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { channelBindings } from '../packages/http-middleware/src/policy/channel-bindings.js';
import { readKeytabFile } from '../packages/kerberos/src/keytab-file.js';
import { makeKeytab, randomKey } from '../packages/kerberos/test/made-tickets.js';

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

function logged(properties) {
  const logger = recordingLogger();
  const provider = createProvider(properties, { logger });
  onTestFinished(() => provider.close());
  return { provider, logger, messages: logger.entries.map(({ message }) => message) };
}

describe('the certificate that clients see', () => {
  const [server, issuing, root, p7b] = ['server.pem', 'issuing.pem', 'root.pem', 'chain.p7b'].map((name) =>
    readFileSync(new URL(`../packages/core/test/fixtures/certificates/${name}`, import.meta.url)),
  );
  const { fingerprint, fingerprint256: colons } = new X509Certificate(server);
  const hex = colons.replaceAll(':', '').toLowerCase();
  const bindings = (key, value) => {
    const properties = PropertySet.from({ [`bindings.cert.${key}`]: value });
    const bindingsOf = channelBindings(httpSchema.read(properties), properties, logged({}).provider);
    return Buffer.from(bindingsOf({})).toString('hex', 'tls-server-end-point:'.length);
  };

  it.each([
    hex,
    `\u200e${colons.replaceAll(':', ' ')} `,
    `?${hex}`,
    colons.replaceAll(':', '\u00a0'),
    colons.replaceAll(':', '-'),
    `0x${hex}`,
    `sha256 Fingerprint=${colons}`,
    `Cert Hash(sha256): ${hex}`,
    `SHA-256: ${hex}`,
  ])('has the hash %j', (text) => expect(bindings('hash', text)).toBe(hex));

  it.each([
    [hex.slice(2), 'has 62 hex digits'],
    [`${hex}00`, 'has 66 hex digits'],
    [`SHA1 Fingerprint=${fingerprint}`, 'is a SHA-1 thumbprint'],
    [`${hex}  cert.pem`, 'must be hex digits'],
  ])('cannot have the hash %j', (text, cause) => {
    expect(() => bindings('hash', text)).toThrow(`bindings.cert.hash: ${cause}`);
  });

  it.each([
    ['from the server up', Buffer.concat([server, issuing, root])],
    ['from the root down', Buffer.concat([root, issuing, server])],
    ['with a gap', Buffer.concat([root, server])],
    ['in PKCS #7', p7b],
    ['in UTF-16', utf16(issuing + server)],
  ])('is found in a chain %s', (_, content) => expect(bindings('path', scratchFile(content))).toBe(hex));

  it('is refused with the key, the file and the cause, as are the CAs of LDAP', () => {
    const file = scratchFile('');
    const cause = `cannot be read: ${file} is empty`;
    expect(() => bindings('path', file)).toThrow(`bindings.cert.path: ${cause}`);
    const ldap = { 'provider.classname': 'ldap', bindstr: 'ldaps://localhost', 'ldap.tls.ca.path': file };
    expect(() => logged(ldap)).toThrow(`ldap.tls.ca.path: ${cause}`);
  });
});

describe('a keytab', () => {
  const keytab = Buffer.from(makeKeytab(randomKey(18)));
  const base64 = keytab.toString('base64');

  it.each([
    ['base64', `${base64}\n`],
    ['base64 in UTF-16', utf16(base64)],
    ['certutil -encode', `-----BEGIN CERTIFICATE-----\r\n${base64}\r\n-----END CERTIFICATE-----\r\n`],
    ['hex', keytab.toString('hex')],
  ])('is read from %s', (_, content) => expect(readKeytabFile(scratchFile(content))).toEqual(keytab));

  it.each([
    ['is empty', ''],
    ['is a keytab without any key', keytab.subarray(0, 2)],
    ['is damaged', keytab.subarray(0, 30)],
    ['was saved as text', utf16(keytab.toString('latin1'))],
    ['has no AES key', makeKeytab({ type: 23, bytes: Buffer.alloc(16) })],
    ['is a credential cache', Buffer.from('0504000c00010008', 'hex')],
    ['is not a keytab', 'Keytab name: FILE:web.keytab'],
  ])('is named if it %s', (cause, content) => {
    const file = scratchFile(content);
    expect(() => logged({ 'provider.classname': 'spnego', 'kerberos.keytab.path': file })).toThrow(
      `kerberos.keytab.path: cannot be read: ${file} ${cause}`,
    );
  });

  it('is not repeated if it was pasted in place of its path', () => {
    expect(() => logged({ 'provider.classname': 'spnego', 'kerberos.keytab.path': base64 })).toThrow(
      /path, not its content$/,
    );
  });
});

describe('a secret in a file', () => {
  it.each([
    ['hunter2 ', 'ends with a space'],
    ['\thunter2', 'starts with a space or a tab'],
    ['"hunter2" ', 'is in quotes'],
    ['hunter2\r\n', 'has more than one line'],
    ['hunter2\uFEFF', 'has an invisible character'],
  ])('stays %j, with a warning that it %s', (secret, sign) => {
    const { provider, logger, messages } = logged({ 'service.password.file': scratchFile(`${secret}\r\n`) });
    expect(provider.getProperty('service.password')).toBe(secret);
    expect(messages).toEqual([expect.stringMatching(`^service.password.file .*${sign}`)]);
    expect(logger.text()).not.toContain('hunter2');
  });

  it('loses its byte-order mark and line end without a warning', () => {
    const { provider, messages } = logged({ 'service.password.file': scratchFile(utf16('a b\r\n')) });
    expect([provider.getProperty('service.password'), messages]).toEqual(['a b', []]);
  });
});

it('warns once of each duration that looks like seconds', async () => {
  const { provider, logger } = logged({
    'accounts.path': scratchFile('alice.password = Alice-Passw0rd'),
    'state.ttl': '3600',
    'dns.cache.ttl': '30m',
  });
  await new HttpSecurityService({ provider, logger, properties: { 'http.throttle.window': '300' } }).close();
  const keys = logger.entries.flatMap(({ message }) => /^(\S+) has no unit/.exec(message)?.[1] ?? []);
  expect(keys).toEqual(['state.ttl', 'http.throttle.window']);
  expect(provider.getProperty('dns.cache.ttl')).toBe(1_800_000);
});

describe('a log that cannot be written', () => {
  const standardError = () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    return () => write.mock.calls.map(([line]) => JSON.parse(line).msg);
  };

  it.each([
    ['missing/sso.log', 'is in a folder that does not exist'],
    ['.', 'is a folder'],
  ])('is reported at start-up: %s', async (name, cause) => {
    const [lines, path] = [standardError(), join(dirname(scratchFile('')), name)];
    await createProvider({ 'log.path': path }).close();
    expect(lines()).toContainEqual(expect.stringContaining(`${path} ${cause}`));
  });

  it('goes to standard error until it can be again', () => {
    const [lines, folder] = [standardError(), join(dirname(scratchFile('')), 'logs')];
    const log = createLog({ 'log.level': 1, 'log.path': join(folder, 'sso.log') });
    mkdirSync(folder);
    log.warn({}, 'One');
    rmSync(folder, { recursive: true });
    log.warn({}, 'Two');
    log.warn({}, 'Three');
    mkdirSync(folder);
    log.warn({}, 'Four');
    expect(lines()).toEqual([expect.stringMatching(/^log.path cannot be written/), 'Two', 'Three']);
    expect(readFileSync(join(folder, 'sso.log'), 'utf8')).toContain('Four');
  });
});

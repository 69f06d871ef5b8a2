import { PasswordCredential, SpnegoSecurityProvider } from 'secprov';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { startMitKdc } from '../lab/mit-kdc.js';
import { PythonPeer } from '../lab/peers/python-peer.js';
import { failure } from '../packages/core/test/failure.js';
import { contexts, exchange } from '../packages/ntlm/test/peer-exchange.js';

const kdc = await startMitKdc();
afterAll(() => kdc.stop());
const password = 'Mit-Pässw0rd';
const targetName = 'HTTP/web.mit.test';
await kdc.kadmin('addprinc', '-randkey', targetName);
const keytab = await kdc.exportKeytab(targetName);

function client(name: string, typed = password, properties = {}) {
  const made = new SpnegoSecurityProvider(
    { bindstr: kdc.bindstr, 'spnego.mechanisms': 'kerberos', 'log.level': 0, ...properties },
    { credential: { username: `${name}@${kdc.realm}`, password: typed }, targetName },
  );
  onTestFinished(() => made.close());
  return made;
}

const addUser = (name: string, ...options: string[]) =>
  kdc.kadmin('addprinc', '-pw', password, ...options, name);

test.each([
  ['alice', []],
  ['alice/admin', []],
  ['unproven', ['-requires_preauth']],
  ['short', ['-e', 'aes128-cts:normal']],
  ['sha256', ['-e', 'aes128-sha2:normal']],
  ['sha384', ['-e', 'aes256-sha2:normal']],
  ['salted', ['-e', 'aes256-cts:special']],
  ['bound', ['-allow_forwardable', '-allow_renewable', '-maxlife', '10min']],
])("%s logs on, and trades wrapped messages with MIT's acceptor", async (name, options) => {
  await addUser(name, ...options);
  const ours = contexts(client(name, password, { 'flags.confidentiality': true }));
  const peer = new PythonPeer(
    'gssapi_peer.py',
    { role: 'accept', mechanism: 'spnego', confidentiality: true },
    { KRB5_KTNAME: keytab, KRB5RCACHETYPE: 'none' },
  );
  onTestFinished(() => peer.close());
  let token = await ours().initSecContext();
  while (token) token = await ours().initSecContext(await peer.call('step', token));
  expect(String(await peer.call('initiator'))).toBe(`${name}@${kdc.realm}`);
  await exchange(ours, peer);
});

test.each([
  ['disabled', ['-allow_tix'], 'ACCOUNT_DISABLED'],
  ['expired', ['-expire', '2020-01-01'], 'ACCOUNT_EXPIRED'],
  ['stale', ['-pwexpire', '2020-01-01'], 'PASSWORD_EXPIRED'],
  ['new', ['+needchange'], 'PASSWORD_EXPIRED'],
  ['camellia', ['-e', 'camellia256-cts:normal'], 'INVALID_CONFIGURATION'],
])('the account %s is refused', async (name, options, code) => {
  await addUser(name, ...options);
  await expect(client(name).initSecContext()).rejects.toThrow(failure(code));
});

test('an unknown account is refused', async () => {
  await expect(client('nobody').initSecContext()).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
});

test('a wrong password counts once, and the second locks the account', async () => {
  await kdc.kadmin('addpol', '-maxfailure', '2', 'strict');
  await addUser('clumsy', '-policy', 'strict');
  for (const count of [1, 2]) {
    await expect(client('clumsy', 'Typo').initSecContext()).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    expect((await kdc.kadmin('getprinc', 'clumsy')).stdout).toContain(`Failed password attempts: ${count}`);
  }
  await expect(client('clumsy').initSecContext()).rejects.toThrow(failure('ACCOUNT_LOCKED'));
});

test('a password logon, which names a workstation, works with a keytab', async () => {
  await addUser('typist');
  const service = new SpnegoSecurityProvider({
    bindstr: kdc.bindstr,
    'kerberos.keytab.path': keytab,
    'kerberos.requirePac': false,
    'log.level': 0,
  });
  onTestFinished(() => service.close());
  const logOn = (typed) => service.fork().authenticate(new PasswordCredential('typist', typed));
  expect((await logOn(password)).name).toBe('typist');
  await expect(logOn('typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
});

// Whoever answers as the KDC knows the password, and decides which ticket comes back.
import { PasswordCredential, SecurityProviderError } from '@secprov/core';
import { KerberosClient } from '@secprov/kerberos';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { requireEncryptionType } from '../../kerberos/src/crypto/encryption-types.js';
import { Key } from '../../kerberos/src/crypto/key.js';
import { stringToKey } from '../../kerberos/src/crypto/key-derivation.js';
import { madeKdc } from '../../kerberos/test/made-kdc.js';
import { makePac } from '../../kerberos/test/made-pacs.js';
import { ifRelevant, makeTicket, randomKey } from '../../kerberos/test/made-tickets.js';
import { SpnegoSecurityProvider } from '../src/index.js';

const AES = requireEncryptionType(18, 'test');
const OURS = { type: 18, bytes: await stringToKey(AES, 'service secret', Buffer.from('salt')) };
const SERVICE = {
  'service.acctname': 'web@made.test',
  'service.password': 'service secret',
  'kerberos.salt': 'salt',
  'log.level': 0,
};

afterEach(() => vi.restoreAllMocks());

function kdcGives({
  key = OURS,
  pacKey = key,
  name = 'alice',
  realm = 'MADE.TEST',
  told,
  age = 0,
  pac = true,
} = {}) {
  const session = randomKey(18);
  const authtime = Math.floor((Date.now() - age) / 1000) * 1000;
  const data = pac
    ? [ifRelevant({ type: 128, bytes: makePac(pacKey, { user: { name }, client: name, authtime }) })]
    : [];
  const ticket = makeTicket(key, session, { client: name, realm, authtime, data });
  return vi
    .spyOn(KerberosClient.prototype, 'ticketFor')
    .mockResolvedValue({ ticket, key: new Key(AES, (told ?? session).bytes) });
}

function open(properties) {
  const provider = new SpnegoSecurityProvider({ ...SERVICE, ...properties });
  onTestFinished(() => provider.close());
  return provider;
}

const logOn = (name, provider = open(), options = {}) =>
  provider.fork(options).authenticate(new PasswordCredential(name, 'typed'));

test.each(['alice', 'ALICE', 'alice@made.test', 'made.test\\Alice'])(
  '%s logs on with a ticket to our service',
  async (name) => {
    const asked = kdcGives();
    expect(await logOn(name)).toMatchObject({
      name: 'alice',
      dnsDomain: 'made.test',
      sid: expect.stringMatching(/^S-1-5-21/),
    });
    expect(asked.mock.calls).toEqual([['web@MADE.TEST']]);
  },
);

test.each([
  ['lacks our key', { key: randomKey(18) }, 'INVALID_CONFIGURATION'],
  ["passes on a copy of the user's true ticket", { told: randomKey(18) }, 'INVALID_TOKEN'],
  ["gives another user's ticket with its key", { name: 'mallory' }, 'INVALID_CREDENTIALS'],
  ['gives a PAC under another key', { pacKey: randomKey(18) }, 'INVALID_TOKEN'],
  ['gives no PAC', { pac: false }, 'INVALID_CREDENTIALS'],
  ['gives a ticket that has ended', { age: 7_200_000 }, 'INVALID_TOKEN'],
])('a KDC that %s logs nobody on', async (_, answer, code) => {
  kdcGives(answer);
  await expect(logOn('alice')).rejects.toThrow(failure(code));
});

test.each(['alice', 'alice@made.test', 'HOME\\alice'])(
  "a namesake's ticket from another realm does not pass for %s",
  async (name) => {
    kdcGives({ realm: 'OTHER.TEST' });
    const provider = open({ 'domain.netbios.name': 'HOME' });
    await expect(logOn(name, provider)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    expect((await logOn('alice@other.test', provider)).dnsDomain).toBe('other.test');
  },
);

test("a computer's password needs netlogon.allowComputers", async () => {
  kdcGives({ name: 'PC7$' });
  await expect(logOn('PC7$')).rejects.toThrow(failure('ACCOUNT_RESTRICTED'));
  expect((await logOn('PC7$', open({ 'netlogon.allowComputers': true }))).name).toBe('PC7$');
});

test('a success is not remembered', async () => {
  const provider = open();
  const asked = kdcGives();
  await logOn('alice', provider);
  asked.mockRejectedValue(new SecurityProviderError('STATUS_ACCOUNT_DISABLED', 'disabled'));
  await expect(logOn('alice', provider)).rejects.toThrow(failure('ACCOUNT_DISABLED'));
  expect(asked.mock.contexts[0]).not.toBe(asked.mock.contexts[1]);
});

test('in a chain, which must know who has judged a password, the domain has to be named', async () => {
  kdcGives();
  await expect(logOn('alice', open(), { nested: true })).rejects.toThrow(failure('UNSUPPORTED'));
  expect((await logOn('alice', open({ 'domain.netbios.name': 'MADE' }), { nested: true })).name).toBe(
    'alice',
  );
});

test.each([
  ['NTLM is blocked', 0xc0000418, 1],
  ['the account is protected', 0xc000006e, 1],
  ['the password is wrong', 0xc000006a, 0],
  ['the hour is wrong', 0xc000006f, 0],
  ['nothing', undefined, 0],
])('where NETLOGON says that %s (%s), the KDC is asked %i times', async (_, authorityStatus, times) => {
  const refusal = new SecurityProviderError('STATUS_ACCOUNT_RESTRICTED', 'refused', { authorityStatus });
  vi.spyOn(NtlmSecurityProvider.prototype, 'verify').mockRejectedValue(refusal);
  const asked = kdcGives({ key: randomKey(18) });
  const provider = open({ bindstr: '127.0.0.1', 'service.acctname': 'WEB$@made.test' });
  await expect(logOn('alice', provider)).rejects.toThrow(
    failure(times ? 'INVALID_CONFIGURATION' : 'ACCOUNT_RESTRICTED'),
  );
  expect(asked).toHaveBeenCalledTimes(times);
});

test('no more than 256 logons wait for a KDC', async () => {
  const provider = open();
  const waiting = [];
  const asked = kdcGives().mockImplementation(() => new Promise((_, reject) => waiting.push(reject)));
  const logons = Array.from({ length: 256 }, () => logOn('alice', provider).catch(() => {}));
  await expect.poll(() => waiting.length).toBe(256);
  asked.mockRejectedValue(new Error('One more was let through'));
  await expect(logOn('alice', provider)).rejects.toThrow('Too many logons');
  for (const reject of waiting) reject(new Error('No answer'));
  await Promise.all(logons);
});

test('a logon that is given up on may have cost an attempt, unlike one that found no KDC', async () => {
  const provider = open({ 'authority.timeout': 100 });
  const reason = () => logOn('alice', provider).catch(({ code, reasonCode }) => [code, reasonCode]);
  const asked = kdcGives().mockReturnValue(new Promise(() => {}));
  expect(await reason()).toEqual(['STATUS_AUTHORITY_UNAVAILABLE', 'UNANSWERED_PROOF']);
  asked.mockRejectedValue(new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'No KDC'));
  expect(await reason()).toEqual(['STATUS_AUTHORITY_UNAVAILABLE', undefined]);
});

test('the KDC is told at which workstation the user logs on', async () => {
  const { bindstr, requests } = await madeKdc();
  const provider = open({ bindstr, 'localhost.dns.name': 'web7.made.test' });
  await expect(logOn('alice', provider)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  expect(requests.at(-1)).toMatchObject({
    step: 'proof',
    addresses: expect.stringContaining('WEB7'.padEnd(16)),
  });
});

import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Log, PasswordCredential } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { expect, it, onTestFinished, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { decodeIsSecurity } from '../src/group-kind-messages.js';
import { GroupKinds } from '../src/group-kinds.js';
import { RuleGroups } from '../src/rule-groups.js';

const [home, trusted] = [{ sid: 'S-1-5-21-1-2-3' }, { sid: 'S-1-5-21-4-5-6' }];
const domains = { home, all: [home, trusted] };
const vet = (sid, { kind, security = true, carried = false, log = new Log(0) }) =>
  new RuleGroups(
    { lookupSids: async () => [kind && { kind }] },
    { wasCarried: () => carried },
    { isSecurityGroup: async () => security },
    log,
  ).vetSid(sid, domains);

it.each([
  ['a distribution group', `${home.sid}-1100`, { kind: 'group', security: false }, 'ACCOUNT_NOT_FOUND'],
  ['a user', `${home.sid}-1100`, { kind: 'user' }, 'ACCOUNT_NOT_FOUND'],
  ['nothing', `${home.sid}-1100`, {}, 'ACCOUNT_NOT_FOUND'],
  ['a BUILTIN group', 'S-1-5-32-544', { kind: 'group' }, 'ACCOUNT_NOT_FOUND'],
  ['a trusted domain that is silent', `${trusted.sid}-1100`, {}, 'AUTHORITY_UNAVAILABLE'],
])('refuses the SID of %s', async (_, sid, answers, code) => {
  await expect(vet(sid, answers)).rejects.toThrow(failure(code));
});

it('takes a SID that a logon has carried', async () => {
  expect(await vet('S-1-5-21-7-8-9-1100', { carried: true })).toBe('S-1-5-21-7-8-9-1100');
});

it("warns that the kind of a trusted domain's group is not known", async () => {
  const log = { warn: vi.fn() };
  await vet(`${trusted.sid}-1100`, { kind: 'group', log });
  expect(log.warn).toHaveBeenCalledOnce();
});

const MAIL = `${home.sid}-1100`;
function withLdap(isSecurityGroup) {
  const log = { warn: vi.fn() };
  const groups = new RuleGroups({}, { wasCarried: () => false }, { isSecurityGroup }, log);
  return { warn: log.warn, vetMail: () => groups.vetGroup('Mail', MAIL, domains) };
}

it.each([
  ['refuses connections', () => Promise.reject(new Error('ECONNREFUSED'))],
  ['never answers', () => new Promise(() => {})],
])('a rule stays in force, with a warning, where LDAP %s', async (_, ask) => {
  const { warn, vetMail } = withLdap(ask);
  expect(await vetMail()).toBe(MAIL);
  expect(warn.mock.calls).toMatchObject([[{ group: 'Mail' }, expect.stringMatching(/could not be checked/)]]);
});

it('an answer that came late refuses a distribution group, also once LDAP is gone', async () => {
  let answer;
  const late = new Promise((resolve) => {
    answer = resolve;
  });
  const ask = vi.fn().mockRejectedValue(new Error('ECONNREFUSED'));
  const { vetMail } = withLdap(ask.mockReturnValueOnce(late));
  expect(await vetMail()).toBe(MAIL);
  answer(false);
  await expect(vetMail()).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
});

it('an entry whose type is hidden is of neither kind', () => {
  expect(decodeIsSecurity(Buffer.from('020103640404003000', 'hex'))).toBeUndefined();
});

it('an accounts file knows the SIDs of its groups, and no other', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'secprov-sids-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'accounts');
  writeFileSync(path, 'version = 1\nann.password = x\nann.groups = Staff\n', { mode: 0o600 });
  const provider = new NtlmSecurityProvider({ 'accounts.path': path });
  const staff = await provider.resolveGroup('Staff');
  expect(await provider.resolveGroup(staff)).toBe(staff);
  for (const sid of [staff.slice(0, -1), (await provider.getAccount('ann')).sid]) {
    await expect(provider.resolveGroup(sid)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  }
});

it("warns that an application's accounts cannot confirm a SID", async () => {
  const logger = { error() {}, warn: vi.fn(), info() {}, debug() {} };
  const provider = new NtlmSecurityProvider({}, { logger, authority: { findAccount: () => undefined } });
  const group = await provider.resolveGroup(await provider.resolveGroup('Staff'));
  expect(logger.warn.mock.calls).toMatchObject([[{ group }, expect.stringMatching(/cannot confirm/)]]);
});

it.each(['S-1-5-32-546', `${home.sid}-513`, 'BUILTIN\\Guests'])('local accounts refuse %s', async (name) => {
  const provider = new NtlmSecurityProvider({}, { authority: { findAccount: () => undefined } });
  await expect(provider.resolveGroup(name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  const staff = await provider.resolveGroup('Staff');
  expect(await provider.resolveGroup(staff)).toBe(staff);
});

it.each([
  ['an entry outside the seal', '300702010164020400'],
  ['a success without a challenge', '300c02010161070a010004000400'],
  ['a length without end', '3084ffffffff'],
])('%s does not make a security group', async (_, hex) => {
  const server = createServer((socket) =>
    socket
      .on('error', () => {})
      .resume()
      .end(Buffer.from(hex, 'hex')),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const kinds = new GroupKinds({
    locate: async () => [{ host: 'dc', address: '127.0.0.1', port: server.address().port }],
    credentials: [new PasswordCredential('CORP\\WEB1$', 'secret')],
    initiate: (credential) => new NtlmSecurityProvider({}, { credential }),
  });
  await expect(kinds.isSecurityGroup(`${home.sid}-1100`)).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE'));
});

import { once } from 'node:events';
import { createServer } from 'node:net';
import { Log, PasswordCredential } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { expect, it, onTestFinished, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { GroupKinds } from '../src/authority/group-kinds.js';
import { RuleGroups } from '../src/authority/rule-groups.js';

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

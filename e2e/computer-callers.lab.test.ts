import { PasswordCredential } from 'secprov';
import { expect, test } from 'vitest';
import { createComputer } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { handshake, initiator } from '../packages/ntlm/test/handshake.js';
import { firstToken, logOn, propertiesOf, provider } from './kerberos-setup.js';

const [service, caller] = await Promise.all([createKerberosComputer(), createComputer()]);
const name = `CORP\\${caller.sAMAccountName}`;
const ways = [
  ['NTLM', (context) => handshake(initiator(name, caller.password), context)],
  ['a password', (context) => context.authenticate(new PasswordCredential(name, caller.password))],
];

test.each(ways)('a computer logs on by %s only with netlogon.allowComputers', async (_, logOnTo) => {
  await expect(logOnTo(provider(propertiesOf(service)).fork())).rejects.toMatchObject({
    code: 'STATUS_ACCOUNT_RESTRICTED',
    message: expect.stringContaining('netlogon.allowComputers'),
  });
  const context = provider({ ...propertiesOf(service), 'netlogon.allowComputers': true }).fork();
  await logOnTo(context);
  expect(context.getIdentity()).toBe(name);
});

test('a computer with a ticket logs on like a user, and its group can keep it out', async () => {
  const tickets = await kinit({ name: caller.sAMAccountName, password: caller.password });
  const account = await (
    await logOn(provider(propertiesOf(service)), firstToken(tickets, service))
  ).getAccount();
  expect([account.name, account.isMemberOf('Domain Computers')]).toEqual([caller.sAMAccountName, true]);
});

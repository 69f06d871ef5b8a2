import { PasswordCredential } from 'secprov';
import { describe, expect, test, vi } from 'vitest';
import {
  createGroup,
  createUser,
  DOMAIN,
  GROUPS,
  ldbModify,
  readEntry,
  readGroup,
  sambaTool,
  USERS,
} from '../lab/index.js';
import { createKerberosComputer, createKerberosUser, exportKeytab } from '../lab/kerberos.js';
import { failure } from '../packages/core/test/failure.js';
import { propertiesOf, provider } from './kerberos-setup.js';

const [computer, service] = await Promise.all([createKerberosComputer(), createKerberosUser()]);
const asUser = propertiesOf({ ...service, principal: `${service.name}@${DOMAIN.dnsName}` });
const keytab = async (name) => ({
  'provider.classname': 'spnego',
  bindstr: DOMAIN.dnsName,
  'kerberos.keytab.path': await exportKeytab(name),
});
const logOn = (parent, name, password) => parent.fork().authenticate(new PasswordCredential(name, password));
const badPasswords = async (user) => Number((await readEntry(user.dn, ['badPwdCount'])).badPwdCount[0]);

describe.each([
  ['a user account', async () => asUser],
  ["a computer's keytab", () => keytab(computer.sAMAccountName)],
  ["an SPN's keytab", async () => ({ ...(await keytab(service.spn)), 'service.acctname': service.name })],
])('with %s as the service', (_, properties) => {
  test('each form of a name gives the account that NETLOGON gives', async () => {
    const [kerberos, netlogon] = [provider(await properties()), provider(propertiesOf(computer))];
    const { alice, otherSuffix, nonAscii } = USERS;
    for (const [name, { password }] of [
      ['ALICE', alice],
      ['corp\\alice', alice],
      ['alice@corp.test', alice],
      ['c.other@example.test', otherSuffix],
      ['carol@corp.test', otherSuffix],
      [nonAscii.name, nonAscii],
    ]) {
      const { name: account, domain, sid } = await logOn(netlogon, name, password);
      expect(await logOn(kerberos, name, password)).toMatchObject({ name: account, domain, sid });
    }
  });

  test('groups have names, and a rule can name one', async () => {
    const parent = provider(await properties());
    const { sid } = await readGroup(GROUPS.staff);
    for (const name of ['staff', 'CORP\\Staff', 'Staff@corp.test'])
      expect(await parent.resolveGroup(name)).toBe(sid);
    const context = parent.fork();
    await context.authenticate(new PasswordCredential('alice', USERS.alice.password));
    await vi.waitFor(async () => expect((await context.getAccount()).membership).toBe('named'), 10_000);
    expect((await context.getAccount()).groupNames[sid]).toBe('CORP\\Staff');
  });
});

test('a rule cannot name what no logon carries', async () => {
  const mail = await createGroup();
  await ldbModify(`dn: ${mail.dn}\nchangetype: modify\nreplace: groupType\ngroupType: 2\n`);
  const parent = provider(asUser);
  for (const name of [mail.name, 'alice', 'Administrators', 'Sta*'])
    await expect(parent.resolveGroup(name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  await expect(parent.resolveGroup('OTHER\\Staff')).rejects.toThrow(failure('UNSUPPORTED'));
});

test.each(['disabled', 'locked', 'expired', 'passwordExpired', 'mustChange', 'nobody'])(
  'the account "%s" gets the code that NETLOGON gives',
  async (kind) => {
    const { name = kind, password = 'x' } = USERS[kind] ?? {};
    const codeOf = (properties) => logOn(provider(properties), name, password).catch(({ code }) => code);
    const expected = await codeOf(propertiesOf(computer));
    expect(expected).toMatch(/^STATUS_(ACCOUNT|PASSWORD)_/);
    expect(await codeOf(asUser)).toBe(expected);
  },
);

test("a user's list of workstations holds as it does through NETLOGON", async () => {
  const user = await createUser();
  const listed = computer.sAMAccountName.slice(0, -1);
  const limitTo = (name) =>
    ldbModify(`dn: ${user.dn}\nchangetype: modify\nreplace: userWorkstations\nuserWorkstations: ${name}\n`);
  const parents = [propertiesOf(computer), { ...asUser, 'localhost.dns.name': listed }].map((each) =>
    provider(each),
  );
  await limitTo('ELSEWHERE');
  for (const parent of parents)
    await expect(logOn(parent, user.name, user.password)).rejects.toThrow(failure('ACCOUNT_RESTRICTED'));
  await limitTo(listed);
  for (const parent of parents) expect((await logOn(parent, user.name, user.password)).name).toBe(user.name);
});

test('a protected user logs on, and a typo counts once', async () => {
  const user = await createUser();
  await sambaTool(['group', 'addmembers', 'Protected Users', user.name]);
  const parent = provider(propertiesOf(computer));
  await expect(logOn(parent, user.name, 'typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  expect(await badPasswords(user)).toBe(1);
  expect((await logOn(parent, `CORP\\${user.name}`, user.password)).name).toBe(user.name);
});

test.each([{}, { 'domain.netbios.name': 'CORP' }])(
  'a typo counts once in a chain with NETLOGON (%o)',
  async (more) => {
    const user = await createUser();
    const element = (name, properties) =>
      Object.entries(properties).map(([key, value]) => [`chain.${name}.${key}`, value]);
    const chain = provider({
      'provider.classname': 'chain',
      'chain.names': 'a, b',
      ...Object.fromEntries([
        ...element('a', { ...asUser, ...more }),
        ...element('b', propertiesOf(computer)),
      ]),
    });
    await expect(logOn(chain, user.name, 'typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    expect(await badPasswords(user)).toBe(1);
  },
);

test('a service with the wrong key logs nobody on', async () => {
  const parent = provider({ ...asUser, 'service.password': 'another' });
  await expect(logOn(parent, 'alice', USERS.alice.password)).rejects.toThrow(
    failure('INVALID_CONFIGURATION'),
  );
});

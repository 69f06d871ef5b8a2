// Members of Protected Users may not use NTLM, so they show Kerberos in a domain that allows both.
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { createUser, DC1, DOMAIN, ldbModify, readEntry, USERS } from '../../../lab/index.js';
import { exportKeytab } from '../../../lab/kerberos.js';
import { failure } from '../../core/test/failure.js';
import { corp, logOn, open, sealed, serviceAccount } from './lab-provider.js';

const change = (dn, how, name, value) =>
  ldbModify(`dn: ${dn}\nchangetype: modify\n${how}: ${name}\n${name}: ${value}\n`);
const badPwdCount = async ({ dn }) => Number((await readEntry(dn, ['badPwdCount'])).badPwdCount[0]);

async function protectedUser(attributes = {}) {
  const user = await createUser({ attributes });
  await change(`CN=Protected Users,CN=Users,${DOMAIN.dn}`, 'add', 'member', user.dn);
  return user;
}

test('a member of Protected Users logs on, and a typo counts once', async () => {
  const [user, provider] = [await protectedUser(), sealed()];
  expect((await logOn(provider, user)).isMemberOf('Protected Users')).toBe(true);
  await expect(logOn(provider, { ...user, password: 'a typo' })).rejects.toThrow(
    failure('INVALID_CREDENTIALS'),
  );
  expect(await badPwdCount(user)).toBe(1);
});

test('userWorkstations holds for Kerberos too', async () => {
  const user = await protectedUser({ userWorkstations: 'ELSEWHERE' });
  await expect(logOn(sealed(), user)).rejects.toThrow(failure('ACCOUNT_RESTRICTED'));
  await change(user.dn, 'replace', 'userWorkstations', `ELSEWHERE,web1,${hostname().slice(0, 15)}`);
  expect((await logOn(sealed(), user)).name).toBe(user.name);
});

test('a protected service account has any form of name, and bindstr may be an address', async () => {
  const service = await protectedUser();
  const upn = `${service.name}@else.example`;
  await change(service.dn, 'replace', 'userPrincipalName', upn);
  for (const name of [
    service.name,
    `CORP\\${service.name}`,
    `corp.test\\${service.name}`,
    service.upn,
    upn,
  ]) {
    const provider = sealed({ bindstr: DC1.address, ...serviceAccount(name, service.password) });
    expect((await provider.getAccount('alice')).name, name).toBe('alice');
  }
});

test("a protected service account's wrong password counts once", async () => {
  const service = await protectedUser();
  const provider = sealed(serviceAccount(service.upn, 'a typo'));
  for (let round = 0; round < 2; round++)
    await expect(provider.getAccount('alice')).rejects.toThrow(failure('INVALID_CONFIGURATION'));
  expect(await badPwdCount(service)).toBe(1);
});

test('a keytab seals the connections in which users log on', async () => {
  const service = await createUser();
  const provider = open({
    bindstr: DOMAIN.dnsName,
    'service.acctname': service.upn,
    'kerberos.keytab.path': await exportKeytab(service.name),
  });
  expect((await logOn(provider, USERS.alice)).name).toBe('alice');
});

test('with TLS, a member of Protected Users is told so, as a user and as the service account', async () => {
  const user = await protectedUser();
  const reason = (code) => ({
    code,
    reasonCode: 'PROTECTED_USER',
    message: expect.stringMatching('Protected Users'),
  });
  await expect(logOn(corp(), user)).rejects.toMatchObject(reason('STATUS_ACCOUNT_RESTRICTED'));
  await expect(logOn(corp(serviceAccount(user.upn, user.password)), USERS.alice)).rejects.toMatchObject(
    reason('STATUS_INVALID_CONFIGURATION'),
  );
});

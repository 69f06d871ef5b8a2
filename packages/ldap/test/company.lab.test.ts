// The names, restrictions and ports of a company's Active Directory.
import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createComputer, createUser, DC1, DOMAIN, ldbModify, USERS } from '../../../lab/index.js';
import { PARTNER } from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { corp, logOn, sealed, serviceAccount } from './lab-provider.js';
import { relayDns, startRelay } from './relay.js';

const { alice } = USERS;
const unique = () => randomBytes(5).toString('hex');
const change = (dn, how, name, value) =>
  ldbModify(`dn: ${dn}\nchangetype: modify\n${how}: ${name}\n${name}: ${value}\n`);
const reason = (code, reasonCode, message) => ({
  code: `STATUS_${code}`,
  reasonCode,
  message: expect.stringMatching(message),
});
const BY_MAIL = { 'ldap.user.filter': '(|(sAMAccountName={name})(mail={name}))' };

describe.each([
  ['sealed', sealed],
  ['with TLS', corp],
])('%s', (_how, make) => {
  test("a mail address logs on, in the domain's name or another", async () => {
    for (const mail of [`${unique()}@mail.example`, `first.${unique()}@corp.test`]) {
      const user = await createUser({ attributes: { mail } });
      expect((await logOn(make(BY_MAIL), user, mail)).name).toBe(user.name);
      expect((await logOn(make({ 'ldap.user.nameAttribute': 'mail' }), user, mail)).name).toBe(mail);
      await expect(logOn(make(), user, mail)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    }
  });

  test('the service account has any form of name', async () => {
    const service = await createUser();
    const upn = `${unique()}@else.example`;
    await change(service.dn, 'replace', 'userPrincipalName', upn);
    for (const name of [
      service.name,
      `CORP\\${service.name}`,
      `corp.test\\${service.name}`,
      service.upn,
      upn,
    ]) {
      const provider = make({ bindstr: DC1.host, ...serviceAccount(name, service.password) });
      expect((await provider.getAccount('alice')).name, name).toBe('alice');
    }
  });

  test('OpenLDAP is said not to be Active Directory', async () => {
    await expect(logOn(make({ bindstr: PARTNER.host }), alice)).rejects.toMatchObject(
      reason('INVALID_CONFIGURATION', 'NOT_ACTIVE_DIRECTORY', /ldap\.disposition = RFC/),
    );
  });

  test('a global catalog checks logons, and says that it takes no changes', async () => {
    const provider = make({ bindstr: `${DOMAIN.dnsName}:3268` });
    expect((await logOn(provider, alice)).isMemberOf('CORP\\Staff')).toBe(true);
    await expect(provider.deleteEntry(`CN=absent,${DOMAIN.dn}`)).rejects.toMatchObject(
      reason('INVALID_CONFIGURATION', 'GLOBAL_CATALOG', /389 or 636/),
    );
  });
});

test("a mail address that two users have is refused, and none takes over another's UPN", async () => {
  const mail = `${unique()}@mail.example`;
  const first = await createUser({ attributes: { mail } });
  await createUser({ attributes: { mail } });
  await createUser({ attributes: { mail: first.upn } });
  await expect(logOn(corp(BY_MAIL), first, mail)).rejects.toThrow(failure('INVALID_CREDENTIALS', /Several/));
  expect((await logOn(corp(BY_MAIL), first, first.upn)).name).toBe(first.name);
});

test("an account's name goes with a UPN suffix of the forest, and with no other ([MS-ADTS] 5.1.1.1.1)", async () => {
  const suffix = `${unique()}.example`;
  const name = `alice@${suffix}`;
  await expect(logOn(corp(), alice, name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  await change(`CN=Partitions,CN=Configuration,${DOMAIN.dn}`, 'add', 'uPNSuffixes', suffix);
  expect((await logOn(corp(), alice, name)).name).toBe('alice');
  await expect(logOn(corp({ 'ldap.user.filter': '(!(sAMAccountName=alice))' }), alice, name)).rejects.toThrow(
    failure('ACCOUNT_NOT_FOUND'),
  );
});

describe('a user with userWorkstations', () => {
  const limitedTo = (userWorkstations) => createUser({ attributes: { userWorkstations } });

  test("logs on where it lists the service's computer account, by LDAP and by NETLOGON", async () => {
    const computer = await createComputer();
    const service = serviceAccount(computer.principal, computer.password);
    const netlogon = new NtlmSecurityProvider({ bindstr: DOMAIN.dnsName, 'log.level': 0, ...service });
    onTestFinished(() => netlogon.close());
    const [listed, other] = [
      await limitedTo(`DESK1,${computer.principal.split('$')[0]}`),
      await limitedTo('DESK1'),
    ];
    for (const provider of [sealed(service), netlogon]) {
      expect((await logOn(provider, listed)).name).toBe(listed.name);
      await expect(logOn(provider, other)).rejects.toThrow(failure('ACCOUNT_RESTRICTED', /workstation/i));
    }
  });

  test('logs on where it lists the host, unless the service has been given a name', async () => {
    const user = await limitedTo(hostname().split('.')[0].slice(0, 15));
    expect((await logOn(sealed(), user)).name).toBe(user.name);
    const named = sealed({ 'ldap.workstation.name': 'PORTAL' });
    await expect(logOn(named, user)).rejects.toThrow(failure('ACCOUNT_RESTRICTED'));
    expect((await logOn(named, await limitedTo('PORTAL'))).domain).toBe('CORP');
  });

  test('logs on over TLS where it lists the controller', async () => {
    expect((await logOn(corp(), await limitedTo('DC1'))).domain).toBe('CORP');
    await expect(logOn(corp(), await limitedTo('DESK1'))).rejects.toThrow(
      failure('ACCOUNT_RESTRICTED', /controllers/),
    );
  });
});

test('StartTLS result 52, as from Windows without a certificate, is no outage (RFC 4511 4.14.2)', async () => {
  const relay = await startRelay(DC1.address);
  relay.changeReply = () => Buffer.from([0x30, 12, 2, 1, 1, 0x78, 7, 10, 1, 52, 4, 0, 4, 0]);
  await expect(
    logOn(corp({ bindstr: `${DC1.host}:${relay.port}` }, { dns: relayDns }), alice),
  ).rejects.toMatchObject(reason('INVALID_CONFIGURATION', 'SERVER_CERTIFICATE', /has no certificate/));
});

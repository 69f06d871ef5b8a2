import { Account, createProvider, PasswordCredential, PropertySet } from 'secprov';
import { describe, expect, it, onTestFinished } from 'vitest';
import { COMPUTERS, DC1, DOMAIN, USERS } from '../lab/index.js';
import { createKerberosComputer } from '../lab/kerberos.js';
import { PARTNER_PROPERTIES, PARTNER_USERS } from '../lab/ldap.js';
import { check, secprov } from './cli-setup.js';
import { propertyFile } from './support/example.js';

const CORP = {
  bindstr: DOMAIN.dnsName,
  'dns.servers': DC1.address,
  'service.acctname': COMPUTERS.WEB1.principal,
  'service.password': COMPUTERS.WEB1.password,
};
const alice = new PasswordCredential(USERS.alice.name, USERS.alice.password);
const namesOf = (provider) =>
  ['domain.netbios.name', 'domain.dns.name'].map((key) => provider.getProperty(key));

function open(properties) {
  const provider = createProvider({ 'log.level': 0, ...properties });
  onTestFinished(() => provider.close());
  return provider;
}

describe.each(['ntlm', 'spnego'])('%s on a domain', (name) => {
  const given = { ...CORP, 'provider.classname': name };

  it.each([
    ['getDomain', (provider) => provider.getDomain(null, null)],
    ['a logon on a fork', (provider) => provider.fork().authenticate(alice)],
  ])('reads the names of the domain back after %s', async (_when, call) => {
    const provider = open(given);
    expect(namesOf(provider)).toEqual([undefined, undefined]);
    await call(provider);
    expect(namesOf(provider)).toEqual([DOMAIN.netbiosName, DOMAIN.dnsName]);
  });

  it.each([`ldap://${DOMAIN.dnsName}`, `ldaps://${DC1.host}:636/DC=corp,DC=test`, 'ldap:///DC=corp,DC=test'])(
    'logs on with the bindstr %s',
    async (bindstr) => {
      const bare = COMPUTERS.WEB1.principal.replace(/@.*/, '');
      const account = await open({ ...given, bindstr, 'service.acctname': bare }).authenticate(alice);
      expect([account.domain, account.name]).toEqual([DOMAIN.netbiosName, 'alice']);
    },
  );
});

describe("a chain of a domain and an RFC directory, under the Java library's class names", () => {
  const element = (name, properties) =>
    Object.fromEntries(
      Object.entries({ ...properties, 'account.canonicalForm': '3' }).map(([key, value]) => [
        `chain.${name}.${key}`,
        value,
      ]),
    );
  const given = {
    'provider.classname': 'jespa.security.ChainSecurityProvider',
    'chain.names': 'CORP,PARTNER',
    ...element('CORP', { ...CORP, 'provider.classname': 'jespa.ntlm.NtlmSecurityProvider' }),
    ...element('PARTNER', {
      ...PARTNER_PROPERTIES,
      'provider.classname': 'jespa.ldap.LdapSecurityProvider',
      'domain.netbios.name': 'PARTNER',
      'domain.dns.name': 'partner.test',
    }),
  };

  it('hands every call to the domain once its user has logged on', async () => {
    const chain = open(given).fork();
    await chain.authenticate(alice);
    expect([chain.getName(), chain.getIdentity()]).toEqual(['ntlm', 'CORP\\alice']);
    expect(namesOf(chain)).toEqual([DOMAIN.netbiosName, DOMAIN.dnsName]);
    expect(Object.keys((await chain.getDomain(null, null)).attributes).sort()).toEqual([
      'domain.dns.name',
      'domain.netbios.name',
      'objectGUID',
      'objectSid',
    ]);
  });

  it("gives all attributes of the directory's user, also from exported state", async () => {
    const chain = open(given);
    const [first, second] = [chain.fork(), chain.fork()];
    const [user] = Object.values(PARTNER_USERS);
    await first.authenticate(new PasswordCredential(`PARTNER\\${user.name}`, user.password));
    second.importState(first.exportState());
    expect([second.getName(), second.getIdentity()]).toEqual(['ldap', `PARTNER\\${user.name}`]);
    expect((await second.getAccount(null, null)).attributes.objectClass).toBeUndefined();
    expect((await second.getAccount(null, Account.ALL_ATTRS)).attributes.objectClass).toContain(
      'inetOrgPerson',
    );
  });
});

it("checks and rotates an account whose domain only bindstr's URL names", { timeout: 120_000 }, async () => {
  const computer = await createKerberosComputer();
  const file = propertyFile({
    ...CORP,
    'provider.classname': 'spnego',
    bindstr: `ldap://${DC1.host}/DC=corp,DC=test`,
    'service.acctname': computer.principal.replace(/@.*/, ''),
    'service.password': computer.password,
  });
  const rotated = await secprov(['rotate', file, '--wait', '0']);
  expect([rotated.stderr, rotated.code]).toEqual(['', 0]);
  expect(PropertySet.from(file).get('service.password')).not.toBe(computer.password);
  const { failures, passed } = await check(file, ['--host', computer.host]);
  expect(failures).toEqual([]);
  expect(passed).toEqual(expect.arrayContaining(['secure channel', 'spn', 'encryption']));
});

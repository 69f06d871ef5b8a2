import { Log, PasswordCredential } from '@secprov/core';
import { GroupRules } from '@secprov/http-middleware';
import { createProvider } from 'secprov';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { ldbModify } from '../lab/control.js';
import { createComputer, createUser, DC1, DOMAIN, readDomain, readGroup, readUser } from '../lab/index.js';
import { CA_PATH, PARTNER_PROPERTIES } from '../lab/ldap.js';
import { addRecord } from '../lab/ldif.js';
import { BASE, ownSlapdWith } from '../packages/ldap/test/own-slapd.js';

const [bob, other, domain] = await Promise.all([createUser(), createUser(), readDomain()]);
async function group(groupType, member) {
  const name = `${member.name}${groupType}`;
  const dn = `CN=${name},CN=Users,${DOMAIN.dn}`;
  await ldbModify(
    addRecord(dn, { objectClass: 'group', sAMAccountName: name, groupType, member: member.dn }),
  );
  return [`CORP\\${name}`, (await readGroup({ dn })).sid];
}
const groups = async (types, member) => (await Promise.all(types.map((type) => group(type, member)))).flat();
// Global, domain-local and universal.
const SECURITY = ['-2147483646', '-2147483644', '-2147483640'];
const distribution = await groups(['2', '4', '8'], bob);
const [his, notHis] = [await groups(SECURITY, bob), await groups(SECURITY, other)];
const otherSid = (await readUser(other)).sid;

async function netlogon() {
  const { principal, password } = await createComputer();
  return {
    bindstr: DOMAIN.dnsName,
    'dns.servers': DC1.address,
    'service.acctname': principal,
    'service.password': password,
  };
}
const ldap = {
  'provider.classname': 'ldap',
  bindstr: `ldaps://${DC1.host}`,
  'ldap.tls.ca.path': CA_PATH,
  'service.acctname': `${other.name}@${DOMAIN.dnsName}`,
  'service.password': other.password,
};
const element = (name, properties) =>
  Object.entries(properties).map(([key, value]) => [`chain.${name}.${key}`, value]);
const chain = Object.fromEntries([
  ['chain.names', 'corp, partner'],
  ...element('corp', { 'provider.classname': 'ntlm', ...(await netlogon()) }),
  ...element('partner', { 'provider.classname': 'ldap', ...PARTNER_PROPERTIES }),
]);

describe.each([
  ['NTLM', { 'provider.classname': 'ntlm', ...(await netlogon()) }],
  ['SPNEGO', { 'provider.classname': 'spnego', ...(await netlogon()) }],
  ['LDAP', ldap],
  ['a chain', { 'provider.classname': 'chain', ...chain }],
])('%s', (_, properties) => {
  const provider = createProvider({ ...properties, 'log.level': 0 });
  afterAll(() => provider.close());
  let account;
  async function check(rule) {
    account ??= await provider.fork().authenticate(new PasswordCredential(`CORP\\${bob.name}`, bob.password));
    return new GroupRules(provider, new Log(0)).check(account, rule).then(
      () => 'in',
      (error) => error.message,
    );
  }

  test('refuses a rule that no logon can match', async () => {
    const builtin = ['BUILTIN\\Administrators', 'CORP\\Administrators', 'S-1-5-32-546', 'S-1-5-4'];
    const noGroup = [
      `CORP\\${other.name}`,
      otherSid,
      domain.sid,
      `${domain.sid}-999999`,
      'S-1-5-21-1-2-3-513',
    ];
    for (const name of [...distribution, ...builtin, ...noGroup]) {
      // On a busy machine, the first answer about a group's kind can come after the wait for it.
      await expect
        .poll(() => check({ denied: [name] }), { message: name, timeout: 15_000 })
        .toMatch(/cannot be resolved/);
    }
  });

  test('matches security groups of each scope, and those of every logon', async () => {
    for (const name of [...his, 'S-1-5-11'])
      expect(await check({ denied: [name] }), name).toMatch(/denied group/);
    for (const name of notHis) expect(await provider.resolveGroup(name)).toMatch(domain.sid);
    expect(await check({ denied: notHis, allowed: ['S-1-5-11'] })).toBe('in');
  });
});

describe('OpenLDAP', () => {
  const entry = (cn, objectClass, ...lines) =>
    [`dn: cn=${cn},${BASE}`, `objectClass: ${objectClass}`, `cn: ${cn}`, ...lines].join('\n');
  const member = (cn) => `member: cn=${cn},${BASE}`;
  const schema = "objectclass ( 1.2.840.113556.1.5.8 NAME 'group' SUP top STRUCTURAL MUST cn MAY member )";
  async function logOn(...access) {
    const own = await ownSlapdWith(
      [schema, ...access, 'access to * by * read'],
      entry('bob', 'inetOrgPerson', 'sn: x', 'uid: bob', 'userPassword: Passw0rd'),
      entry('Inner', 'group', member('bob')),
      entry('Outer', 'groupOfNames', member('Inner')),
      entry('Empty', 'group'),
    );
    const provider = own();
    const context = provider.fork();
    onTestFinished(() => context.dispose());
    const account = await context.authenticate(new PasswordCredential('bob', 'Passw0rd'));
    return {
      account,
      deny: (name) => new GroupRules(provider, new Log(0)).check(account, { denied: [name] }),
    };
  }

  test.each([[[]], [['access to attrs=member by * search']]])(
    'reads objectClass group, with %j',
    async (access) => {
      const { deny } = await logOn(...access);
      for (const name of ['Inner', 'Outer']) await expect(deny(name)).rejects.toThrow(/denied group/);
      await expect(deny('Empty')).resolves.toBeUndefined();
      await expect(deny(`${domain.sid}-513`)).rejects.toThrow(/cannot be resolved/);
    },
  );

  test.each(['', `dn.exact="cn=Inner,${BASE}"`])('hidden members are not "no member" (%s)', async (where) => {
    const { account, deny } = await logOn(`access to ${where} attrs=member by * none`);
    for (const name of ['Inner', 'Outer']) await expect(deny(name)).rejects.toThrow(/may not search/);
    expect(account.membership).toBe('unknown');
  });
});

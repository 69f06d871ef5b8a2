import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { createComputer, createUser, DC1, DOMAIN, readEntry, USERS } from '../lab/index.js';
import { createKerberosComputer, createKerberosUser, ENCRYPTION } from '../lab/kerberos.js';
import { PARTNER, PARTNER_PROPERTIES, PARTNER_USERS } from '../lab/ldap.js';
import { ownAddress } from '../lab/own-server.js';
import { startRedis } from '../lab/redis.js';
import { check } from './cli-setup.js';
import { propertiesOf } from './kerberos-setup.js';
import { propertyFile, temporaryFile } from './support/example.js';

const partner = { ...PARTNER_PROPERTIES, 'provider.classname': 'ldap' };
const checkOf = (properties, ...rest) => check(propertyFile(properties), ...rest);
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const asNtlm = (account) => ({ ...propertiesOf(account), 'provider.classname': 'ntlm' });
const badCount = async ({ dn }) => Number((await readEntry(dn, ['badPwdCount'])).badPwdCount[0]);
const under = (name, properties) =>
  Object.fromEntries(Object.entries(properties).map(([key, value]) => [`chain.${name}.${key}`, value]));

test('a sound chain passes every step, for each element', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  const computer = await createKerberosComputer();
  const user = Object.values(PARTNER_USERS)[0];
  const { code, failures, passed, skipped, steps, stdout } = await checkOf(
    {
      'provider.classname': 'chain',
      'chain.names': 'corp, partner',
      ...under('corp', propertiesOf(computer)),
      ...under('partner', partner),
      'groups.denied': 'CORP\\Testers',
      'handshake.store': redis.url,
    },
    ['--user', `${user.name}@partner.test`, '--host', computer.host],
    { input: user.password },
  );
  expect([failures, skipped, code]).toEqual([[], [], 0]);
  expect(passed.join()).toBe(
    'file,dns,port,clock,secure channel,account,spn,encryption,keys,ldap,redis,groups,logon',
  );
  expect(steps.filter(({ step }) => step === 'dns').map(({ element }) => element)).toEqual([
    'corp',
    'partner',
  ]);
  expect(stdout).not.toContain('Passw0rd');
});

test('a wrong service password', async () => {
  const computer = await createComputer();
  const result = await checkOf(propertiesOf({ ...computer, password: 'wrong' }));
  expect(result.failures).toEqual(matching(/^secure channel: .*service.password is wrong -> Correct/));
  expect([result.code, result.skipped]).toEqual([1, ['account', 'spn', 'encryption', 'keys', 'logon']]);
});

test('a wrong password for LDAP, or of the test user, is tried once', async () => {
  const [service, user] = [await createUser(), await createUser()];
  const ldap = {
    ...propertiesOf({ principal: `CORP\\${service.name}`, password: 'wrong' }),
    'provider.classname': 'ldap',
  };
  const options = [['--user', user.name], { input: 'wrong' }];
  const first = await checkOf({ ...ldap, 'groups.allowed': 'Staff' }, ...options);
  expect(first.failures).toEqual(matching(/^ldap: .*password is wrong.* -> Correct service.password/));
  const second = await checkOf(asNtlm(await createComputer()), ...options);
  expect(second.failures).toEqual(matching(/^logon: .*password is wrong/));
  expect([await badCount(service), await badCount(user)]).toEqual([1, 1]);
});

test('a missing account', async () => {
  const { failures } = await checkOf(asNtlm({ principal: 'NOBODY$@corp.test', password: 'x' }));
  expect(failures.at(-1)).toMatch(/^account: The account NOBODY\$ does not exist.* -> .*secprov setup/);
});

test('a user account in place of a computer account, with and without $', async () => {
  const user = await createUser();
  const withDollar = await checkOf(asNtlm({ ...user, principal: `${user.name}$@corp.test` }));
  expect(withDollar.failures.at(-1)).toMatch(/^account: .* is a user account, not a computer account/);
  const without = await checkOf(asNtlm({ ...user, principal: user.upn }));
  expect(without.failures).toEqual(matching(/must be a computer account.* -> A user account cannot/));
  expect(await badCount(user)).toBe(0);
});

test('for Kerberos a user account is only limited, but a forgotten $ is a failure', async () => {
  const [user, computer] = [await createKerberosUser(), await createComputer()];
  const limited = await checkOf(propertiesOf({ ...user, principal: user.upn }));
  expect(limited.failures).toEqual([]);
  expect(limited.warnings).toContainEqual(
    expect.stringMatching(/is a user account.*Kerberos and passwords but no NTLM/),
  );
  const bare = await checkOf(propertiesOf({ ...computer, principal: `${computer.name}@corp.test` }));
  expect(bare.failures).toEqual(matching(/lacks the \$/));
});

test('dead DNS', async () => {
  const silent = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  const properties = {
    ...asNtlm(await createComputer()),
    'dns.servers': `127.0.0.1:${silent.address().port}`,
  };
  const { failures, skipped } = await checkOf(properties);
  expect(failures).toEqual(matching(/^dns: .*DNS.* -> .*dns.servers/));
  expect(skipped).toContain('secure channel');
});

test('a closed port, on one controller of two or on an LDAP server', async () => {
  const dead = ownAddress();
  const two = await checkOf({ ...asNtlm(await createComputer()), bindstr: `${dead}, ${DOMAIN.dnsName}` });
  expect(two.failures).toEqual(
    matching(new RegExp(`^port: RPC port 135 of ${dead} is closed.* -> .*firewall`)),
  );
  expect(two.passed).toContain('secure channel');
  const ldap = await checkOf({ ...partner, bindstr: `ldaps://${dead}:1636/${PARTNER.dn}` });
  expect(ldap.failures).toEqual(matching(/^port: LDAP port 1636 .* is closed/));
});

test('an untrusted certificate', async () => {
  const { failures } = await checkOf({ ...partner, 'ldap.tls.ca.path': '' });
  expect(failures).toEqual(matching(/^ldap: The certificate .* is not trusted.* -> Set ldap.tls.ca.path/));
});

test('a missing SPN and missing AES fail spnego, and are hints for ntlm', async () => {
  const computer = await createComputer();
  const lacks = matching(/^spn: An SPN is missing.* -> .*setspn/, /^encryption: .*AES.* -> .*24/);
  expect((await checkOf(propertiesOf(computer))).failures).toEqual(lacks);
  const ntlm = await checkOf(asNtlm(computer));
  expect([ntlm.code, ntlm.warnings.slice(-2)]).toEqual([0, lacks]);
  const other = await checkOf(propertiesOf(await createKerberosComputer(ENCRYPTION.rc4)), [
    '--host',
    'absent.corp.test',
  ]);
  expect(other.failures).toEqual(matching(/HTTP\/absent.corp.test is missing/, /^encryption/));
});

test('an unknown group, and Redis that is down', async () => {
  const { failures, passed } = await checkOf(
    {
      ...asNtlm(await createComputer()),
      'groups.allowed': 'Staff, Stuff',
      'handshake.store': `redis://${ownAddress()}:6379`,
    },
    ['--user', USERS.alice.name],
    { input: USERS.alice.password },
  );
  expect(failures).toEqual(
    matching(/^redis: .*ECONNREFUSED/, /^groups: The group Stuff in groups.allowed is unknown/),
  );
  expect(passed).toContain('logon');
});

test('with only the RPC ports open, a denial by name works and is warned of', async () => {
  const records = `_ldap._tcp.dc._msdcs.${DOMAIN.dnsName} SRV 0 100 1 ${DC1.host}\n${DC1.host} A ${DC1.address}\n`;
  const user = await createUser();
  const { code, warnings, steps } = await checkOf(
    {
      ...asNtlm(await createComputer()),
      'dns.records.path': temporaryFile(records),
      'groups.denied': 'Testers',
    },
    ['--user', user.name],
    { input: user.password },
  );
  expect(warnings).toContainEqual(
    expect.stringMatching(/^groups: Testers in groups.denied: .*could not be checked/),
  );
  expect([code, steps.at(-1).message]).toEqual([0, expect.stringMatching(/^The group rules let/)]);
});

test('a clock that is ten minutes ahead', async () => {
  const hook = 'const{now}=Date;Date.now=()=>now()+600000';
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${hook}` };
  const { failures } = await checkOf(propertiesOf(await createKerberosComputer()), [], { env });
  expect(failures).toContainEqual(expect.stringMatching(/^clock: .* by \d+ s -> Synchronise/));
});

test('an LDAP file with which nobody could log on fails, without --user', async () => {
  const corp = { ...propertiesOf(await createComputer()), 'provider.classname': 'ldap' };
  expect((await checkOf(corp)).failures).toEqual([]);
  for (const [properties, message] of [
    [{ ...corp, bindstr: `ldap://${DC1.host}/OU=Absent,${DOMAIN.dn}` }, /shows no entry OU=Absent/],
    [{ ...partner, 'ldap.user.filter': '(objectClass=device)' }, /shows no user/],
    [{ ...partner, 'ldap.group.base': 'ou=absent,dc=partner,dc=test' }, /None of .*ou=absent/],
  ]) {
    expect((await checkOf(properties)).failures).toEqual(matching(message));
  }
});

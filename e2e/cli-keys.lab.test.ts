import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { createUser, DOMAIN, ldbModify, readEntry, sambaTool } from '../lab/index.js';
import { createKerberosComputer, createKerberosUser, exportKeytab, privateFile } from '../lab/kerberos.js';
import { check } from './cli-setup.js';
import { propertiesOf } from './kerberos-setup.js';
import { propertyFile } from './support/example.js';

const checkOf = (properties, ...rest) => check(propertyFile(properties), ...rest);
const badCount = async ({ dn }) => Number((await readEntry(dn, ['badPwdCount'])).badPwdCount[0]);
const asUser = (user, name = user.name) => propertiesOf({ ...user, principal: `${name}@corp.test` });
const withKeytab = (path, more) => ({
  'provider.classname': 'spnego',
  'kerberos.keytab.path': path,
  ...more,
});
const change = (dn, name, value) =>
  ldbModify(`dn: ${dn}\nchangetype: modify\nreplace: ${name}\n${name}: ${value}\n`);
const setPassword = (name, password) => sambaTool(['user', 'setpassword', name, `--newpassword=${password}`]);

async function expectProven(...args) {
  const { failures, passed } = await checkOf(...args);
  expect([failures, passed]).toEqual([[], expect.arrayContaining(['keys'])]);
}

async function failureOf(...args) {
  const { code, failures } = await checkOf(...args);
  expect([code, failures.length]).toEqual([1, 1]);
  return failures[0];
}

test('a user name in the wrong letter case fails, with or without bindstr, at no bad password', async () => {
  const user = await createKerberosUser();
  const { bindstr: _, ...alone } = asUser(user, user.name.toUpperCase());
  for (const properties of [asUser(user, user.name.toUpperCase()), alone]) {
    expect(await failureOf(properties)).toMatch(
      `letter case counts -> Write ${user.name} in service.acctname`,
    );
  }
  expect(await badCount(user)).toBe(0);
  await expectProven(asUser(user));
});

test('a principal name as ktpass sets it changes the salt, and the remedy works', async () => {
  const user = await createKerberosUser();
  await change(user.dn, 'userPrincipalName', `${user.spn}@${DOMAIN.realm}`);
  await setPassword(user.name, user.password);
  const failure = await failureOf(asUser(user));
  expect(failure).toMatch(/^keys: Every Kerberos logon would fail.*ktpass/);
  await expectProven({ ...asUser(user), 'kerberos.salt': failure.split('kerberos.salt = ')[1] });
});

test('a wrong kerberos.salt or domain.dns.name fails', async () => {
  const computer = await createKerberosComputer();
  expect(await failureOf({ ...propertiesOf(computer), 'kerberos.salt': 'pepper' })).toMatch(
    `kerberos.salt differs -> Set kerberos.salt = CORP.TESThost${computer.host}`,
  );
  expect(await failureOf({ ...propertiesOf(computer), 'domain.dns.name': 'apps.corp.test' })).toMatch(
    /realm APPS.CORP.TEST.* -> Set domain.dns.name = corp.test/,
  );
  expect(await badCount(computer)).toBe(0);
});

test('without bindstr, a wrong domain.dns.name fails too', async () => {
  const { bindstr: _, ...alone } = asUser(await createKerberosUser());
  expect(await failureOf({ ...alone, 'domain.dns.name': 'apps.corp.test' })).toMatch(
    'domain.dns.name = corp.test',
  );
});

test('a host that bindings.targetSpns leaves out fails', async () => {
  const computer = await createKerberosComputer();
  const properties = { ...propertiesOf(computer), 'bindings.targetSpns': 'HTTP/other.corp.test' };
  expect(await failureOf(properties, ['--host', computer.host])).toMatch('-> Add it to bindings.targetSpns');
});

test("a user account's last password fails, although LDAP still takes it", async () => {
  const user = await createKerberosUser();
  await setPassword(user.name, 'Another-passw0rd');
  expect(await failureOf(asUser(user))).toMatch(/-> Correct service.password/);
});

test('a keytab is proven by its own account, and a stale one fails', async () => {
  const computer = await createKerberosComputer();
  const properties = withKeytab(await exportKeytab(computer.sAMAccountName));
  await expectProven(properties);
  await setPassword(computer.sAMAccountName, 'Another-passw0rd');
  expect(await failureOf(properties)).toMatch(/^keys: The keytab is out of date.* -> Export/);
  expect(await badCount(computer)).toBeLessThanOrEqual(1);
});

test('a keytab with only an SPN is not called proven until --user gets a ticket', async () => {
  const [computer, user] = [await createKerberosComputer(), await createUser()];
  const properties = withKeytab(await exportKeytab(computer.spn));
  const alone = await checkOf(properties);
  expect(alone.passed).not.toContain('keys');
  expect(alone.warnings).toContainEqual(expect.stringMatching(/^keys: .*not proven.* -> Add --user/));
  const asking = [['--user', user.name], { input: user.password }];
  await expectProven(properties, ...asking);
  await setPassword(computer.sAMAccountName, 'Another-passw0rd');
  expect(await failureOf(properties, ...asking)).toMatch(/^keys: .*out of date.* -> Export/);
  expect(await failureOf(properties, asking[0], { input: 'wrong' })).toMatch('gets no ticket');
  expect(await badCount(user)).toBe(1);
});

test('a keytab that ktutil made with the wrong salt fails', async () => {
  const [computer, path] = [await createKerberosComputer(), await privateFile('keytab')];
  const principal = `${computer.sAMAccountName}@${DOMAIN.realm}`;
  const running = promisify(execFile)('ktutil');
  running.child.stdin.end(
    `addent -password -p ${principal} -k 1 -e aes256-cts\n${computer.password}\nwkt ${path}\n`,
  );
  await running;
  expect(await failureOf(withKeytab(path))).toMatch('has the wrong salt');
});

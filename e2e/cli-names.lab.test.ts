import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PropertySet } from 'secprov';
import { expect, test } from 'vitest';
import { addRecord, createUser, DC1, DOMAIN, ldbModify, readEntry, sambaTool, USERS } from '../lab/index.js';
import { CA_PATH } from '../lab/ldap.js';
import { check, secprov, temporaryFolder } from './cli-setup.js';

const newName = () => `n${randomBytes(5).toString('hex')}`;

async function setup(args, { domain = DOMAIN.dnsName, input = USERS.administrator.password } = {}) {
  const cwd = temporaryFolder();
  const result = await secprov(['setup', domain, ...args], { cwd, input });
  return {
    ...result,
    file: join(cwd, 'sso.properties'),
    left: readdirSync(cwd).filter((name) => name !== 'file'),
  };
}

async function refusal(...args) {
  const { code, stderr, left } = await setup(...args);
  expect([code, left]).toEqual([1, []]);
  return stderr;
}

async function computerWith(attributes, name = newName()) {
  const dn = `CN=${name},CN=Computers,${DOMAIN.dn}`;
  const basics = { objectClass: 'computer', sAMAccountName: `${name}$`, userAccountControl: '4096' };
  await ldbModify(addRecord(dn, { ...basics, ...attributes }));
  return dn;
}

test.each([
  ['HOST/ SPN', (name) => ({ servicePrincipalName: `HOST/${name}.corp.test` })],
  ['short HOST/ SPN', (name) => ({ servicePrincipalName: `HOST/${name.toUpperCase()}` })],
  ['SPN with an alias of HOST', (name) => ({ servicePrincipalName: `cifs/${name}.corp.test` })],
  ['dNSHostName', (name) => ({ dNSHostName: `${name}.corp.test` })],
  ['additional name', (name) => ({ 'msDS-AdditionalDnsHostName': `${name}.corp.test` })],
  ['account name', (name) => ({ sAMAccountName: `${name}$` })],
])("setup does not take another computer's %s, even with --force", async (_what, attributesOf) => {
  const name = newName();
  const dn = await computerWith(attributesOf(name));
  const stderr = await refusal(['--account', newName(), '--host', `${name}.corp.test:8443`, '--force']);
  expect(stderr).toMatch(`belongs to ${dn}`);
  expect(stderr).toMatch('a DNS name of its own');
});

test('setup leaves a joined computer alone, even with --force', async () => {
  const name = newName();
  const dn = await computerWith({ servicePrincipalName: `HOST/${name}.corp.test` }, name);
  expect(await refusal(['--account', name, '--force'])).toMatch('has joined the domain, and is left alone');
  expect((await readEntry(dn, ['servicePrincipalName'])).servicePrincipalName).toHaveLength(1);
});

test("a computer's first label is free under another suffix, and a port gets SPNs with and without it", async () => {
  const name = newName();
  await computerWith({ servicePrincipalName: `HOST/${name}.corp.test` }, name);
  const host = `${name}.apps.test`;
  const { json, file } = await setup(['--account', newName(), '--host', `https://${host}:8443/`, '--json']);
  expect(json().spns).toEqual([`HTTP/${host}`, `HTTP/${host}:8443`]);
  const { failures, steps } = await check(file, ['--host', `${host}:8443`]);
  expect([failures, steps.filter(({ step }) => step === 'keys').length]).toEqual([[], 2]);
});

test('a controller in place of the domain is named as that, and goes in --server', async () => {
  expect(await refusal(['--account', newName()], { domain: DC1.host })).toMatch(
    /is a controller or an alias, not the domain\n.*secprov setup corp.test.*--server dc1.corp.test/,
  );
  expect(await refusal(['--server', DC1.address], { domain: 'apps.test' })).toMatch('serves corp.test');
  const site = 'Default-First-Site-Name';
  const { stderr, file } = await setup(['--account', newName(), '--server', DC1.host, '--site', site]);
  expect([stderr, PropertySet.from(file).get('dns.site')]).toEqual(['', site]);
});

test('an administrator in Protected Users sets up by Kerberos, and with TLS is told why not', async () => {
  const user = await createUser();
  for (const group of ['Protected Users', 'Domain Admins'])
    await sambaTool(['group', 'addmembers', group, user.name]);
  const [args, options] = [['--account', newName(), '--admin', user.name], { input: user.password }];
  const stderr = await refusal([...args, '--ca', CA_PATH], options);
  expect(stderr).toMatch(/Protected Users.*\n.*leave out --ca/);
  expect(stderr).not.toMatch('password is wrong');
  expect((await setup(args, options)).stderr).toBe('');
});

test('a user who may not create computers is told what the machine quota allows', async () => {
  const [user, name] = [await createUser(), newName()];
  const refused = (args) => refusal([...args, '--admin', user.name], { input: user.password });
  expect(await refused(['--account', newName(), '--host', name])).toMatch(
    `try --account ${name.toUpperCase()}`,
  );
  expect(await refused(['--account', name])).toMatch(/ms-DS-MachineAccountQuota.*Create Computer objects/);
});

import { appendFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createFetch } from '@secprov/http-client';
import { LdapSecurityProvider, PasswordCredential, PropertySet } from 'secprov';
import { expect, onTestFinished, test } from 'vitest';
import { createUser, DOMAIN, ldbModify, readEntry, USERS } from '../lab/index.js';
import { kinit } from '../lab/kerberos.js';
import { CA_PATH } from '../lab/ldap.js';
import { check, secprov, temporaryFolder } from './cli-setup.js';
import { curlNegotiate } from './kerberos-setup.js';
import { withNtlmOff } from './ntlm-off.js';
import { runExample } from './support/example.js';

const { alice, administrator } = USERS;
const FORM = 'http.parameter.username.name = username\nhttp.parameter.password.name = password\n';
const badPwdCount = async ({ dn }) => Number((await readEntry(dn, ['badPwdCount'])).badPwdCount[0]);

withNtlmOff();

async function setup(args = [], input = administrator.password) {
  const [cwd, name] = [temporaryFolder(), `off${Date.now() % 1e9}`];
  const result = await secprov(['setup', DOMAIN.dnsName, '--account', name, ...args], { cwd, input });
  return { ...result, file: join(cwd, 'sso.properties'), host: `${name}.${DOMAIN.dnsName}` };
}

function directoryOf(file, more = {}) {
  const written = PropertySet.from(file);
  const keys = ['bindstr', 'service.acctname', 'service.password'];
  const ldap = new LdapSecurityProvider({
    ...Object.fromEntries(keys.map((key) => [key, written.get(key)])),
    ...more,
  });
  onTestFinished(() => ldap.close());
  return ldap;
}

const logOn = (ldap, name, password) => ldap.fork().authenticate(new PasswordCredential(name, password));

test('from nothing: setup, check, LDAP, rotate, single sign-on, the form and the fetch', {
  timeout: 120_000,
}, async () => {
  const { stderr, file, host } = await setup();
  expect(stderr).toBe('');

  const checked = await check(file, ['--user', alice.name], { input: alice.password });
  expect.soft(checked.failures).toEqual([]);
  expect.soft(checked.passed).toEqual(expect.arrayContaining(['spn', 'encryption', 'keys', 'logon']));
  expect
    .soft(checked.warnings)
    .toContainEqual(expect.stringMatching(/^account: The domain has turned NTLM off/));

  const [ldap, user] = [directoryOf(file), await createUser()];
  const found = [];
  for await (const { dn } of ldap.search({ filter: `(sAMAccountName=${user.name})` })) found.push(dn);
  expect(found).toEqual([user.dn]);
  // A password that must be changed is not held to the minimum age.
  await ldbModify(`dn: ${user.dn}\nchangetype: modify\nreplace: pwdLastSet\npwdLastSet: 0\n`);
  await ldap.changePassword(user.name, user.password, `${user.password}-2`);
  expect((await logOn(ldap, user.name, `${user.password}-2`)).name).toBe(user.name);
  await expect(logOn(ldap, user.name, 'a typo')).rejects.toMatchObject({
    code: 'STATUS_INVALID_CREDENTIALS',
  });
  expect(await badPwdCount(user)).toBe(1);

  const before = PropertySet.from(file).get('service.password');
  expect((await secprov(['rotate', file, '--wait', '0'])).stderr).toBe('');
  expect(PropertySet.from(file).get('service.password')).not.toBe(before);

  await appendFile(file, FORM);
  await appendFile(`${process.env.SECPROV_LAB_DIR}/etc/hosts`, `127.0.0.1 ${host}\n`);
  const url = (await runExample('--port', '0', '--config', file)).url.replace('127.0.0.1', host);
  const byTicket = { name: 'alice', scheme: 'Negotiate' };
  expect((await curlNegotiate(await kinit(alice), `${url}/whoami`)).json).toMatchObject(byTicket);

  const body = new URLSearchParams({ username: alice.name, password: alice.password });
  const posted = await fetch(`${url}/login`, { method: 'POST', body, redirect: 'manual' });
  const cookie = posted.headers
    .getSetCookie()
    .map((each) => each.split(';')[0])
    .join('; ');
  expect
    .soft(await (await fetch(`${url}/whoami`, { headers: { cookie } })).text())
    .toMatch(/"name": ?"alice"/);

  const asAlice = createFetch(
    { username: alice.upn, password: alice.password },
    { mechanisms: ['kerberos'] },
  );
  expect(await (await asAlice(`${url}/whoami`)).json()).toMatchObject(byTicket);
});

test("an administrator's typo counts once, and is called a wrong password", async () => {
  const user = await createUser();
  expect((await setup(['--admin', user.name], 'a typo')).stderr).toMatch('Check the name and the password');
  expect(await badPwdCount(user)).toBe(1);
});

test('TLS does without Kerberos, and check fails a provider that has only NTLM', {
  timeout: 60_000,
}, async () => {
  const { stderr, file } = await setup(['--ca', CA_PATH]);
  expect(stderr).toBe('');
  const ldap = directoryOf(file, { 'ldap.tls.ca.path': CA_PATH });
  expect((await logOn(ldap, alice.name, alice.password)).name).toBe('alice');
  await writeFile(file, (await readFile(file, 'utf8')).replace('spnego', 'ntlm'));
  expect((await check(file)).failures).toEqual([expect.stringMatching(/turned NTLM off.* -> .*kerberos/)]);
});

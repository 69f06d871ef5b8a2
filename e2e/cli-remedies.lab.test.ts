import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { createComputer, DC1, DOMAIN, USERS } from '../lab/index.js';
import { createKerberosComputer } from '../lab/kerberos.js';
import { check, secprov, temporaryFolder } from './cli-setup.js';
import { propertiesOf } from './kerberos-setup.js';
import { propertyFile, temporaryFile } from './support/example.js';

const fileWith = async (more = {}) =>
  propertyFile({ ...propertiesOf(await createKerberosComputer()), ...more });
const aboutSite = ({ warnings }) => warnings.filter((line) => line.includes('dns.site'));

test.each([
  ['is closed', 9, 'port'],
  ['serves something else', 135, 'secure channel'],
])('a netlogon.port that %s is named in the remedy', async (_what, port, step) => {
  const { failures } = await check(await fileWith({ 'netlogon.port': port }));
  expect(failures).toEqual([expect.stringMatching(`^${step}: .* -> Check that netlogon.port`)]);
});

test.each(['spnego', 'ldap'])('check warns of a dns.site that does not exist, for %s', async (name) => {
  const result = await check(await fileWith({ 'provider.classname': name, 'dns.site': 'Nowhere' }));
  expect(result.failures).toEqual([]);
  expect(aboutSite(result)).toEqual([expect.stringMatching(`site Nowhere.*this host in ${DOMAIN.site}`)]);
});

test('a site that a controller of another site covers gets no warning', async () => {
  const records = temporaryFile(`_ldap._tcp.Branch._sites.dc._msdcs.corp.test SRV 0 100 389 ${DC1.host}\n`);
  const result = await check(await fileWith({ 'dns.site': 'Branch', 'dns.records.path': records }));
  expect([result.failures, aboutSite(result)]).toEqual([[], []]);
});

test('a computer as --user is told of netlogon.allowComputers, not of logon hours', async () => {
  const { principal, password } = await createComputer();
  const { failures } = await check(await fileWith(), ['--user', principal], { input: password });
  expect(failures).toEqual([expect.stringMatching(/^logon: .* -> .*netlogon.allowComputers = true/)]);
});

test('an unknown name with an @ is told what a mail address needs', async () => {
  const { failures } = await check(await fileWith(), ['--user', 'nobody@post.example'], { input: 'any' });
  expect(failures).toEqual([expect.stringMatching(/^logon: .* -> .*ldap.user.filter/)]);
});

test('rotate blames a --server that DNS does not know, and not bindstr', async () => {
  const { code, stderr } = await secprov(['rotate', await fileWith(), '--server', 'nowhere.corp.test']);
  expect(code).toBe(3);
  expect(stderr).toMatch(/no address for nowhere.corp.test\nCorrect --server/);
});

function setup(...args) {
  const account = `r${randomBytes(5).toString('hex')}`;
  const options = { cwd: temporaryFolder(), input: USERS.administrator.password };
  return secprov(['setup', DOMAIN.dnsName, '--account', account, ...args], options);
}

test('setup blames a --server that DNS does not know', async () => {
  const { code, stderr } = await setup('--server', 'nowhere.corp.test');
  expect(code).toBe(3);
  expect(stderr).toMatch(/no address for nowhere.corp.test\nCorrect --server.*--dns-servers/);
});

test('setup warns of a --site that does not exist, and goes on', async () => {
  const { code, stdout } = await setup('--site', 'Nowhere');
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^Check --site.*site Nowhere/)]);
});

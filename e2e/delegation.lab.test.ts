import { randomBytes } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { PasswordCredential } from 'secprov';
import { createFetch } from 'secprov/client';
import { SaslClient, SaslServer } from 'secprov/sasl';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { startApache } from '../lab/apache.js';
import { createUser, DC1, DOMAIN, ldbModify, sambaTool, USERS } from '../lab/index.js';
import { createKerberosComputer, createKerberosUser, exportKeytab, kinit } from '../lab/kerberos.js';
import { secprov, temporaryFolder } from './cli-setup.js';
import { firstToken, logOn, propertiesOf, provider } from './kerberos-setup.js';
import { curl, curlNtlm } from './support/curl.js';
import { inDomain } from './support/domain.js';
import { runExampleOn, temporaryFile } from './support/example.js';

const ALICE = `alice@${DOMAIN.realm}`;
const backend = await createKerberosComputer();
const apache = await startApache([], { keytab: await exportKeytab(backend.spn) });
afterAll(() => apache.stop());

async function allow(account) {
  await sambaTool(['delegation', 'for-any-protocol', account.sAMAccountName, 'on']);
  await sambaTool(['delegation', 'add-service', account.sAMAccountName, backend.spn]);
  return account;
}
const front = await allow(await createKerberosComputer());
const quiet = (account, more = {}) => provider({ ...propertiesOf(account), 'log.level': 0, ...more });

async function byPassword(parent, { name, password }) {
  const context = parent.fork();
  await context.authenticate(new PasswordCredential(name, password));
  return context;
}

async function seenByApache(context, targetName = backend.spn) {
  const fetch = createFetch(await context.delegate(), { targetName });
  onTestFinished(() => fetch.close());
  const response = await fetch(`${apache.http}/kerberos`).catch((error) => Promise.reject(error.cause));
  expect(response.status, apache.errors()).toBe(200);
  return (await response.json()).user;
}

const refusal = (code, message) => ({ code: `STATUS_${code}`, message: expect.stringMatching(message) });

test('after setup, Apache sees alice behind the example, however she came', {
  timeout: 120_000,
}, async () => {
  const [cwd, name] = [temporaryFolder(), `DLG${randomBytes(5).toString('hex').toUpperCase()}`];
  const host = `${name.toLowerCase()}.${DOMAIN.dnsName}`;
  appendFileSync(`${process.env.SECPROV_LAB_DIR}/etc/hosts`, `127.0.0.1 ${host}\n`);
  const made = await secprov(['setup', DOMAIN.dnsName, '--account', name, '--delegate-to', backend.spn], {
    cwd,
    input: `${USERS.administrator.password}\n`,
  });
  expect([made.stderr, made.code]).toEqual(['', 0]);
  vi.stubEnv('BACKEND_URL', `${apache.http}/kerberos`);
  vi.stubEnv('BACKEND_SPN', backend.spn);
  vi.stubEnv('KRB5CCNAME', (await kinit(USERS.alice)).KRB5CCNAME);
  onTestFinished(() => void vi.unstubAllEnvs());
  const example = await runExampleOn('delegation', '--port', '0', '--config', join(cwd, 'sso.properties'));
  const url = example.url.replace('127.0.0.1', host);

  const form = new URLSearchParams({ username: 'alice', password: USERS.alice.password, returnTo: '/' });
  for (const come of [
    (jar) => curl(...jar, '--negotiate', '-u', ':', url),
    (jar) => curlNtlm(inDomain(USERS.alice), ...jar, url),
    (jar) => curl(...jar, '-L', '-H', 'Accept: text/html', '-d', `${form}`, `${url}/login`),
  ]) {
    const jar = temporaryFile();
    expect((await come(['-b', jar, '-c', jar])).content).toContain(`"user":"${ALICE}"`);
    expect((await curl('-b', jar, url)).content).toContain(`"user":"${ALICE}"`);
  }
  expect((await curlNtlm(inDomain(USERS.bob), url)).content).toContain(`"user":"bob@${DOMAIN.realm}"`);
});

test('delegating adds nothing to the state, and another process can delegate from it', async () => {
  const shared = { 'state.secret': randomBytes(32).toString('hex') };
  const context = await logOn(quiet(front, shared), firstToken(await kinit(USERS.alice), front));
  const before = context.exportState({ keys: false });
  expect(await seenByApache(context)).toBe(ALICE);
  expect(context.exportState({ keys: false })).toHaveLength(before.length);
  const resumed = quiet(front, shared).fork();
  resumed.importState(before);
  expect(await seenByApache(resumed)).toBe(ALICE);
});

test("in a token loop, the second service gets the user's groups and wrapped messages", async () => {
  const context = await byPassword(quiet(front), USERS.alice);
  const client = (await context.delegate()).fork({ targetName: backend.spn });
  const server = quiet(backend, { 'flags.confidentiality': true }).fork();
  client.setFlag('confidentiality', true);
  for (let token = await client.initSecContext(); token; ) {
    token = await server.acceptSecContext(token);
    token &&= await client.initSecContext(token);
  }
  const { sid, groups } = await context.getAccount();
  expect(await server.getAccount()).toMatchObject({ sid, groups: expect.arrayContaining([...groups]) });
  expect(Buffer.from(server.unwrap(client.wrap(Buffer.from('hello')))).toString()).toBe('hello');
});

test.each(['GSSAPI', 'GSS-SPNEGO'])('a SASL server sees alice by %s', async (mechanism) => {
  const context = await byPassword(quiet(front), USERS.alice);
  const client = new SaslClient(await context.delegate(), { mechanism, targetName: backend.spn });
  const server = new SaslServer(quiet(backend));
  let challenge = await server.start(mechanism, await client.step());
  while (!server.isComplete())
    challenge = await server.step((await client.step(challenge)) ?? new Uint8Array());
  expect(server.account.name).toBe('alice');
});

test.each([
  ['accepts NTLM alone', async () => quiet(front, { 'spnego.mechanisms': 'ntlm' })],
  [
    'runs as a user',
    async () => {
      const user = await allow(await createKerberosUser());
      return quiet(user, { 'service.acctname': `${user.name}@${DOMAIN.dnsName}` });
    },
  ],
  [
    'has a keytab',
    async () =>
      quiet(front, {
        'service.password': undefined,
        'kerberos.keytab.path': await exportKeytab(front.sAMAccountName),
      }),
  ],
  [
    'is in a chain',
    async () => {
      const element = Object.entries(propertiesOf(front)).map(([key, value]) => [`chain.ad.${key}`, value]);
      return provider({ 'provider.classname': 'chain', 'chain.names': 'ad', ...Object.fromEntries(element) });
    },
  ],
])('a service that %s delegates from a stored logon', async (_what, make) => {
  const parent = await make();
  const resumed = parent.fork();
  resumed.importState((await byPassword(parent, USERS.alice)).exportState({ keys: false }));
  expect(await seenByApache(resumed)).toBe(ALICE);
});

test('a service that is not on the list, or does not exist, is refused', async () => {
  const context = await byPassword(quiet(front), USERS.alice);
  await expect(seenByApache(context, (await createKerberosComputer()).spn)).rejects.toMatchObject(
    refusal('ACCESS_DENIED', /msDS-AllowedToDelegateTo.*--delegate-to/),
  );
  await expect(seenByApache(context, 'HTTP/absent.corp.test')).rejects.toMatchObject(
    refusal('INVALID_CONFIGURATION', /no such service/),
  );
});

test('an account that may not delegate is told both settings, and works once it may', async () => {
  const account = await createKerberosComputer();
  const context = await byPassword(quiet(account), USERS.alice);
  await expect(seenByApache(context)).rejects.toMatchObject(
    refusal('ACCESS_DENIED', /msDS-AllowedToDelegateTo.*TRUSTED_TO_AUTH_FOR_DELEGATION/),
  );
  await allow(account);
  expect(await seenByApache(context)).toBe(ALICE);
});

const remove = (user) => ldbModify(`dn: ${user.dn}\nchangetype: delete\n`);
const control = (value) => (user) =>
  ldbModify(
    `dn: ${user.dn}\nchangetype: modify\nreplace: userAccountControl\nuserAccountControl: ${value}\n`,
  );

test.each([
  ['marked as sensitive', control(0x10_0200), refusal('ACCESS_DENIED', /sensitive and cannot be delegated/)],
  [
    'put in Protected Users',
    (user) => sambaTool(['group', 'addmembers', 'Protected Users', user.name]),
    refusal('ACCESS_DENIED', /Protected Users/),
  ],
  ['disabled', control(0x202), refusal('ACCOUNT_RESTRICTED', /disabled/)],
  ['deleted', remove, refusal('ACCOUNT_NOT_FOUND', /no such account/)],
  [
    'replaced by a namesake',
    (user) => remove(user).then(() => createUser({ name: user.name })),
    refusal('ACCESS_DENIED', /another account/),
  ],
])('a user who has been %s is refused', async (_what, change, expected) => {
  const user = await createUser();
  const context = await byPassword(quiet(front), user);
  await change(user);
  await expect(context.delegate()).rejects.toMatchObject(expected);
});

test('setup warns of an SPN that no account has, and of no other', { timeout: 60_000 }, async () => {
  const name = `DLG${randomBytes(5).toString('hex').toUpperCase()}`;
  const [misspelt, byHostSpn] = [`HTTP/no-${name.toLowerCase()}.corp.test`, `cifs/${DC1.host}`];
  const targets = [backend.spn, misspelt, byHostSpn].flatMap((spn) => ['--delegate-to', spn]);
  const { code, stdout } = await secprov(['setup', DOMAIN.dnsName, '--account', name, ...targets], {
    cwd: temporaryFolder(),
    input: `${USERS.administrator.password}\n`,
  });
  expect([code, stdout.match(/^Warning.*/gm)]).toEqual([0, [expect.stringContaining(misspelt)]]);
});

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import express from 'express';
import session from 'express-session';
import { PasswordCredential } from 'secprov';
import { sso } from 'secprov/express';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createUser, DC1, DOMAIN } from '../lab/index.js';
import { createKerberosComputer, exportKeytab } from '../lab/kerberos.js';
import { attributeValues, checkAttributeNames } from '../packages/cli/src/check/attributes.js';
import { Report } from '../packages/cli/src/check/report.js';
import { SealedSearches } from '../packages/domain/src/sealed-searches.js';
import { propertiesOf, provider } from './kerberos-setup.js';

const STORED = {
  mail: 'zoe@corp.test',
  department: 'Küche',
  otherTelephone: ['1'],
  userCertificate: Buffer.from([0xff, 0, 1]),
};
const COMMON = {
  'account.attributes': 'Mail, department, otherTelephone, userCertificate, whenCreated, title',
  'state.secret': 'the same in each process',
};
let computer;
let user;
let keytab;
beforeAll(async () => {
  [computer, user] = await Promise.all([createKerberosComputer(), createUser({ attributes: STORED })]);
  keytab = await exportKeytab(computer.sAMAccountName);
}, 120_000);

const as = (name) => ({ ...propertiesOf(computer), 'provider.classname': name });
const SERVICES = {
  ntlm: () => as('ntlm'),
  spnego: () => as('spnego'),
  ldap: () => as('ldap'),
  keytab: () => ({
    'provider.classname': 'spnego',
    bindstr: DOMAIN.dnsName,
    'service.acctname': computer.principal,
    'kerberos.keytab.path': keytab,
  }),
  chain: () => ({
    'provider.classname': 'chain',
    'chain.names': 'corp',
    ...Object.fromEntries(Object.entries(as('spnego')).map(([key, value]) => [`chain.corp.${key}`, value])),
  }),
};
const open = (service, options) => provider({ ...SERVICES[service](), ...COMMON }, options);

async function logOn(parent, how) {
  const credential = new PasswordCredential(`${user.name}@${DOMAIN.dnsName}`, user.password);
  const context = parent.fork();
  if (how === 'password') await context.authenticate(credential);
  else {
    const client = provider(
      how === 'ntlm' ? {} : { 'provider.classname': 'spnego', 'spnego.mechanisms': how },
      { credential, targetName: computer.spn },
    );
    let token;
    while (!context.isComplete()) token = await context.acceptSecContext(await client.initSecContext(token));
  }
  return context;
}

/** On a loaded machine the search can outlast the logon's wait. */
async function expectAttributes(context) {
  await expect
    .poll(async () => (await context.getAccount()).attributes.mail, { timeout: 20_000 })
    .toBe(STORED.mail);
  const { attributes } = await context.getAccount();
  expect(attributes).toMatchObject({
    department: 'Küche',
    otherTelephone: ['1'],
    whenCreated: expect.any(Date),
  });
  expect([...attributes.userCertificate[0]]).toEqual([0xff, 0, 1]);
  expect(attributes).not.toHaveProperty('title');
}

function resume(parent, context) {
  const resumed = parent.fork();
  resumed.importState(context.exportState({ keys: false }));
  return resumed;
}

/** Puts a proxy before the controller's LDAP. While `hung`, it takes connections and says nothing. */
async function proxyDirectory() {
  const proxy = { hung: false };
  const server = createServer((socket) => {
    socket.on('error', () => {});
    if (proxy.hung) socket.resume();
    else socket.pipe(connect(389, DC1.address).on('error', () => socket.destroy())).pipe(socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { run } = SealedSearches.prototype;
  const spy = vi.spyOn(SealedSearches.prototype, 'run').mockImplementation(function (target, ...rest) {
    return run.call(this, { ...target, address: '127.0.0.1', port: server.address().port }, ...rest);
  });
  onTestFinished(() => {
    spy.mockRestore();
    server.close();
  });
  return proxy;
}

test.each([
  ['ntlm', 'ntlm'],
  ['ntlm', 'password'],
  ['spnego', 'kerberos'],
  ['keytab', 'kerberos'],
  ['keytab', 'password'],
  ['ldap', 'password'],
  ['chain', 'kerberos'],
])('%s gives the attributes after a logon by %s, and in another provider', async (service, how) => {
  const context = await logOn(open(service), how);
  await expectAttributes(context);
  await expectAttributes(resume(open(service), context));
});

test.each(['ntlm', 'kerberos'])(
  'with LDAP hung, %s logs on, and the session gets them later',
  async (how) => {
    const proxy = await proxyDirectory();
    proxy.hung = true;
    const parent = open('spnego');
    const session = resume(parent, await logOn(parent, how));
    const account = await session.getAccount();
    expect([account.name, account.attributes.mail]).toEqual([user.name, undefined]);
    proxy.hung = false;
    await expectAttributes(session);

    const later = await logOn(parent, how);
    proxy.hung = true;
    expect((await resume(open('spnego'), later).getAccount()).attributes.mail).toBe(STORED.mail);
  },
);

test('check finds a name that the directory does not know', async () => {
  const directory = provider({ ...as('ldap'), 'account.attributes': 'mail, departement' });
  const report = new Report(() => {});
  await checkAttributeNames(directory, directory, report);
  expect(report.steps).toMatchObject([
    { status: 'warning', message: expect.stringMatching(/attribute departement$/) },
  ]);
});

test("check shows a user's values, and warns of those that are missing", async () => {
  const context = await logOn(open('chain'), 'password');
  await expectAttributes(context);
  const found = attributeValues(context, await context.getAccount());
  expect(found.map(({ message, personal }) => [message, personal])).toEqual(
    expect.arrayContaining([
      ['The user has Mail', '"zoe@corp.test"'],
      ['The user has userCertificate', '3 bytes'],
      ['The user has no title', undefined],
    ]),
  );
});

test('req.user has them after Basic, and on the later requests of the session', async () => {
  const guard = sso({ properties: { ...as('spnego'), ...COMMON, 'http.schemes': 'Basic' } });
  const server = express()
    .use(session({ secret: 'made up', resave: false, saveUninitialized: false }), guard)
    .use((req, res) => res.json({ mail: req.user.attributes.mail }))
    .listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close();
    return guard.close();
  });
  await once(server, 'listening');
  const get = (headers) => fetch(`http://127.0.0.1:${server.address().port}/`, { headers });
  const first = await get({ authorization: `Basic ${btoa(`${user.name}:${user.password}`)}` });
  expect(first.status).toBe(200);
  const [cookie] = first.headers.get('set-cookie').split(';');
  await expect
    .poll(async () => (await get({ cookie })).json(), { timeout: 20_000 })
    .toEqual({ mail: STORED.mail });
});

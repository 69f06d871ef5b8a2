import { readFileSync } from 'node:fs';
import { HttpSecurityService } from '@secprov/http-middleware';
import express from 'express';
import expressSession from 'express-session';
import { CacheCredential, KeytabCredential, NtHashCredential, ntHash } from 'secprov';
import { sso } from 'secprov/express';
import { SaslClient, SaslServer } from 'secprov/sasl';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createUser, DC1, DOMAIN, sambaTool } from '../lab/index.js';
import { createKerberosComputer, exportKeytab, kinit } from '../lab/kerberos.js';
import { CA_PATH, createPartnerUser, PARTNER_PROPERTIES } from '../lab/ldap.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { readApRequest } from '../packages/kerberos/src/ap-request.js';
import { KerberosClient } from '../packages/kerberos/src/client/kerberos-client.js';
import { TicketCache } from '../packages/kerberos/src/client/ticket-cache.js';
import { findEncryptionType } from '../packages/kerberos/src/crypto/encryption-types.js';
import { Key } from '../packages/kerberos/src/crypto/key.js';
import { Usage } from '../packages/kerberos/src/crypto/key-derivation.js';
import { readKeytab } from '../packages/kerberos/src/keytab.js';
import { decodeAuthenticator, decodeEncTicketPart } from '../packages/kerberos/src/structures.js';
import { client, listen } from './client-setup.js';
import { firstToken, propertiesOf } from './kerberos-setup.js';
import { Watch, WRONG } from './secrets-watch.js';
import { send } from './support/client.js';
import { inDomain } from './support/domain.js';
import * as local from './support/local-users.js';
import { element } from './support/provider-contract.js';

const [computer, user] = await Promise.all([createKerberosComputer(), createUser()]);
const member = inDomain(user);
const as = (classname, more) => ({ ...propertiesOf(computer), 'provider.classname': classname, ...more });
const wrong = ({ name }) => ({ name, password: WRONG });
const PROTECTED = { 'flags.integrity': true, 'flags.confidentiality': true };

async function handshake(watch, provider, credential) {
  const [initiator, acceptor] = [watch.provider(PROTECTED, { credential }), watch.see(provider.fork())];
  const challenge = await acceptor.acceptSecContext(await initiator.initSecContext());
  watch.see(acceptor);
  const answer = await initiator.initSecContext(challenge);
  watch.secret('NTLM session key', initiator.getProperty('ntlmssp.sessionKey'));
  await acceptor.acceptSecContext(answer);
  watch.see([initiator, acceptor, await acceptor.getAccount()]);
  acceptor.unwrap(initiator.wrap(Buffer.from('a message')));
  watch.see(provider.fork()).importState(acceptor.exportState());
}

async function passwords(watch, provider, who) {
  watch.see(await watch.see(provider.fork()).authenticate(watch.credential(who)));
  await watch.refused(() => watch.see(provider.fork()).authenticate(watch.credential(wrong(who))));
}

test.each([
  ['NTLM on Samba', () => as('ntlm', PROTECTED), member],
  ['local accounts', () => ({ ...local.properties, ...PROTECTED }), local.alice],
  [
    'a chain',
    () => ({
      'provider.classname': 'chain',
      'chain.names': 'corp, local',
      ...element('corp', as('ntlm', PROTECTED)),
      ...element('local', local.properties),
    }),
    member,
  ],
])('%s', async (name, properties, who) => {
  const watch = new Watch();
  watch.password(local.bob.password);
  const provider = watch.provider(properties(), { encrypt: name === 'NTLM on Samba' });
  await handshake(watch, provider, watch.credential(who));
  await handshake(watch, provider, watch.see(new NtHashCredential(who.name, ntHash(who.password))));
  await watch.refused(() => handshake(watch, provider, watch.credential(wrong(who))));
  await passwords(watch, provider, who);
  watch.expectNoLeak(/NTLMSSP/);
});

test.each([
  ['over TLS', async () => [as('ldap', { 'ldap.tls.ca.path': CA_PATH }), member]],
  ['sealed', async () => [as('ldap'), member]],
  [
    'to OpenLDAP',
    async () => [{ ...PARTNER_PROPERTIES, 'provider.classname': 'ldap' }, await createPartnerUser()],
  ],
])('LDAP %s', async (_how, setUp) => {
  const watch = new Watch();
  const [properties, who] = await setUp();
  await passwords(watch, watch.provider(properties), who);
  expect(watch.leaks()).toEqual([]);
});

test.each(['ntlm', 'ldap'])('a wrong service password, with %s', async (classname) => {
  const watch = new Watch();
  const provider = watch.provider({
    ...propertiesOf(await createKerberosComputer()),
    'provider.classname': classname,
    'service.password': WRONG,
  });
  await watch.refused(
    () => provider.fork().authenticate(watch.credential(member)),
    /CONFIGURATION|UNAVAILABLE/,
  );
  expect(watch.leaks()).toEqual([]);
});

test('a property file with faults', async () => {
  const watch = new Watch();
  const lines = [
    `service.password = "${WRONG}"`,
    WRONG,
    `service.pasword = ${WRONG}`,
    `state.secret ${WRONG}\\ `,
  ];
  const properties = scratchFile([`bindstr = ${DOMAIN.dnsName}`, ...lines].join('\n'));
  await watch.refused(() => sso({ properties, logger: watch.logger }), /CONFIGURATION/);
  expect(watch.leaks()).toEqual([]);
});

test.each(['a password', 'a keytab'])('Kerberos with %s', async (source) => {
  const watch = new Watch();
  watch.password(user.password);
  const path = await exportKeytab(computer.spn);
  const keytab = readFileSync(path);
  const token = await firstToken(await kinit(user), computer, { mechanism: 'kerberos' });
  const { ticket, authenticator } = readApRequest(token);
  const { key } = readKeytab(keytab).find((entry) => entry.key.type.etype === ticket.encPart.etype);
  // In a keytab, a key follows its type and its length.
  const at = keytab.indexOf(Buffer.of(0, key.type.etype, 0, key.type.keyBytes)) + 4;
  const serviceKey = keytab.subarray(at, at + key.type.keyBytes);
  const session = decodeEncTicketPart(
    new Key(key.type, serviceKey).decrypt(Usage.TICKET, ticket.encPart.cipher),
  ).key;
  const plain = new Key(findEncryptionType(session.type), session.bytes).decrypt(
    Usage.AUTHENTICATOR,
    authenticator.cipher,
  );
  watch.secret('service key', serviceKey);
  watch.secret('session key', session.bytes);
  watch.secret('subkey', decodeAuthenticator(plain).subkey.bytes);

  const provider = watch.provider(as('spnego', source === 'a keytab' && { 'kerberos.keytab.path': path }));
  const context = provider.fork();
  await context.acceptSecContext(token);
  watch.see([context, await context.getAccount()]);
  await watch.refused(() => watch.see(provider.fork()).acceptSecContext(token), /INVALID_TOKEN/);
  const other = watch.provider(as('spnego', { 'service.password': WRONG }));
  await watch.refused(() => watch.see(other.fork()).acceptSecContext(token));
  watch.expectNoLeak();
});

/** Every Kerberos key that is used, and every ticket that a client gets, becomes a secret of `watch`. */
function watchKerberos(watch) {
  const found = new Set();
  const note = (kind, bytes) => {
    watch.secret(kind, bytes);
    found.add(kind);
  };
  const spy = (type, method, after) => {
    const real = type.prototype[method];
    const mock = vi.spyOn(type.prototype, method).mockImplementation(function (...given) {
      return after(this, real.apply(this, given));
    });
    onTestFinished(() => mock.mockRestore());
  };
  for (const method of ['encrypt', 'decrypt', 'checksum']) {
    spy(Key, method, (key, result) => {
      note('key', watch.see(key).copyBytes());
      return result;
    });
  }
  spy(TicketCache, 'get', async (_cache, result) => {
    // Its end is cipher text, where its start has names that may be shown.
    note('ticket', (await result).ticket.subarray(-32));
    return result;
  });
  spy(KerberosClient, 'ticketFor', (kerberos, result) => watch.see(kerberos) && result);
  return found;
}

const upn = `${user.name}@${DOMAIN.dnsName}`;
test.each([
  ['a password', async (watch) => watch.credential({ name: upn, password: user.password })],
  ['a keytab', async () => new KeytabCredential(upn, readFileSync(await exportKeytab(user.name)))],
  ["kinit's cache", async () => new CacheCredential((await kinit(user)).KRB5CCNAME)],
])('the Kerberos client with %s', async (_what, make) => {
  const watch = new Watch();
  const found = watchKerberos(watch);
  const credential = watch.see(await make(watch));
  const open = (options) =>
    watch.provider(
      { 'provider.classname': 'spnego', 'spnego.mechanisms': 'kerberos', ...PROTECTED },
      { credential, targetName: computer.spn, ...options },
    );
  const [initiator, acceptor] = [open(), watch.see(watch.provider(as('spnego', PROTECTED)).fork())];
  await initiator.initSecContext(await acceptor.acceptSecContext(await initiator.initSecContext()));
  acceptor.unwrap(initiator.wrap(Buffer.from('a message')));
  watch.see(initiator.exportState());
  await watch.refused(() => open({ targetName: 'HTTP/nowhere' }).initSecContext(), /CONFIGURATION/);
  const typo = watch.credential(wrong({ name: upn }));
  await watch.refused(() => open({ credential: typo }).initSecContext());
  expect([...found].sort()).toEqual(['key', 'ticket']);
  watch.expectNoLeak(/Got a Kerberos ticket/);
});

test('a password logon through Kerberos', async () => {
  const watch = new Watch();
  const found = watchKerberos(watch);
  const provider = watch.provider({
    'provider.classname': 'spnego',
    bindstr: DOMAIN.dnsName,
    'kerberos.keytab.path': await exportKeytab(computer.sAMAccountName),
  });
  await passwords(watch, provider, member);
  expect([...found].sort()).toEqual(['key', 'ticket']);
  watch.expectNoLeak(/Got a Kerberos ticket/);
});

test('delegation', { timeout: 120_000 }, async () => {
  const front = await createKerberosComputer();
  await sambaTool(['delegation', 'for-any-protocol', front.sAMAccountName, 'on']);
  await sambaTool(['delegation', 'add-service', front.sAMAccountName, computer.spn]);
  const watch = new Watch();
  const found = watchKerberos(watch);
  const context = watch.see(watch.provider(as('spnego', propertiesOf(front))).fork());
  await context.authenticate(watch.credential(member));
  const delegated = watch.see(await context.delegate());
  const towards = (targetName) => watch.see(delegated.fork({ targetName }));
  const [initiator, acceptor] = [towards(computer.spn), watch.see(watch.provider(as('spnego')).fork())];
  await initiator.initSecContext(await acceptor.acceptSecContext(await initiator.initSecContext()));
  expect(watch.see(await acceptor.getAccount()).name).toBe(user.name);
  watch.see([context.exportState(), initiator.exportState()]);
  await watch.refused(() => towards(`ldap/${DC1.host}`).initSecContext(), /ACCESS_DENIED/);
  expect([...found].sort()).toEqual(['key', 'ticket']);
  watch.expectNoLeak(/Got a delegated ticket/);
});

test('Basic, the form and createFetch', async () => {
  const watch = new Watch();
  watch.password(member.password);
  const properties = watch.properties(as('ntlm', { ...local.FORM_LOGON, 'http.schemes': 'NTLM, Basic' }));
  const auth = watch.see(sso({ properties, logger: watch.logger }));
  const service = watch.see(
    new HttpSecurityService({ properties, provider: watch.provider(as('ntlm')), logger: watch.logger }),
  );
  onTestFinished(() => Promise.all([auth.close(), service.close()]));
  const app = express().use(
    expressSession({ secret: 'a cookie secret', resave: false, saveUninitialized: false }),
  );
  app.use(auth, (req, res) => res.json(watch.see([req.user, req.securityProvider, req.session])[0]));
  const { url } = await listen(app);
  const statuses = [];
  for (const { name, password } of [member, wrong(member)]) {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const body = String(new URLSearchParams({ user: name, pass: password }));
    const fetch = watch.see(client({ username: name, password }));
    const responses = [
      await send(url, { authorization: `Basic ${btoa(`${name}:${password}`)}` }),
      await send(url, { method: 'POST', headers, body }),
      await fetch(url),
    ];
    statuses.push(watch.see(responses).map(({ status }) => status < 400));
    await fetch.close();
    watch.see(await fetch(url).catch((error) => error));
  }
  expect(statuses).toEqual([Array(3).fill(true), Array(3).fill(false)]);
  watch.expectNoLeak(/NTLMSSP/);
});

test.each([
  ['NTLM', {}],
  ['PLAIN', { qop: 'auth', channelEncrypted: true }],
])('SASL %s', async (mechanism, options) => {
  const watch = new Watch();
  const provider = watch.provider(as('ntlm'));
  async function exchange(who) {
    const credential = watch.credential(who);
    const near = watch.see(
      new SaslClient(watch.provider({}, { credential }), { ...options, mechanism, credential }),
    );
    const far = watch.see(new SaslServer(provider, options));
    let challenge = await far.start(mechanism, await near.step());
    while (!far.isComplete()) challenge = await far.step(await near.step(challenge));
    if (mechanism === 'NTLM') watch.secret('session key', far.context.getProperty('ntlmssp.sessionKey'));
    watch.see([near, far]);
  }
  await exchange(member);
  await watch.refused(() => exchange(wrong(member)));
  watch.expectNoLeak();
});

test('a secret that does reach the log or an object is found', () => {
  const watch = new Watch();
  watch.logger.debug({ header: btoa(`alice:${WRONG}`) }, 'A request');
  watch.see({ hash: ntHash(WRONG) });
  expect(watch.leaks()).toEqual([`password ${WRONG}`, `NT hash of ${WRONG}`]);
});

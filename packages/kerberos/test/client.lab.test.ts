import { copyFile } from 'node:fs/promises';
import { CacheCredential, KeytabCredential, PasswordCredential } from '@secprov/core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createUser, DC1, DOMAIN, ldbModify, readEntry, USERS } from '../../../lab/index.js';
import { createKerberosComputer, exportKeytab, kinit } from '../../../lab/kerberos.js';
import { KerberosClient, ServiceKeys } from '../src/index.js';
import { decodeTicket } from '../src/kdc/replies.js';
import { decodeEncTicketPart } from '../src/structures.js';

let web;
beforeAll(async () => {
  web = await createKerberosComputer();
});

function open(credential, options = {}) {
  const client = new KerberosClient(credential, { timeout: 20_000, ...options });
  onTestFinished(() => client.close());
  return client;
}
const as = (name, password, options) => open(new PasswordCredential(name, password), options);

/** Whose ticket the service finds it to be. */
async function holder(client) {
  const { ticket } = await client.ticketFor(web.spn);
  const keys = new ServiceKeys({
    account: web.sAMAccountName,
    realm: DOMAIN.dnsName,
    password: web.password,
  });
  return decodeEncTicketPart((await keys.open(decodeTicket(ticket))).plain).cname.join('/');
}

test.each([
  ['alice@corp.test', undefined],
  ['ALICE@Corp.Test', undefined],
  ['corp\\Alice', undefined],
  ['alice', undefined],
  ['CORP\\alice', 'corp.test'],
  ['corp.test\\alice', DC1.address],
  ['alice@corp.test', `127.0.0.1:1, ${DC1.address}:88`],
])('%s gets a ticket with bindstr %s', async (name, bindstr) => {
  expect(await holder(as(name, USERS.alice.password, { bindstr }))).toBe('alice');
});

test('a user principal name may have another suffix, and a password any letters', async () => {
  const user = await createUser({ password: 'Pässwörd-1-密码' });
  const upn = `first.${user.name}@mail.example`;
  await ldbModify(
    `dn: ${user.dn}\nchangetype: modify\nreplace: userPrincipalName\nuserPrincipalName: ${upn}\n`,
  );
  expect(await holder(as(upn, user.password, { bindstr: DOMAIN.dnsName }))).toBe(user.name);
});

test('a clock that is hours off is corrected', async () => {
  const client = as('alice@corp.test', USERS.alice.password, { now: () => Date.now() - 7_200_000 });
  expect(Math.round((await client.ticketFor(web.spn)).clockOffset / 3_600_000)).toBe(2);
});

test('a keytab logs on', async () => {
  const path = await exportKeytab(web.sAMAccountName);
  expect(await holder(open(new KeytabCredential(web.sAMAccountName, path)))).toBe(web.sAMAccountName);
});

test("kinit's cache logs on, as whoever it holds at the time", async () => {
  const [first, second] = [await kinit(USERS.alice), await kinit(USERS.bob)];
  const client = open(new CacheCredential(first.KRB5CCNAME));
  expect(await holder(client)).toBe('alice');
  await copyFile(second.KRB5CCNAME.slice(5), first.KRB5CCNAME.slice(5));
  expect(await holder(client)).toBe('bob');
});

test('a wrong password counts once', async () => {
  const user = await createUser();
  const client = as(`${user.name}@corp.test`, 'wrong');
  const ask = (spn) =>
    expect(client.ticketFor(spn)).rejects.toMatchObject({ code: 'STATUS_INVALID_CREDENTIALS' });
  await Promise.all([web.spn, web.spn, 'ldap/dc1.corp.test'].map(ask));
  await ask(web.spn);
  expect((await readEntry(user.dn, ['badPwdCount'])).badPwdCount).toEqual(['1']);
});

test.each([
  ['STATUS_ACCOUNT_DISABLED', USERS.disabled],
  ['STATUS_ACCOUNT_LOCKED', USERS.locked],
  ['STATUS_ACCOUNT_EXPIRED', USERS.expired],
  ['STATUS_PASSWORD_EXPIRED', USERS.passwordExpired],
  ['STATUS_ACCOUNT_NOT_FOUND', { name: 'nobody-at-all', password: 'x' }],
])('the KDC gives %s', async (code, { name, password }) => {
  await expect(as(`${name}@corp.test`, password).grantingTicket()).rejects.toMatchObject({ code });
});

test('an unknown service is named', async () => {
  await expect(
    as('alice@corp.test', USERS.alice.password).ticketFor('HTTP/none.corp.test'),
  ).rejects.toMatchObject({
    code: 'STATUS_INVALID_CONFIGURATION',
    message: expect.stringContaining('HTTP/none.corp.test'),
  });
});

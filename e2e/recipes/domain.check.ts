import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createUser, USERS } from '../../lab/index.js';
import { createKerberosComputer, kinit } from '../../lab/kerberos.js';
import { PARTNER, PARTNER_PROPERTIES, PARTNER_USERS } from '../../lab/ldap.js';
import { curlNegotiate, propertiesOf } from '../kerberos-setup.js';
import { curl, curlNtlm } from '../support/curl.js';
import { inDomain } from '../support/domain.js';
import { APPS, propertyText, serve } from './apps.js';

const [tickets, stranger] = await Promise.all([kinit(USERS.alice), createUser()]);

describe.each(APPS)('the $name recipe in the domain', (app) => {
  let computer;
  let server;
  beforeAll(async () => {
    computer = await createKerberosComputer();
    server = await serve(app, { 'sso.properties': propertyText(propertiesOf(computer)) });
  });
  afterAll(() => server?.stop());

  test('the controller, found in DNS, verifies an NTLM logon', async () => {
    const { status, content } = await curlNtlm(inDomain(USERS.alice), `${server.url}/api/whoami`);
    expect([status, content]).toEqual([200, JSON.stringify({ you: 'alice' })]);
  });

  test('a ticket logs on', async () => {
    const { json } = await curlNegotiate(
      tickets,
      `${server.url.replace('127.0.0.1', computer.host)}/api/whoami`,
    );
    expect(json).toEqual({ you: 'alice' });
  });

  test('a wrong password gets 401, and a user outside the group 403', async () => {
    const url = `${server.url}/api/staff`;
    expect((await curlNtlm(inDomain({ ...stranger, password: 'wrong' }), url)).status).toBe(401);
    expect((await curlNtlm(inDomain(stranger), url)).status).toBe(403);
    expect((await curlNtlm(inDomain(USERS.alice), url)).json()).toEqual({ staff: true });
  });
});

describe.each(APPS)('the $name recipe with a password checked by LDAP over TLS', (app) => {
  const { name, password } = PARTNER_USERS.alice;
  const { 'ldap.tls.ca.path': _, ...withoutCa } = PARTNER_PROPERTIES;
  const at = (server) => ({ ...PARTNER_PROPERTIES, bindstr: `${server}/${PARTNER.dn}` });

  test.each([
    ['LDAPS', PARTNER_PROPERTIES, 200],
    ['StartTLS', at(`ldap://${PARTNER.host}`), 200],
    ['a certificate from an unknown CA', withoutCa, 503],
    ['a certificate for another name', at(`ldaps://${PARTNER.address}`), 503],
  ])('%s', async (_case, ldap, status) => {
    const basic = {
      'provider.classname': 'ldap',
      'http.schemes': 'Basic',
      'http.allowInsecurePasswords': true,
    };
    const { url, stop } = await serve(app, { 'sso.properties': propertyText({ ...basic, ...ldap }) });
    onTestFinished(() => stop());
    expect((await curl('-u', `${name}:${password}`, `${url}/api/whoami`)).status).toBe(status);
  });
});

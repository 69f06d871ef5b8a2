import { createProvider, PasswordCredential } from 'secprov';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  createForestComputer,
  FOREST,
  FOREST_DC,
  FOREST_GROUPS,
  FOREST_USERS,
  readForestSid,
} from '../lab/forest.js';
import { createUser, DC1, DOMAIN, readEntry, readUser, USERS } from '../lab/index.js';
import { CA_PATH, createPartnerUser, PARTNER, PARTNER_PROPERTIES } from '../lab/ldap.js';
import { failure } from '../packages/core/test/failure.js';
import { curl, curlNtlm } from './support/curl.js';
import { domainProperties, inDomain } from './support/domain.js';
import { propertyFile, runExample, temporaryFile } from './support/example.js';

function chainOf(elements) {
  const keys = Object.entries<object>(elements).flatMap(([name, properties]) =>
    Object.entries(properties).map(([key, value]) => [`chain.${name}.${key}`, value]),
  );
  return {
    'provider.classname': 'jespa.security.ChainSecurityProvider',
    'chain.names': Object.keys(elements).join(', '),
    ...Object.fromEntries(keys),
  };
}

async function serve(properties) {
  const { url, output } = await runExample('--port', '0', '--config', propertyFile(properties));
  expect(url, output.stderr).toBeDefined();
  return `${url}/whoami`;
}

const elsewhere = (user) => ({ ...user, name: `${FOREST.netbiosName}\\${user.name}` });

async function twoForests(more = {}) {
  const { principal, password } = await createForestComputer();
  const other = {
    bindstr: FOREST.dnsName,
    'dns.servers': FOREST_DC.address,
    'service.acctname': principal,
    'service.password': password,
    hosts: 'app.other.test',
  };
  return { ...chainOf({ corp: await domainProperties(), other }), ...more };
}

/** Follows redirects, with a cookie jar of its own. */
function browse(user, url) {
  const jar = temporaryFile();
  return curlNtlm(user, '-L', '-b', jar, '-c', jar, url);
}

test("with Jespa's class names, a domain user gets SSO and an OpenLDAP user logs on by password", async () => {
  const chain = chainOf({
    corp: { 'provider.classname': 'jespa.ntlm.NtlmSecurityProvider', ...(await domainProperties()) },
    partner: { 'provider.classname': 'jespa.ldap.LdapSecurityProvider', ...PARTNER_PROPERTIES },
  });
  const prefixed = Object.entries({ ...chain, 'http.schemes': 'NTLM, Basic' }).map(([key, value]) => [
    `jespa.${key}`,
    value,
  ]);
  const url = await serve(Object.fromEntries(prefixed));
  expect((await curlNtlm(inDomain(USERS.alice), url)).json()).toMatchObject({
    identity: 'CORP\\alice',
    scheme: 'NTLM',
  });
  const { name, password } = await createPartnerUser();
  for (const typed of [name, `${PARTNER.netbiosName}\\${name}`]) {
    expect((await curl('--basic', '-u', `${typed}:${password}`, url)).json()).toMatchObject({
      identity: `${PARTNER.netbiosName}\\${name}`,
      scheme: 'Basic',
    });
  }
  expect((await curl('--basic', '-u', `${name}:wrong`, url)).status).toBe(401);
});

describe('two unrelated forests', () => {
  test('users of both get SSO from one app, with curl and a cookie jar', async () => {
    const url = await serve(await twoForests());
    expect((await browse(inDomain(USERS.alice), url)).json()).toMatchObject({
      identity: 'CORP\\alice',
      sid: (await readUser(USERS.alice)).sid,
    });
    expect((await browse(elsewhere(FOREST_USERS.alice), url)).json()).toMatchObject({
      identity: 'ELSEWHERE\\alice',
      sid: await readForestSid(FOREST_USERS.alice),
    });
    const olga = { ...FOREST_USERS.olga, name: FOREST_USERS.olga.upn };
    expect((await browse(olga, url)).json().identity).toBe('olga@other.test');
    expect((await curlNtlm(olga, url)).status).toBe(307);
    expect((await curlNtlm(olga, '-H', 'Host: app.other.test', url)).status).toBe(200);
    expect((await browse(elsewhere(USERS.alice), url)).status).toBe(401);
  });

  test("a rule about one forest's Testers does not admit the other's", async () => {
    const url = await serve(await twoForests({ 'groups.allowed': 'ELSEWHERE\\Testers' }));
    const admitted = (await browse(elsewhere(FOREST_USERS.alice), url)).json();
    expect(admitted.groups).toContain(await readForestSid(FOREST_GROUPS.testers));
    expect((await browse(inDomain(USERS.alice), url)).status).toBe(403);
  });

  test('a password finds its forest, by a bare name or an alternative suffix', async () => {
    const chain = createProvider(await twoForests({ 'chain.names': 'other, corp' }));
    onTestFinished(() => chain.close());
    for (const [name, { password }, identity] of [
      ['alice', FOREST_USERS.alice, 'ELSEWHERE\\alice'],
      ['alice', USERS.alice, 'CORP\\alice'],
      [USERS.otherSuffix.upn, USERS.otherSuffix, 'CORP\\carol'],
    ] as const) {
      const context = chain.fork();
      await context.authenticate(new PasswordCredential(name, password));
      expect(context.getIdentity()).toBe(identity);
    }
  });

  test("one forest's users log on while the other cannot be reached, whose users get 503", async () => {
    const url = await serve(
      await twoForests({ 'chain.corp.bindstr': '127.0.0.1', 'authority.timeout': 2000 }),
    );
    expect((await browse(elsewhere(FOREST_USERS.olga), url)).status).toBe(200);
    expect((await browse(inDomain(USERS.alice), url)).status).toBe(503);
  });
});

test.each([
  {},
  { 'chain.ldap.domain.netbios.name': 'CORP' },
  { 'chain.ldap.bindstr': `ldaps://${DC1.host}` },
])('one typo counts once with NTLM and LDAP on one domain (%j)', async (more) => {
  const service = await createUser();
  const ldap = {
    'provider.classname': 'ldap',
    bindstr: `ldaps://${DC1.host}/${DOMAIN.dn}`,
    'ldap.tls.ca.path': CA_PATH,
    'service.acctname': service.upn,
    'service.password': service.password,
  };
  const chain = createProvider({ ...chainOf({ ntlm: await domainProperties(), ldap }), ...more });
  onTestFinished(() => chain.close());
  const user = await createUser();
  for (const [index, name] of [user.name, `CORP\\${user.name}`, user.upn].entries()) {
    const typo = new PasswordCredential(name, 'typo');
    await expect(chain.fork().authenticate(typo)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    expect((await readEntry(user.dn, ['badPwdCount'])).badPwdCount).toEqual([String(index + 1)]);
  }
  // The controller knows no DN, so this one reaches the second element.
  const byDn = await chain.fork().authenticate(new PasswordCredential(user.dn, user.password));
  expect(byDn).toMatchObject({ name: user.name, domain: 'CORP' });
});

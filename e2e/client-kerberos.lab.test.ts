import { createHash, randomBytes } from 'node:crypto';
import { SpnegoSecurityProvider } from 'secprov';
import { createFetch } from 'secprov/client';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startApache } from '../lab/apache.js';
import { DOMAIN, USERS } from '../lab/index.js';
import { createKerberosComputer, exportKeytab, kinit } from '../lab/kerberos.js';
import { startMitKdc } from '../lab/mit-kdc.js';
import { startSquid } from '../lab/squid.js';

const { password } = USERS.alice;

async function sambaRealm() {
  const [web, proxy] = await Promise.all([createKerberosComputer(), createKerberosComputer()]);
  return {
    name: DOMAIN.realm,
    spns: { web: web.spn, proxy: proxy.spn },
    exportKeytab,
    kinit: async () => (await kinit(USERS.alice)).KRB5CCNAME,
    toCredentials: (credential) => credential,
    stop() {},
  };
}

async function mitRealm() {
  const kdc = await startMitKdc();
  const spns = { web: 'HTTP/web.mit.test', proxy: 'HTTP/proxy.mit.test' };
  await kdc.kadmin('addprinc', '-pw', password, 'alice');
  for (const spn of Object.values(spns)) await kdc.kadmin('addprinc', '-randkey', spn);
  return {
    ...kdc,
    name: kdc.realm,
    spns,
    kinit: () => kdc.kinit('alice', password),
    // DNS does not list this KDC, and it takes a provider to name one.
    toCredentials(credential) {
      const properties = { bindstr: kdc.bindstr, 'spnego.mechanisms': 'kerberos' };
      const provider = new SpnegoSecurityProvider(properties, { credential });
      onTestFinished(() => provider.close());
      return provider;
    },
  };
}

describe.each([
  ['Samba', sambaRealm],
  ['MIT', mitRealm],
])("with %s's KDC", (_kdc, startRealm) => {
  let realm;
  let apache;
  let squid;
  let username;
  beforeAll(async () => {
    realm = await startRealm();
    username = `alice@${realm.name.toLowerCase()}`;
    apache = await startApache([], { keytab: await realm.exportKeytab(realm.spns.web) });
    squid = await startSquid(await realm.exportKeytab(realm.spns.proxy));
  }, 120_000);
  afterAll(() => Promise.all([apache?.stop(), squid?.stop(), realm?.stop()]));

  function fetchAs(credential, proxyName?: string) {
    const credentials = realm.toCredentials(credential);
    const fetch = createFetch(credentials, {
      mechanisms: ['kerberos'],
      targetName: realm.spns.web,
      tls: { ca: apache.ca },
      proxy: proxyName && { url: squid.url, credentials, targetName: proxyName },
    });
    onTestFinished(() => fetch.close());
    return fetch;
  }

  async function postBodies(fetch) {
    for (const origin of [apache.http, apache.https]) {
      for (const body of [randomBytes(10), randomBytes(2_000_000)]) {
        const response = await fetch(`${origin}/kerberos`, { method: 'POST', body });
        expect(response.status, apache.errors() + squid.errors()).toBe(200);
        expect(await response.json()).toMatchObject({
          user: `alice@${realm.name}`,
          sha256: createHash('sha256').update(body).digest('hex'),
        });
      }
    }
  }

  describe.each([
    ['a password', async () => ({ username, password })],
    ['a keytab', async () => ({ username, keytab: await realm.exportKeytab('alice') })],
    ["kinit's cache", async () => ({ ccache: await realm.kinit() })],
  ])('and %s', (_what, make) => {
    test('Apache takes the logon, and gets each body whole', async () => {
      await postBodies(fetchAs(await make()));
    });

    test('Squid takes the logon, for plain requests and for a tunnel', async () => {
      const before = squid.requests().length;
      const fetch = fetchAs(await make(), realm.spns.proxy);
      await postBodies(fetch);
      await fetch.close();
      const expected = ['POST', 'CONNECT'].map((method) => `${method} 200 alice@${realm.name}`);
      await vi.waitFor(
        () => expect(squid.requests().slice(before)).toEqual(expect.arrayContaining(expected)),
        10_000,
      );
    });
  });

  test("Squid's refusal of a ticket for another service reaches the caller", async () => {
    const fetch = fetchAs({ username, password }, realm.spns.web);
    expect((await fetch(`${apache.http}/kerberos`)).status).toBe(407);
    await expect(fetch(`${apache.https}/kerberos`)).rejects.toMatchObject({ cause: { status: 407 } });
  });
});

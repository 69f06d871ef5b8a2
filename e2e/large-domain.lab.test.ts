import { connect } from 'node:net';
import { Log } from '@secprov/core';
import { NtlmSecurityProvider, PasswordCredential } from 'secprov';
import { expect, onTestFinished, test } from 'vitest';
import { DC1, DOMAIN, USERS } from '../lab/index.js';
import { largeDomain } from '../lab/large-domain.js';
import { ControllerLocator } from '../packages/domain/src/index.js';
import { pingOverTcp, pingOverUdp } from '../packages/domain/src/locator/ldap-ping.js';
import { servicePort } from '../packages/msrpc/src/pool/service-port.js';
import { Transport } from '../packages/msrpc/src/pool/transport.js';
import { NETLOGON } from '../packages/msrpc/src/rpc/operation.js';
import { domainProperties } from './support/domain.js';

async function member(properties, options = {}) {
  const messages = [];
  const keep = (_fields, message) => messages.push(message);
  const logger = { error: keep, warn: keep, info: keep, debug() {}, trace() {} };
  const provider = new NtlmSecurityProvider(
    { ...(await domainProperties()), 'log.level': 3, ...properties },
    { logger, ...options },
  );
  onTestFinished(() => provider.close());
  const logOn = async () =>
    (await provider.fork().authenticate(new PasswordCredential('CORP\\alice', USERS.alice.password))).name;
  return {
    provider,
    logOn,
    channels: () => messages.filter((each) => each === 'Secure channel established').length,
  };
}

test.each([
  ['answer pings', true, 1000],
  ['offer nothing but RPC', false, 100],
])(
  'of 200 controllers, 196 are silent and 4 %s: every logon succeeds, on one secure channel',
  async (_what, pings, count) => {
    const { controllers, stop } = await largeDomain(77, { pings });
    onTestFinished(stop);
    let refreshes = 0;
    const dns = {
      async resolveSrv(name) {
        if (name !== `_ldap._tcp.dc._msdcs.${DOMAIN.dnsName}`) return [];
        refreshes++;
        return controllers.map((each) => ({ ...each, priority: 0, weight: 100 }));
      },
      resolveAddresses: async (host) => [controllers.find(({ name }) => name === host).address],
    };
    const { logOn, channels } = await member({ 'dns.cache.ttl': 200 }, { dns });
    for (let done = 0; done <= count || refreshes < 5; done++) expect(await logOn()).toBe('alice');
    expect(channels()).toBe(1);
  },
  180_000,
);

test.each([
  ['UDP', pingOverUdp],
  ['TCP', pingOverTcp],
])('a controller tells its name, site and flags over %s', async (_what, ping) => {
  const control = new AbortController();
  onTestFinished(() => control.abort());
  expect(await ping(DC1.address, 389, control.signal)).toMatchObject({
    hostName: DC1.host,
    domain: DOMAIN.dnsName,
    netbiosDomain: DOMAIN.netbiosName,
    clientSite: 'Default-First-Site-Name',
    writable: true,
    kdc: true,
    globalCatalog: true,
    closest: true,
  });
});

test("the site is learnt from the domain's own DNS and controller", async () => {
  const settings = {
    'dns.servers': [DC1.address],
    'dns.cache.ttl': 5000,
    'authority.dns.names.resolve': true,
  };
  const locator = new ControllerLocator([DOMAIN.dnsName], settings, { log: new Log(0) });
  onTestFinished(() => locator.close());
  await expect
    .poll(async () => (await locator.survey()) && locator.site, { timeout: 20_000 })
    .toBe('Default-First-Site-Name');
  expect((await locator.locate({ kdc: true }))[0]).toMatchObject({ host: DC1.host, address: DC1.address });
});

test('netlogon.port serves logons and look-ups of names', async () => {
  const transport = new Transport(connect, new Log(0));
  const attempt = { transport, address: DC1.address, deadline: performance.now() + 10_000 };
  const { provider, logOn } = await member({
    'netlogon.port': await servicePort(attempt, NETLOGON, undefined),
  });
  expect(await logOn()).toBe('alice');
  expect(await provider.getAccount('CORP\\bob')).toMatchObject({ name: 'bob' });
});

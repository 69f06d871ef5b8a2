import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { networkInterfaces, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Log } from '@secprov/core';
import { expect, onTestFinished, test } from 'vitest';
import { ControllerLocator } from '../src/index.js';
import { FLAGS, pingServer } from './made-pings.js';

const ALL = '_ldap._tcp.dc._msdcs.corp.test';
const ofSite = (site) => `_ldap._tcp.${site}._sites.dc._msdcs.corp.test`;
const SILENT = { udp: false, tcp: false };
const PATIENTLY = { timeout: 15_000 };
const SETTINGS = { 'dns.cache.ttl': 5000, 'authority.dns.names.resolve': true };

function open(settings, options, names = ['corp.test']) {
  const locator = new ControllerLocator(names, { ...SETTINGS, ...settings }, { log: new Log(0), ...options });
  onTestFinished(() => locator.close());
  return locator;
}

/** Controllers dc0, dc1... Each may have a `priority`, and a `site` that DNS lists it for. */
async function domainOf(controllers, settings = {}, options = {}) {
  const servers = await Promise.all(controllers.map((each) => pingServer('127.0.0.1', each)));
  onTestFinished(() => {
    for (const server of servers) server.close();
  });
  const domain = { servers, asked: [], time: 0, dnsDown: false };
  const dns = {
    async resolveSrv(name) {
      domain.asked.push(name);
      if (domain.dnsDown) throw new Error('no answer');
      return servers
        .map(({ port, priority = 0, site }, n) => ({
          name: `dc${n}.corp.test`,
          port,
          priority,
          weight: 1,
          site,
        }))
        .filter(({ site }) => name === ALL || name === ofSite(site));
    },
    async resolveAddresses(host) {
      domain.asked.push(host);
      if (domain.dnsDown) throw new Error('no answer');
      return ['127.0.0.1'];
    },
  };
  const locator = open(settings, { dns, now: () => domain.time, ...options });
  const first = async (need) => (await locator.locate(need))[0];
  /** The best host, once time has passed. */
  const later = async () => {
    domain.time += 6000;
    return (await first()).host;
  };
  return Object.assign(domain, { locator, first, later });
}

test('finds the one controller that answers among many that are silent', async () => {
  const { locator } = await domainOf([...Array(80).fill(SILENT), { priority: 1 }]);
  expect(await locator.locate()).toMatchObject([{ host: 'dc80.corp.test', silent: false }]);
}, 20_000);

test('pings over TCP where UDP is dropped', async () => {
  const { first } = await domainOf([SILENT, { udp: false, answer: { hostName: 'true.corp.test' } }]);
  expect(await first()).toMatchObject({ host: 'dc1.corp.test', info: { hostName: 'true.corp.test' } });
});

test("finds a controller by the caller's service where no ping is answered, asking 64 at once at the most", async () => {
  let [running, most] = [0, 0];
  const check = async (address, signal) => {
    most = Math.max(most, ++running);
    if (address !== '127.9.0.150') await new Promise((resolve) => signal.addEventListener('abort', resolve));
    running--;
    return !signal.aborted;
  };
  const addresses = Array.from({ length: 150 }, (_, n) => `127.9.0.${n + 1}`);
  const [first] = await open({}, { check }, addresses).locate();
  expect(first).toMatchObject({ address: '127.9.0.150', silent: false, info: undefined });
  expect(most).toBeLessThanOrEqual(64);
}, 20_000);

test('finds a slow controller after the quick one has died, where no ping is answered', async () => {
  let quickIsUp = true;
  const check = (address, signal) =>
    address === '127.9.0.1'
      ? Promise.resolve(quickIsUp)
      : setTimeout(700, address === '127.9.0.12', { signal });
  const addresses = Array.from({ length: 12 }, (_, n) => `127.9.0.${n + 1}`);
  const locator = open({}, { check }, addresses);
  const [quick] = await locator.survey();
  quickIsUp = false;
  locator.report(quick, false);
  await expect.poll(async () => (await locator.survey())[0].address, PATIENTLY).toBe('127.9.0.12');
}, 20_000);

test('stays with one of six healthy controllers, also after it has had to change', async () => {
  const { locator, first, later } = await domainOf(Array(6).fill({}));
  const stays = async ({ host }) => {
    for (let round = 0; round < 5; round++) {
      expect(await later()).toBe(host);
      await locator.survey();
    }
  };
  const chosen = await first();
  await stays(chosen);
  locator.report(chosen, false);
  const next = await first();
  expect(next.host).not.toBe(chosen.host);
  locator.report(chosen, true);
  await stays(next);
});

test("learns its site from an answer, and takes that site's controller", async () => {
  const answer = { clientSite: 'Branch' };
  const { locator, later } = await domainOf([{ answer }, { answer, site: 'Branch', udp: false }]);
  await expect.poll(later, PATIENTLY).toBe('dc1.corp.test');
  expect(locator.site).toBe('Branch');
});

test('dns.site outranks what a controller says', async () => {
  const answer = { clientSite: 'Branch', flags: FLAGS.closest };
  const domain = await domainOf([{ answer, site: 'Branch' }, { site: 'Mine' }], { 'dns.site': 'Mine' });
  expect((await domain.locator.survey())[0].host).toBe('dc1.corp.test');
  expect(domain.asked).not.toContain(ofSite('Branch'));
});

test('moves to a nearer controller when that begins to answer', async () => {
  const { servers, first, later } = await domainOf([
    { answer: { clientSite: 'B' } },
    { site: 'B', ...SILENT },
  ]);
  expect((await first()).host).toBe('dc0.corp.test');
  servers[1].udp = true;
  await expect.poll(later, PATIENTLY).toBe('dc1.corp.test');
}, 20_000);

test('does not ping a silent controller again at each refresh of DNS', async () => {
  const domain = await domainOf([{}, { priority: 1, ...SILENT }]);
  await domain.locator.survey();
  const { pings } = domain.servers[1];
  const refreshes = () => domain.asked.filter((name) => name === ALL).length;
  await expect.poll(() => domain.later().then(refreshes), PATIENTLY).toBeGreaterThan(4);
  expect(domain.servers[1].pings).toBe(pings);
});

test('seeks a writable controller when the near one is read-only ([MS-ADTS] 6.3.1.2, DS_WRITABLE_FLAG)', async () => {
  const { locator } = await domainOf([{ answer: { flags: FLAGS.closest } }, { udp: false }]);
  expect(await locator.locate({ writable: true })).toMatchObject([{ host: 'dc1.corp.test' }]);
  expect((await locator.locate())[0].info.readOnly).toBe(true);
  await expect(locator.locate({ globalCatalog: true })).rejects.toThrow('is a global catalog');
});

test.each([
  ['is paused ([MS-ADTS] 6.3.3.2)', { opcode: 24 }],
  ['serves another domain', { domain: 'other.test' }],
])('puts last a controller that %s', async (_what, answer) => {
  const { first } = await domainOf([{ answer }, { priority: 1 }]);
  expect((await first()).host).toBe('dc1.corp.test');
});

test('never looks up or offers a host that only an answer names', async () => {
  const { locator, asked } = await domainOf([
    { answer: { hostName: 'evil.test', clientSite: 'x.evil.test' } },
  ]);
  expect(await locator.survey()).toMatchObject([{ host: 'dc0.corp.test', address: '127.0.0.1' }]);
  expect(asked.join()).not.toContain('evil');
});

test('keeps its controllers while DNS is down, and fails only if it has none', async () => {
  const domain = await domainOf([{}]);
  domain.dnsDown = true;
  await expect(domain.first()).rejects.toMatchObject({ code: 'STATUS_AUTHORITY_UNAVAILABLE' });
  domain.dnsDown = false;
  await domain.later();
  domain.dnsDown = true;
  expect(await domain.locator.survey()).toMatchObject([{ host: 'dc0.corp.test', silent: false }]);
});

test('reads dns.records.path, and pings over IPv6 where this machine has it', async () => {
  const hasV6 = Object.values(networkInterfaces())
    .flat()
    .some(({ address }) => address === '::1');
  const server = await pingServer(hasV6 ? '::1' : '127.0.0.1', { tcp: false, answer: { clientSite: 'B' } });
  const folder = mkdtempSync(join(tmpdir(), 'secprov-'));
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  const path = join(folder, 'records');
  writeFileSync(path, `${ALL} SRV 0 0 ${server.port} dc.corp.test\ndc.corp.test AAAA ${server.address}\n`);
  const found = await open({ 'dns.records.path': path }, { dns: {} }).locate();
  expect(found).toMatchObject([{ address: server.address, silent: false }]);
});

test('close ends a wait, and a search in the background holds nothing that keeps the process alive', async () => {
  const { locator } = await domainOf([{}, { priority: 1, ...SILENT }]);
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  await locator.locate();
  expect(timers()).toBeLessThanOrEqual(before);
  const waiting = locator.locate({ globalCatalog: true });
  locator.close();
  await expect(waiting).rejects.toThrow('closed');
});

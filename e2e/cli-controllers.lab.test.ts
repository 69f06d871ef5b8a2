import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DC1, DOMAIN, USERS } from '../lab/index.js';
import { createKerberosComputer } from '../lab/kerberos.js';
import { ownAddress } from '../lab/own-server.js';
import { check, secprov, temporaryFolder } from './cli-setup.js';
import { propertiesOf } from './kerberos-setup.js';
import { propertyFile, temporaryFile } from './support/example.js';

const SLOW = { timeout: 120_000 };
const rotate = (file, ...args) => secprov(['rotate', file, '--wait', '0', ...args]);

/** A records file for controllers at these addresses, the preferred first. */
function recordsOf(addresses) {
  const lines = addresses.map((address, index) => {
    const host = address === DC1.address ? DC1.host : `far${index}.corp.test`;
    return `_ldap._tcp.dc._msdcs.corp.test SRV ${index === 0 ? 0 : 1} 100 389 ${host}\n${host} A ${address}\n`;
  });
  return temporaryFile(lines.join(''));
}

async function udpAt(address, port) {
  const socket = createSocket('udp4').bind(port, address);
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  return socket;
}

async function silentController() {
  const address = ownAddress();
  await udpAt(address, 389);
  for (const port of [135, 389]) {
    const server = createServer((socket) => socket.on('error', () => {}).resume());
    onTestFinished(() => void server.close());
    await once(server.listen(port, address), 'listening');
  }
  return address;
}

/** Answers pings as dc1 does, but without DS_WRITABLE_FLAG ([MS-ADTS] 6.3.1.2). */
async function readOnlyController() {
  const address = ownAddress();
  const [front, back] = [await udpAt(address, 389), await udpAt(address, 0)];
  let client;
  front.on('message', (ping, from) => {
    client = from;
    back.send(ping, 389, DC1.address);
  });
  back.on('message', (reply) => {
    reply[reply.indexOf(Buffer.of(23, 0, 0, 0)) + 5] &= ~1;
    front.send(reply, client.port, client.address);
  });
  return address;
}

test(
  'among 200 controllers that mostly say nothing, check and rotate use one that answers',
  SLOW,
  async () => {
    const silent = await Promise.all(Array.from({ length: 199 }, silentController));
    const records = recordsOf([...silent, DC1.address]);
    const file = propertyFile({
      ...propertiesOf(await createKerberosComputer()),
      'dns.records.path': records,
    });
    expect((await rotate(file)).stderr).toBe('');
    const { failures, warnings, steps, passed } = await check(file);
    expect([failures, passed.includes('keys')]).toEqual([[], true]);
    expect(warnings).toContainEqual(
      expect.stringMatching(/^dns: 1 of 200 controllers answer.* and 195 more/),
    );
    expect(steps.length).toBeLessThan(20);
  },
);

test('rotate passes over a read-only controller, and names it if there is no other', SLOW, async () => {
  const [readOnly, computer] = [await readOnlyController(), await createKerberosComputer()];
  const fileWith = (more) => propertyFile({ ...propertiesOf(computer), ...more });
  const alone = await rotate(fileWith({ 'dns.records.path': recordsOf([readOnly]) }));
  expect([alone.code, alone.stderr]).toEqual([3, expect.stringContaining('far0.corp.test is a read-only')]);
  expect(alone.stderr).not.toMatch(/\bage\b/);
  const named = fileWith({ bindstr: readOnly });
  expect((await rotate(named)).stderr).toBe('');
});

test('check gives the caching rule of a read-only controller ([MS-NRPC] 3.5.4.5.1.2)', SLOW, async () => {
  const records = recordsOf([await readOnlyController(), DC1.address]);
  const file = propertyFile({ ...propertiesOf(await createKerberosComputer()), 'dns.records.path': records });
  expect((await rotate(file)).stderr).toBe('');
  expect((await check(file)).warnings).toContainEqual(
    expect.stringMatching(
      /^dns: Read-only: far0.*cache the service account's password -> .*Replication Policy/,
    ),
  );
});

test("a report has versions, steps and the controllers' flags, and no secret", SLOW, async () => {
  const computer = await createKerberosComputer();
  const report = join(temporaryFolder(), 'report.json');
  const file = propertyFile({
    ...propertiesOf(computer),
    'service.password.previous': 'Hidden-previous',
    'state.secret': 'Hidden-state-secret-of-32-characters',
    'handshake.store': `redis://:Hidden-redis@${ownAddress()}:6379`,
    'Hidden-stray': '',
  });
  const { steps } = await check(file, ['--user', 'alice', '--report', report], {
    input: USERS.alice.password,
  });
  const text = readFileSync(report, 'utf8');
  expect(JSON.parse(text)).toMatchObject({
    ok: false,
    versions: { secprov: expect.stringMatching(/^\d+\./), node: process.versions.node },
    steps,
    controllers: [
      { host: DC1.host, domain: DOMAIN.dnsName, writable: true, flags: expect.stringMatching(/^0x/) },
    ],
  });
  for (const secret of ['Hidden', computer.password, USERS.alice.password])
    expect(text).not.toContain(secret);
  expect(statSync(report).mode & 0o777).toBe(0o600);
});

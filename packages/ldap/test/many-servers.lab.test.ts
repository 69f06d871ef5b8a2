import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { createUser, DC1, readEntry, USERS } from '../../../lab/index.js';
import { PARTNER, PARTNER_USERS } from '../../../lab/ldap.js';
import { ownAddress } from '../../../lab/own-server.js';
import { corp, logOn, partner, sealed, serviceAccount } from './lab-provider.js';
import { startRelay } from './relay.js';

/** DNS with 199 servers that take packets and say nothing, and after them one that works. */
async function crowdBefore(real) {
  const addresses = new Map([[real.host, real.address]]);
  const sockets = [];
  const listeners = [];
  const prefix = ownAddress().replace(/\d+$/, '');
  for (let index = 1; index < 200; index++) {
    const address = prefix + index;
    addresses.set(`silent${index}.example.test`, address);
    const take = (socket) => sockets.push(socket.on('error', () => {}).resume());
    listeners.push(
      ...[389, 636].map((port) => createServer(take).listen(port, address)),
      createSocket('udp4').bind(389, address),
    );
  }
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    for (const listener of listeners) listener.close();
  });
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const records = [...addresses.keys()].map((name) => ({
    name,
    port: 389,
    weight: 100,
    priority: name === real.host ? 1 : 0,
  }));
  const dns = {
    resolveSrv: async (name) => (name.includes('_sites') ? [] : records),
    resolveAddresses: async (host) => [addresses.get(host)],
  };
  return { dns, sockets };
}

test.each([
  ['controllers, sealed', sealed, 'corp.test', DC1, USERS.alice],
  ['controllers, by LDAPS', corp, 'ldaps://corp.test', DC1, USERS.alice],
  ['standard servers, by StartTLS', partner, 'partner.test', PARTNER, PARTNER_USERS.alice],
  ['standard servers, by LDAPS', partner, 'ldaps://partner.test', PARTNER, PARTNER_USERS.alice],
])(
  'of 200 %s, the one that answers is found and kept',
  { timeout: 60_000 },
  async (_what, make, bindstr, real, user) => {
    const { dns, sockets } = await crowdBefore(real);
    let time = Date.now();
    const provider = make({ bindstr }, { dns, now: () => time });
    expect((await logOn(provider, user)).name).toBe('alice');
    time += 6000;
    const accounts = await Promise.all(Array.from({ length: 4 }, () => logOn(provider, user)));
    expect(accounts.map(({ name }) => name)).toEqual(Array(4).fill('alice'));
    await provider.close();
    await expect.poll(() => sockets.filter(({ closed }) => !closed).length, { timeout: 10_000 }).toBe(0);
  },
);

// The lab has no read-only controller. [MS-ADTS] 6.3.1.2: one answers pings without DS_WRITABLE_FLAG.
test('a change passes the nearer, read-only controller by, and the next read follows it', async () => {
  const relay = await startRelay(DC1.address);
  relay.changeReply = (chunk) => {
    const at = /netlogon/i.test(chunk.toString('latin1')) ? chunk.indexOf('17000000', 0, 'hex') : -1;
    if (at >= 0) chunk[at + 5] &= ~1;
    return chunk;
  };
  const records = [
    { name: 'branch.corp.test', port: relay.port, priority: 0, weight: 0 },
    { name: DC1.host, port: 389, priority: 1, weight: 0 },
  ];
  const dns = {
    resolveSrv: async (name) => (name.includes('_sites') ? [] : records),
    resolveAddresses: async (host) => [host === DC1.host ? DC1.address : '127.0.0.1'],
  };
  const user = await createUser();
  const time = Date.now();
  const admin = serviceAccount('CORP\\Administrator', USERS.administrator.password);
  const provider = sealed(admin, { dns, now: () => time });
  await provider.getEntry(user.dn);
  const bound = () =>
    relay.links.filter(({ sent }) => sent.includes('GSS-SPNEGO')).map(({ sent }) => sent.length);
  const before = bound();
  expect(before).toHaveLength(1);
  await provider.updateEntry(user.dn, { replace: { description: 'changed' } });
  expect((await provider.getEntry(user.dn)).attributes.description).toEqual('changed');
  expect(bound()).toEqual(before);
  expect((await readEntry(user.dn, ['description'])).description).toEqual(['changed']);
});

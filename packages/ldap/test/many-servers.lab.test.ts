import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { DC1, USERS } from '../../../lab/index.js';
import { PARTNER, PARTNER_USERS } from '../../../lab/ldap.js';
import { ownAddress } from '../../../lab/own-server.js';
import { corp, logOn, partner, sealed } from './lab-provider.js';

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

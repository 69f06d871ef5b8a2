// A domain as a large company's DNS lists it: 200 controllers, of which few are within reach.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { DC1, DOMAIN } from './accounts.js';

/**
 * Starts 196 controllers that take packets and say nothing, on 127.NET.0.x. The other four are names of dc1.
 * @param {number} net Of its own for each file that may run beside another.
 * @param {{ pings?: boolean }} [options] With `pings: false`, those four answer no LDAP ping either.
 */
export async function largeDomain(net, { pings = true } = {}) {
  /** @type {(() => void)[]} */
  const closers = [];
  /** @param {string} address @param {number} port */
  async function overTcp(address, port) {
    const server = createServer((socket) => {
      socket.on('error', () => {}).resume();
      closers.push(() => socket.destroy());
    });
    closers.push(() => server.close());
    await once(server.listen(port, address), 'listening');
    return /** @type {import('node:net').AddressInfo} */ (server.address()).port;
  }
  /** @param {string} address @param {number} port */
  async function overBoth(address, port) {
    const bound = await overTcp(address, port);
    const socket = createSocket('udp4');
    closers.push(() => socket.close());
    await once(socket.bind(bound, address), 'listening');
    return bound;
  }

  const port = pings ? 389 : await overBoth(DC1.address, 0);
  /** @type {{ name: string, address: string, port: number }[]} */
  const controllers = [1, 2, 3, 4].map((n) => ({
    name: `near${n}.${DOMAIN.dnsName}`,
    address: DC1.address,
    port,
  }));
  for (let n = 1; n <= 196; n++) {
    const address = `127.${net}.0.${n}`;
    await Promise.all([overBoth(address, 389), overTcp(address, 135)]);
    controllers.push({ name: `far${n}.${DOMAIN.dnsName}`, address, port: 389 });
  }
  return {
    controllers,
    async stop() {
      for (const close of closers.splice(0)) close();
    },
  };
}

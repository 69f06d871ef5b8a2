// Domain controllers on loopback, for faults that no real one gives on demand. They prove no protocol.
import { once } from 'node:events';
import { createServer, Socket } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { NdrReader } from '../src/ndr/ndr-reader.js';
import { NdrWriter } from '../src/ndr/ndr-writer.js';
import { CALL_NAMES, fakeCalls } from './fake-calls.js';
import { serveRpc } from './fake-rpc.js';
import { DOMAIN } from './made-validation.js';

export const ALICE = { name: 'alice', password: 'Alice-Passw0rd', rid: 1100, groups: [1200] };

const DEFAULTS = {
  /** The computer account's. */
  password: 'Computer-Passw0rd',
  users: [ALICE],
  /** What its endpoint mapper says. */
  mappedPorts: [49152],
  /** By port: where on 127.0.0.1 a connection to it is led instead. No LDAP ping is answered by default. */
  detours: {},
  /** Its own, then those that it trusts. */
  domains: [DOMAIN],
  /** `MADE\Staff` by SID. */
  groups: {},
  /** Given the SIDs or the names that are asked for. It may wait. */
  beforeLookup() {},
  /** Replaces `{ status, user }`, given the request too. It may wait, as for a trust that is dead. */
  verdict: (verdict) => verdict,
  /** By the name of a call: changes its output in place, before that is signed. */
  changeOutput: {},
  /** By the name of a call: changes a signed fragment in place, or returns another. Gets the output too. */
  changeFragment: {},
};

async function startController(address, options) {
  const controller = { ...DEFAULTS, ...options, address, calls: [] };
  const channel = {};
  const calls = fakeCalls(controller, channel);
  async function answer(opnum, stub, fragmentsOf) {
    const name = CALL_NAMES[opnum];
    controller.calls.push(name);
    const writer = new NdrWriter();
    await calls[name](new NdrReader(stub), writer);
    const output = writer.finish();
    controller.changeOutput[name]?.(output);
    return fragmentsOf(output).map(
      (fragment) => controller.changeFragment[name]?.(fragment, output) ?? fragment,
    );
  }
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket);
    serveRpc(socket, () => channel.key, answer).catch((error) => {
      // A connection may end in any way. Anything else is a fault of this fake, and fails the run.
      if (!/^(ECONNRESET|EPIPE|ERR_STREAM_PREMATURE_CLOSE)$/.test(error.code)) throw error;
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(controller, { port: server.address().port });
}

/**
 * Starts a controller for each set of options, until the test ends, and gives them with the properties of
 * their member. A test may change a controller's options as it goes. Call it once in a test.
 */
export async function fakeControllers(...options) {
  const addressOf = (index) => `127.135.${Math.floor(index / 250)}.${(index % 250) + 1}`;
  const controllers = await Promise.all(
    options.map((each, index) => startController(addressOf(index), each)),
  );
  // Only root may listen on port 135, so every port of a controller's address is led to its one listener.
  const { connect } = Socket.prototype;
  const detour = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (...args) {
    const [target] = args.flat();
    const controller = controllers.find(({ address }) => address === target?.host);
    if (controller)
      Object.assign(target, { host: '127.0.0.1', port: controller.detours[target.port] ?? controller.port });
    return connect.apply(this, args);
  });
  onTestFinished(() => detour.mockRestore());
  const properties = {
    bindstr: controllers.map(({ address }) => address).join(','),
    'service.acctname': `WEB$@${DOMAIN.dnsName}`,
    'service.password': DEFAULTS.password,
  };
  return { controllers, properties };
}

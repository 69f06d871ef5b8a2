// Answers to LDAP pings, for what no real controller says on demand.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, isIPv6 } from 'node:net';

export const FLAGS = { globalCatalog: 0x4, kdc: 0x20, closest: 0x80, writable: 0x100 };

const element = (tag, ...parts) => {
  const value = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(tag, 0x82, value.length >> 8, value.length), value]);
};
const labels = (name) => (name ? name.split('.').map((label) => Buffer.from(label)) : []);
const encodeName = (name) =>
  Buffer.isBuffer(name)
    ? name
    : Buffer.concat([...labels(name).flatMap((label) => [Buffer.of(label.length), label]), Buffer.of(0)]);

/** [MS-ADTS] 6.3.1.9 in a SearchResultEntry. A name may be given as its bytes. */
export function pingReply(id, answer = {}) {
  const { opcode = 23, flags = FLAGS.writable | FLAGS.kdc, domain = 'corp.test' } = answer;
  const { hostName = 'dc.corp.test', site = 'Hub', clientSite = '' } = answer;
  const header = Buffer.alloc(24);
  header.writeUInt16LE(opcode);
  header.writeUInt32LE(flags, 4);
  const names = [domain, domain, hostName, 'CORP', 'DC', '', site, clientSite].map(encodeName);
  const value = element(0x04, header, ...names, Buffer.from('05000000ffffffff', 'hex'));
  const attribute = element(0x30, element(0x04, Buffer.from('Netlogon')), element(0x31, value));
  return element(0x30, element(0x02, id), element(0x64, element(0x04), element(0x30, attribute)));
}

/** Listens on a free port, over UDP and TCP. A test may change `udp`, `tcp` (whether it answers) and `answer`. */
export async function pingServer(address, options = {}) {
  const server = { udp: true, tcp: true, answer: {}, pings: 0, ...options, address };
  const reply = (request, send, enabled) => {
    server.pings++;
    if (enabled) send(pingReply(request.subarray(4, 8), server.answer));
  };
  const tcp = createServer((socket) => {
    socket.on('error', () => undefined);
    socket.on('data', (request) => reply(request, (bytes) => socket.write(bytes), server.tcp));
  });
  await once(tcp.listen(0, address), 'listening');
  const udp = createSocket(isIPv6(address) ? 'udp6' : 'udp4');
  udp.on('message', (request, from) =>
    reply(request, (bytes) => udp.send(bytes, from.port, from.address), server.udp),
  );
  const { port } = tcp.address();
  await once(udp.bind(port, address), 'listening');
  return Object.assign(server, { port, close: () => void [tcp.close(), udp.close()] });
}

// A KDC on loopback, for faults that no real one gives on demand. It checks no proof.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { Key } from '../src/crypto/key.js';
import { DerReader } from '../src/der/index.js';
import { passwordKey } from '../src/kdc/index.js';
import { principalName } from '../src/structures.js';
import { asReply, krbError, methodData, replyPart } from './made-kdc-replies.js';

export const PASSWORD = 'made-password';
const longTerm = await passwordKey(PASSWORD, { etype: 18, salt: Buffer.from('salt'), parameters: undefined });
const session = new Key(longTerm.type, Buffer.alloc(32, 9));

function readRequest(bytes) {
  const reader = new DerReader(bytes);
  const pick = (reads) =>
    reader.sequence(() =>
      Array.from({ length: 12 }, (_, n) => reader.optional(n, reads[n] ?? (() => reader.rest()))),
    );
  const body = () =>
    pick({ 1: principalName, 2: () => reader.string(), 3: principalName, 7: () => reader.integer() });
  const [, , , padata, fields] = reader.within(bytes[0], () => pick({ 4: body }));
  const step = bytes[0] === 0x6c ? 'tgs' : padata ? 'proof' : 'ask';
  return {
    step,
    cname: fields[1]?.join('/'),
    realm: fields[2],
    service: fields[3].join('/'),
    nonce: fields[7],
    addresses: fields[9]?.toString('latin1'),
  };
}

function answer({ step, realm, service, nonce }, change, now) {
  if (change.error) return krbError(change.error, change.data, { now, ...change });
  if (step === 'ask') return krbError(25, methodData('salt'), { now });
  const part = replyPart(change.nonce ?? nonce, change.service ?? service, { now, srealm: realm, ...change });
  const [key, usage, type] = step === 'tgs' ? [session, 8, 13] : [longTerm, 3, 11];
  return asReply(key.encrypt(change.usage ?? usage, Buffer.alloc(16), part), { type, ...change });
}

/** `alter` gives what is to differ in the answer to a request, or `{ drop: true }`. */
export async function madeKdc(alter = (_request) => undefined, now = Date.now) {
  const requests = [];
  const server = createServer((socket) =>
    socket
      .on('error', () => {})
      .once('data', (data) => {
        const request = readRequest(data.subarray(4));
        requests.push(request);
        const change = alter(request) ?? {};
        if (change.drop) return socket.destroy();
        const reply = answer(request, change, now());
        const prefix = Buffer.alloc(4);
        prefix.writeUInt32BE(reply.length);
        socket.end(Buffer.concat([prefix, reply]));
      }),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const dns = {
    resolveSrv: async (name) =>
      name.startsWith('_kerberos._tcp.') ? [{ name: '127.0.0.1', port, priority: 0, weight: 0 }] : [],
    resolveAddresses: async () => [],
  };
  return {
    requests,
    dns,
    bindstr: `127.0.0.1:${port}`,
    count: (step) => requests.filter((each) => each.step === step).length,
  };
}

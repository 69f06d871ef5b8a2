// The server's side of one DCE/RPC connection. It trusts its client, and checks no signature.
import { createHmac, randomBytes } from 'node:crypto';
import { decrypt, encrypt } from '../src/netlogon/cfb8.js';
import { NDR } from '../src/rpc/operation.js';
import { decodeHeader, PduFlag, PduType, startPdu, writeSecTrailer } from '../src/rpc/pdu.js';

const PRIVACY = 6;
const ALGORITHMS = Buffer.from('13001a00ffff0000', 'hex');
const TRAILER_AND_TOKEN = 64;
const FRAGMENT_BODY = 4096;

const twice = (half) => Buffer.concat([half, half]);

/** [MS-NRPC] 3.3.4.2, sealed and with signed headers. */
function sealing(sessionKey) {
  const sealingKey = sessionKey.map((byte) => byte ^ 0xf0);
  let count = 0;
  const nextSequence = (direction) => {
    const sequence = Buffer.of(0, 0, 0, 0, direction, 0, 0, 0);
    sequence.writeUInt32BE(count++);
    return sequence;
  };
  return {
    open(pdu) {
      const sealed = Buffer.concat([pdu.subarray(-32, -24), pdu.subarray(24, -TRAILER_AND_TOKEN)]);
      const padding = pdu.at(2 - TRAILER_AND_TOKEN);
      return decrypt(sealingKey, twice(nextSequence(0x80)), sealed).subarray(8, sealed.length - padding);
    },
    seal(pdu) {
      const [sequence, confounder] = [nextSequence(0), randomBytes(8)];
      const hmac = createHmac('sha256', sessionKey).update(ALGORITHMS).update(confounder).update(pdu);
      const checksum = hmac.digest().subarray(0, 8);
      const sealed = encrypt(sealingKey, twice(sequence), Buffer.concat([confounder, pdu.subarray(24, -8)]));
      sealed.copy(pdu, 24, 8);
      const token = [ALGORITHMS, encrypt(sessionKey, twice(checksum), sequence), checksum];
      return Buffer.concat([pdu, ...token, sealed.subarray(0, 8), Buffer.alloc(24)]);
    },
  };
}

function bindAck(callId, secure) {
  const flags = PduFlag.first | PduFlag.last | PduFlag.headerSigning;
  const sizes = secure ? { length: 76, authLength: 12 } : { length: 56, authLength: 0 };
  const pdu = startPdu({ type: PduType.bindAck, flags, callId, ...sizes });
  pdu.writeUint16LE(5840).writeUint16LE(5840).writeZeros(8).writeUint32LE(1).writeZeros(4);
  pdu.writeBytes(Buffer.from(NDR, 'hex'));
  if (!secure) return pdu.toBytes();
  writeSecTrailer(pdu, PRIVACY, 0);
  return pdu.writeUint32LE(1).writeZeros(8).toBytes();
}

export function responseFragments(callId, stub, security = undefined) {
  const fragments = [];
  for (let at = 0; at < stub.length; at += FRAGMENT_BODY) {
    const body = stub.subarray(at, at + FRAGMENT_BODY);
    const padding = security ? -body.length & 15 : 0;
    const pdu = startPdu({
      type: PduType.response,
      flags: (at === 0 ? PduFlag.first : 0) | (at + body.length === stub.length ? PduFlag.last : 0),
      length: 24 + body.length + padding + (security ? TRAILER_AND_TOKEN : 0),
      authLength: security ? 56 : 0,
      callId,
    });
    pdu.writeZeros(8).writeBytes(body).writeZeros(padding);
    if (security) writeSecTrailer(pdu, PRIVACY, padding);
    fragments.push(security ? security.seal(pdu.toBytes()) : pdu.toBytes());
  }
  return fragments;
}

/** `answer(opnum, stub, fragmentsOf)` gives the PDUs to send. `sessionKey()` is asked at a secure bind. */
export async function serveRpc(socket, sessionKey, answer) {
  let unread = Buffer.alloc(0);
  let security;
  const parts = [];
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 16 && unread.length >= unread.readUInt16LE(8)) {
      const { type, flags, length, authLength, callId } = decodeHeader(unread);
      const pdu = unread.subarray(0, length);
      unread = unread.subarray(length);
      if (type === PduType.bind) {
        security = authLength > 0 ? sealing(sessionKey()) : undefined;
        socket.write(bindAck(callId, security));
        continue;
      }
      parts.push(security ? security.open(pdu) : pdu.subarray(24));
      if ((flags & PduFlag.last) === 0) continue;
      const fragmentsOf = (stub) => responseFragments(callId, stub, security);
      socket.write(
        Buffer.concat(await answer(pdu.readUInt16LE(22), Buffer.concat(parts.splice(0)), fragmentsOf)),
      );
    }
  }
}

import { constantTimeEqual, hmacMd5, md5, SecurityProviderError } from '@secprov/core';
import { Flag, has } from '../messages/flags.js';
import { rc4Apply, rc4Start } from '../weak-crypto/rc4.js';

const SIGNATURE_BYTES = 16;
const LAST_SEQUENCE = 0xffff_ffff;

type Direction = { readonly signingKey: Uint8Array; readonly stream: Uint8Array; sequence: number };

/** The keys of a completed context, [MS-NLMP] 3.4. Plain data, so that it can be exported. */
export type SessionKeys = {
  readonly sessionKey: Uint8Array;
  readonly send: Direction;
  readonly receive: Direction;
};

export function deriveSessionKeys(sessionKey: Uint8Array, role: 'client' | 'server'): SessionKeys {
  // [MS-NLMP] 3.4.5.2 and 3.4.5.3, for 128-bit keys: no others are agreed to.
  const direction = (name: string): Direction => {
    const key = (use: string) =>
      md5(sessionKey, Buffer.from(`session key to ${name} ${use} key magic constant\0`));
    return { signingKey: key('signing'), stream: rc4Start(key('sealing')), sequence: 0 };
  };
  const [up, down] = [direction('client-to-server'), direction('server-to-client')];
  return role === 'client'
    ? { sessionKey, send: up, receive: down }
    : { sessionKey, send: down, receive: up };
}

export function wipeSessionKeys({ sessionKey, send, receive }: SessionKeys): void {
  for (const bytes of [sessionKey, send.signingKey, send.stream, receive.signingKey, receive.stream])
    bytes.fill(0);
}

/** The signature, then the message, which is encrypted if sealing was agreed. */
export function wrapMessage({ send }: SessionKeys, flags: number, message: Uint8Array): Uint8Array {
  const wrapped = Buffer.allocUnsafeSlow(SIGNATURE_BYTES + message.length);
  wrapped.set(message, SIGNATURE_BYTES);
  if (has(flags, Flag.SEAL)) rc4Apply(send.stream, wrapped.subarray(SIGNATURE_BYTES));
  wrapped.set(sign(send, flags, message));
  return wrapped;
}

export function unwrapMessage({ receive }: SessionKeys, flags: number, wrapped: Uint8Array): Uint8Array {
  const message = Buffer.from(wrapped.subarray(SIGNATURE_BYTES));
  if (has(flags, Flag.SEAL)) rc4Apply(receive.stream, message);
  if (constantTimeEqual(sign(receive, flags, message), wrapped.subarray(0, SIGNATURE_BYTES))) return message;
  message.fill(0);
  throw new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    'The message was changed, repeated or out of order',
  );
}

/** [MS-SPNG] 3.3.5.1: a mechListMIC uses up a sequence number, but leaves the key stream where it was. */
export function signAside(direction: Direction, flags: number, message: Uint8Array): Uint8Array {
  const stream = new Uint8Array(direction.stream);
  const signature = sign({ ...direction, stream }, flags, message);
  direction.sequence++;
  stream.fill(0);
  return signature;
}

/** [MS-NLMP] 3.4.4.2. The checksum takes its key stream after the message has. */
function sign(direction: Direction, flags: number, message: Uint8Array): Buffer {
  if (direction.sequence > LAST_SEQUENCE) {
    throw new SecurityProviderError('STATUS_INVALID_STATE', 'The context has used up its sequence numbers');
  }
  const signature = Buffer.alloc(SIGNATURE_BYTES);
  signature.writeUInt32LE(1, 0);
  signature.writeUInt32LE(direction.sequence++, 12);
  hmacMd5(direction.signingKey, signature.subarray(12), message).copy(signature, 4, 0, 8);
  if (has(flags, Flag.KEY_EXCH)) rc4Apply(direction.stream, signature.subarray(4, 12));
  return signature;
}

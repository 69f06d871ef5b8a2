import type { ByteRange } from '@secprov/core';
import { Flag, has } from './flags.js';
import {
  decodeText,
  encodeText,
  MessageType,
  MessageWriter,
  malformed,
  openMessage,
  readField,
} from './framing.js';

export const MIC_OFFSET = 72;
export const MIC_BYTES = 16;
const FIXED_BYTES = 64;
const V1_RESPONSE_BYTES = 24;

/** [MS-NLMP] 2.2.1.3. */
export interface AuthenticateMessage {
  readonly flags: number;
  readonly lmResponse: Uint8Array;
  readonly ntResponse: Uint8Array;
  readonly domain: string;
  readonly user: string;
  readonly workstation: string;
  readonly encryptedSessionKey: Uint8Array;
}

export interface DecodedAuthenticate extends AuthenticateMessage {
  /** Where the MIC is, if the message has room for one. */
  readonly micOffset: number | undefined;
  /** The parts against which a password could be guessed. */
  readonly secrets: readonly ByteRange[];
}

export function decodeAuthenticate(token: Uint8Array): DecodedAuthenticate {
  const reader = openMessage(token, MessageType.AUTHENTICATE);
  const next = () => readField(reader);
  const fields = [next(), next(), next(), next(), next(), next()] as const;
  const [lm, nt, domain, user, workstation, key] = fields;
  const flags = reader.readUint32LE();
  const payload = Math.min(...fields.map((field) => field.offset));
  if (payload < FIXED_BYTES) throw malformed('a field points into the header');
  // Some clients leave out the version when its flag is not set, and the MIC moves up.
  const places = has(flags, Flag.VERSION) ? [MIC_OFFSET] : [MIC_OFFSET, FIXED_BYTES];
  const charset = mislabelsText(nt.bytes, [domain.bytes, user.bytes, workstation.bytes]) ? 0 : flags;
  return {
    flags,
    lmResponse: lm.bytes,
    ntResponse: nt.bytes,
    domain: decodeText(domain.bytes, charset),
    user: decodeText(user.bytes, charset),
    workstation: decodeText(workstation.bytes, charset),
    encryptedSessionKey: key.bytes,
    micOffset: places.find((offset) => offset + MIC_BYTES <= payload),
    secrets: [
      [FIXED_BYTES, payload],
      ...[lm, nt, key].map(({ offset, bytes }): ByteRange => [offset, offset + bytes.length]),
    ],
  };
}

/**
 * wget says Unicode and writes bytes. Its response is NTLMv1, which is refused in any case: the names are
 * read as they are meant so that the refusal can give its true cause, and the user.
 */
function mislabelsText(ntResponse: Buffer, names: readonly Buffer[]): boolean {
  if (ntResponse.length > V1_RESPONSE_BYTES) return false;
  return (
    names.some((name) => name.length % 2 !== 0) ||
    names.every((name) => /^[ -~]*$/.test(name.toString('latin1')))
  );
}

/** The MIC is left as zeros, which is the form that it is computed over. */
export function encodeAuthenticate(message: AuthenticateMessage): Buffer {
  const { flags } = message;
  const writer = new MessageWriter(MessageType.AUTHENTICATE)
    .field(message.lmResponse)
    .field(message.ntResponse);
  for (const text of [message.domain, message.user, message.workstation])
    writer.field(encodeText(text, flags));
  writer.field(message.encryptedSessionKey).header.writeUint32LE(flags);
  writer.version(flags).header.writeZeros(MIC_BYTES);
  return writer.finish();
}

import { createHmac, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { BLOCK, cbcEncrypter } from './aes-cts.js';
import type { EncryptionType } from './encryption-types.js';
import { nFold } from './n-fold.js';

/** RFC 4120 7.5.1, [MS-PAC] 2.8.4, RFC 4121 2 and RFC 6806 11. */
export const Usage = {
  TIMESTAMP: 1,
  TICKET: 2,
  AS_REP: 3,
  TGS_CHECKSUM: 6,
  TGS_AUTHENTICATOR: 7,
  TGS_REP: 8,
  AUTHENTICATOR: 11,
  AP_REP: 12,
  PAC: 17,
  ACCEPTOR_SEAL: 22,
  ACCEPTOR_SIGN: 23,
  INITIATOR_SEAL: 24,
  INITIATOR_SIGN: 25,
  AS_REQ: 56,
} as const;

/** RFC 3961 5.3: what a derived key is for. */
export const Purpose = { CHECKSUM: 0x99, ENCRYPTION: 0xaa, INTEGRITY: 0x55 } as const;

const labelOf = (usage: number, purpose: number) => Buffer.of(0, 0, 0, usage, purpose);

/** Folding is slow, and the labels are few. */
const FOLDED: ReadonlyMap<number, Buffer> = new Map(
  Object.values(Usage).flatMap((usage) =>
    Object.values(Purpose).map((purpose) => [usage * 256 + purpose, nFold(labelOf(usage, purpose), BLOCK)]),
  ),
);

export type Derive = (usage: number, purpose: number) => Buffer;

/** Derives keys from `base`. They share one cipher, which costs more to make than to use. */
export function keyDeriver(type: EncryptionType, base: Uint8Array): Derive {
  if (type.hash !== 'sha1') {
    return (usage, purpose) =>
      deriveWithHmac(
        type,
        base,
        labelOf(usage, purpose),
        purpose === Purpose.ENCRYPTION ? type.keyBytes : type.macBytes,
      );
  }
  const derive = aesDeriver(base);
  return (usage, purpose) =>
    derive(FOLDED.get(usage * 256 + purpose) ?? nFold(labelOf(usage, purpose), BLOCK));
}

/** RFC 3962 4 and RFC 8009 4. */
export async function stringToKey(
  type: EncryptionType,
  password: string,
  salt: Uint8Array,
  iterations = type.hash === 'sha1' ? 4096 : 32_768,
): Promise<Buffer> {
  const sha1 = type.hash === 'sha1';
  const fullSalt = sha1 ? salt : Buffer.concat([Buffer.from(`${type.name}\0`), salt]);
  const base = await promisify(pbkdf2)(password, fullSalt, iterations, type.keyBytes, type.hash);
  const label = Buffer.from('kerberos');
  const key = sha1 ? aesDeriver(base)(nFold(label, BLOCK)) : deriveWithHmac(type, base, label, type.keyBytes);
  base.fill(0);
  return key;
}

/** RFC 3961 5.1. Each block is the encryption of the one before, which is what CBC makes of zeros. */
function aesDeriver(base: Uint8Array): (folded: Uint8Array) => Buffer {
  const encrypt = cbcEncrypter(base);
  return (folded) => encrypt(Buffer.concat([folded], base.length));
}

/** RFC 8009 3. */
function deriveWithHmac(type: EncryptionType, base: Uint8Array, label: Uint8Array, length: number): Buffer {
  const bits = length * 8;
  const input = Buffer.of(0, 0, 0, 1, ...label, 0, 0, 0, bits >> 8, bits & 0xff);
  return createHmac(type.hash, base).update(input).digest().subarray(0, length);
}

import { refused } from './refusal.js';
import type { TypedBytes } from './structures.js';
import type { ContextFlags } from './types.js';

const GSS_CHECKSUM = 0x8003;
const MUTUAL = 0x2;
const REPLAY_AND_SEQUENCE = 0xc;
const CONFIDENTIALITY = 0x10;
const INTEGRITY = 0x20;
/** RFC 4757 7.1. */
const DCE_STYLE = 0x1000;

/** RFC 4121 4.1.1. It asks for mutual authentication, and never delegates. */
export function encodeGssChecksum(
  flags: Omit<ContextFlags, 'mutual'>,
  bindingsHash: Uint8Array | undefined,
): TypedBytes {
  const bytes = Buffer.alloc(24);
  bytes.writeUInt32LE(16);
  if (bindingsHash) bytes.set(bindingsHash, 4);
  const integrity = flags.integrity ? INTEGRITY | REPLAY_AND_SEQUENCE : 0;
  bytes.writeUInt32LE(MUTUAL | integrity | (flags.confidentiality ? CONFIDENTIALITY : 0), 20);
  return { type: GSS_CHECKSUM, bytes };
}

/** RFC 4121 4.1.1. Delegated credentials and extensions follow the flags, and are ignored. */
export function readGssChecksum(checksum: TypedBytes | undefined): {
  bindingsHash: Uint8Array | undefined;
  flags: ContextFlags;
} {
  // [MS-KILE] 3.4.5: no flags and no bindings. The authenticator is encrypted, so nobody removed them.
  if (!checksum)
    return { bindingsHash: undefined, flags: { mutual: false, integrity: false, confidentiality: false } };
  if (checksum.type !== GSS_CHECKSUM || checksum.bytes.length < 24 || checksum.bytes.readUInt32LE() !== 16) {
    throw refused('The Kerberos authenticator has no GSS-API checksum');
  }
  const hash = checksum.bytes.subarray(4, 20);
  const flags = checksum.bytes.readUInt32LE(20);
  if (flags & DCE_STYLE) throw refused('DCE-style Kerberos is not supported');
  return {
    bindingsHash: hash.some((byte) => byte !== 0) ? Buffer.from(hash) : undefined,
    flags: {
      mutual: (flags & MUTUAL) !== 0,
      integrity: (flags & INTEGRITY) !== 0,
      confidentiality: (flags & CONFIDENTIALITY) !== 0,
    },
  };
}

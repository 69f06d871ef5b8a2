import { ByteBuffer } from '@secprov/core';
import { malformed } from '../der/index.js';

/** [MS-PAC] 2.4. */
export const PacType = {
  LOGON_INFO: 1,
  SERVER_SIGNATURE: 6,
  KDC_SIGNATURE: 7,
  CLIENT_INFO: 10,
  UPN_DNS_INFO: 12,
} as const;

const MAX_BUFFERS = 64;
/** From 1601 to 1970, in milliseconds. */
const FILETIME_EPOCH = 11_644_473_600_000;

/** Views of the buffers of a PACTYPE, [MS-PAC] 2.3, by type. */
export function readPacBuffers(pac: Uint8Array): ReadonlyMap<number, Buffer> {
  const reader = new ByteBuffer(pac);
  const count = reader.readUint32LE();
  if (count > MAX_BUFFERS || reader.readUint32LE() !== 0) throw malformed("the PAC's header");
  const buffers = new Map<number, Buffer>();
  for (let index = 0; index < count; index++) {
    const type = reader.readUint32LE();
    const size = reader.readUint32LE();
    const offset = Number(reader.readUint64LE());
    if (offset < 8 + 16 * count) throw malformed("a buffer overlaps the PAC's header");
    const buffer = reader.derive(offset).readBytes(size);
    // 2.4: later buffers of a type are ignored.
    if (!buffers.has(type)) buffers.set(type, buffer);
  }
  return buffers;
}

/** [MS-PAC] 2.7. `authtime` is in milliseconds since 1970, cut to whole seconds as a ticket's is. */
export function decodeClientInfo(bytes: Uint8Array): { authtime: number; name: string } {
  const reader = new ByteBuffer(bytes);
  const authtime = Number(reader.readUint64LE() / 10_000_000n) * 1000 - FILETIME_EPOCH;
  return { authtime, name: reader.readBytes(reader.readUint16LE()).toString('utf16le') };
}

/** The flag of UPN_DNS_INFO that says that a name and a SID follow. */
const EXTENDED = 2;

/** [MS-PAC] 2.10. */
export function decodeUpnDnsInfo(bytes: Uint8Array) {
  const reader = new ByteBuffer(bytes);
  const field = () => {
    const length = reader.readUint16LE();
    return reader.derive(reader.readUint16LE()).readBytes(length);
  };
  const upn = field().toString('utf16le');
  const dnsDomain = field().toString('utf16le');
  const flags = reader.readUint32LE();
  const account = flags & EXTENDED ? { name: field().toString('utf16le'), sid: field() } : undefined;
  return { upn, dnsDomain, account };
}

// MD5 is broken, and unfit for any new use. NTLM and the hash of channel bindings are defined on it.
import { createHash, createHmac } from 'node:crypto';
import { hmac } from '@noble/hashes/hmac.js';
import { md5 as portableMd5 } from '@noble/hashes/legacy.js';

/** Up to here the two take the same time, within a microsecond. Beyond it OpenSSL draws ahead. */
const SHORT_BYTES = 256;

interface Hasher {
  update(part: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** MD5 of the parts, one after another. It does not need OpenSSL to offer MD5. */
export function md5(...parts: readonly Uint8Array[]): Buffer {
  return digest(nativeFor(parts, () => createHash('md5')) ?? portableMd5.create(), parts);
}

/** HMAC-MD5 of the parts, one after another. It does not need OpenSSL to offer MD5. */
export function hmacMd5(key: Uint8Array, ...parts: readonly Uint8Array[]): Buffer {
  return digest(nativeFor(parts, () => createHmac('md5', key)) ?? hmac.create(portableMd5, key), parts);
}

function nativeFor(parts: readonly Uint8Array[], create: () => Hasher): Hasher | undefined {
  if (parts.reduce((sum, { length }) => sum + length, 0) <= SHORT_BYTES) return undefined;
  try {
    return create();
  } catch {
    return undefined;
  }
}

function digest(hasher: Hasher, parts: readonly Uint8Array[]): Buffer {
  for (const part of parts) hasher.update(part);
  const bytes = hasher.digest();
  if (Buffer.isBuffer(bytes)) return bytes;
  // The result may be a key: it stays out of Node's shared pool, and no copy is left behind.
  const copy = Buffer.alloc(bytes.length);
  copy.set(bytes);
  bytes.fill(0);
  return copy;
}

import { createHash } from 'node:crypto';
import { ByteBuffer } from '../bytes/byte-buffer.js';
import { readDerContent } from '../bytes/der-content.js';

/** The encoded OIDs that name a hash: with RSA, with ECDSA, and alone, as in the parameters of RSA-PSS. */
const HASHES = {
  sha224: ['2a864886f70d01010e', '2a8648ce3d040301', '608648016503040204'],
  sha384: ['2a864886f70d01010c', '2a8648ce3d040303', '608648016503040202'],
  sha512: ['2a864886f70d01010d', '2a8648ce3d040304', '608648016503040203'],
};
const EDWARDS = ['06032b6570', '06032b6571'];

/**
 * The `tls-server-end-point` channel bindings of a DER certificate. RFC 5929 4.1: its hash by the hash of its
 * signature, with SHA-256 in place of MD5 and SHA-1. A signature without one, such as Ed25519, gives none.
 *
 * @example
 * import type { X509Certificate } from 'node:crypto';
 *
 * const forkFor = (provider: SecurityProvider, certificate: X509Certificate) =>
 *   provider.fork({ channelBindings: tlsServerEndPoint(certificate.raw) });
 */
export function tlsServerEndPoint(certificate: Uint8Array): Uint8Array | undefined {
  const fields = new ByteBuffer(readDerContent(new ByteBuffer(certificate)));
  readDerContent(fields);
  const algorithm = readDerContent(fields);
  const named = (oids: readonly string[]) => oids.some((oid) => algorithm.includes(oid, 'hex'));
  if (named(EDWARDS)) return undefined;
  const [hash = 'sha256'] = Object.entries(HASHES).find(([, oids]) => named(oids)) ?? [];
  return Buffer.concat([Buffer.from('tls-server-end-point:'), createHash(hash).update(certificate).digest()]);
}

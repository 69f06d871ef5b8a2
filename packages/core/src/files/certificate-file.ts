import { X509Certificate } from 'node:crypto';
import { ByteBuffer } from '../bytes/byte-buffer.js';
import { readDerContent } from '../bytes/der-content.js';
import { type FilePart, readBinaryFile } from './binary-file.js';

const MAX_FILE_BYTES = 8 * 1024 * 1024;
const SEQUENCE = 0x30;
const CERTIFICATES = 0xa0;
const SIGNED_DATA = '06092a864886f70d010702';
const EXPORT = 'export the certificate alone, as X.509 (.cer) or PKCS #7 (.p7b)';

/**
 * The certificates of a file, in its order: PEM, DER, PKCS #7, base64 or hex, in any encoding. There is at
 * least one. Keys beside them are passed over.
 * @throws ConfigurationError, whose one problem has the file and the cause in its message.
 */
export function readCertificates(file: string): X509Certificate[] {
  return readBinaryFile(file, MAX_FILE_BYTES, (parts, refuse) => {
    const certificates = parts.flatMap((part, index) => {
      const found = certificatesIn(part.bytes);
      if (found.length > 0 || parts.length === 1 || !/(?:CERTIFICATE|PKCS7)$/.test(part.label ?? ''))
        return found;
      throw refuse(`has a damaged certificate in block ${index + 1}: export it again`);
    });
    if (certificates.length === 0) throw refuse(mistake(parts[0]));
    return certificates;
  });
}

/** None, unless all are whole. */
function certificatesIn(bytes: Buffer): X509Certificate[] {
  try {
    const isPkcs7 = bytes.subarray(0, 17).includes(SIGNED_DATA, 'hex');
    const list = isPkcs7 ? certificateSet(bytes) : bytes;
    const reader = new ByteBuffer(list);
    const found: X509Certificate[] = [];
    for (let start = 0; list[start] === SEQUENCE; start = list.length - reader.remaining) {
      const content = readDerContent(reader);
      // OpenSSL puts its trust settings after a certificate. Unlike one, they are never this long.
      if (found.length > 0 && content.length < 128) break;
      found.push(new X509Certificate(list.subarray(start, list.length - reader.remaining)));
    }
    return found;
  } catch {
    return [];
  }
}

/** RFC 5652 5.1: the certificates follow the version, the digest algorithms and the content. */
function certificateSet(bytes: Buffer): Buffer {
  const enter = (reader: ByteBuffer) => new ByteBuffer(readDerContent(reader));
  const contentInfo = enter(new ByteBuffer(bytes));
  readDerContent(contentInfo);
  const signedData = enter(enter(contentInfo));
  for (let skipped = 0; skipped < 3; skipped++) readDerContent(signedData);
  const rest = signedData.readBytes(signedData.remaining);
  return rest[0] === CERTIFICATES ? readDerContent(new ByteBuffer(rest)) : Buffer.alloc(0);
}

function mistake({ bytes, label = '' }: FilePart = { bytes: Buffer.alloc(0) }): string {
  const head = bytes.toString('hex', 0, 12);
  // After the outer header, a PFX has version 3 (RFC 7292 4), and a private key has 0 or 1.
  const version = /^30(?:[0-7].|80|81..|82....|83......)0201(..)/.exec(head)?.[1];
  if (version === '03') return `is a PKCS #12 file (.pfx or .p12), which is for private keys: ${EXPORT}`;
  if (version !== undefined || label.endsWith('KEY')) return `is a key, not a certificate: ${EXPORT}`;
  if (label.endsWith('REQUEST')) return 'is a request for a certificate: give the one that the CA issued';
  if (label.endsWith('CRL')) return "is a revocation list: give the CA's certificate";
  if (head.startsWith('0000000043455254')) return `is a Windows certificate store (.sst): ${EXPORT}`;
  if (head.startsWith('fffe3000'))
    return "is binary data that PowerShell's > has saved as text: copy the file itself";
  if (label !== '' || head.startsWith('308'))
    return `is damaged, cut short, or has no certificate: ${EXPORT}`;
  return `has no certificate in PEM, DER, PKCS #7, base64 or hex: ${EXPORT}`;
}

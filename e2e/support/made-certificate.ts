import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';
import { element, integer, Tag, time } from '../../packages/kerberos/src/der/index.js';

const DAY = 86_400_000;
const sequence = (...parts) => element(Tag.SEQUENCE, ...parts);
const oid = (hex) => element(Tag.OID, Buffer.from(hex, 'hex'));

/** A self-signed certificate for `localhost`, RFC 5280 4.1, with its key. It is signed by ECDSA with SHA-256. */
export function makeCertificate() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const algorithm = sequence(oid('2a8648ce3d040302'));
  const name = sequence(element(0x31, sequence(oid('550403'), element(0x0c, Buffer.from('localhost')))));
  const validity = sequence(time(Date.now() - DAY), time(Date.now() + DAY));
  const body = sequence(
    integer(1),
    algorithm,
    name,
    validity,
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
  );
  const signature = element(Tag.BIT_STRING, Buffer.of(0), sign('sha256', body, privateKey));
  const certificate = new X509Certificate(sequence(body, algorithm, signature));
  return {
    cert: certificate.toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    fingerprint: certificate.fingerprint256,
  };
}

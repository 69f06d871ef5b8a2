import { X509Certificate } from 'node:crypto';
import type { DetailedPeerCertificate, PeerCertificate } from 'node:tls';

const MAX_CHAIN = 16;

/**
 * An error unless the chain of a certificate that OpenSSL has accepted leads to one of `anchors`. Node.js links
 * the chain by names alone, so each signature is checked here.
 */
export function checkAnchor(peer: PeerCertificate, anchors: readonly X509Certificate[]): Error | undefined {
  let link = peer as Partial<DetailedPeerCertificate>;
  let certificate = new X509Certificate(peer.raw);
  const isFrom = (issuer: X509Certificate) =>
    issuer.ca && certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
  for (let depth = 0; depth < MAX_CHAIN; depth++) {
    if (anchors.some((anchor) => anchor.raw.equals(certificate.raw) || isFrom(anchor))) return undefined;
    const next = link.issuerCertificate;
    if (!next || next === link) break;
    const issuer = new X509Certificate(next.raw);
    if (!isFrom(issuer)) break;
    [link, certificate] = [next, issuer];
  }
  return Object.assign(new Error('The certificate is from another CA'), { code: 'CERT_UNTRUSTED' });
}

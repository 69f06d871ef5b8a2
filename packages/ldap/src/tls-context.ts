import { createPrivateKey, type KeyObject, type X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContext, type SecureContextOptions } from 'node:tls';
import { readBinaryFile, readCertificates } from '@secprov/core';
import type { LdapSettings } from './ldap-schema.js';

/** Runs `read`, and reports what it throws as a fault of the property `key`. */
export type Attempt = <T>(key: string, read: () => T) => T | undefined;

export interface Trust {
  readonly context: SecureContext;
  /** Set where `context` trusts more than these: Node.js adds the CAs of a PKCS #12 file to those for servers. */
  readonly onlyUnder?: readonly X509Certificate[] | undefined;
}

const MAX_FILE_BYTES = 1024 * 1024;
/** RFC 7292 4: a sequence that begins with version 3. */
const PKCS12 = /^30(?:80|82....|83......)020103/;

/** Whom the provider trusts, and the certificate that it shows. */
export function readTlsContext(settings: LdapSettings, attempt: Attempt): Trust | undefined {
  const caPath = settings['ldap.tls.ca.path'];
  const anchors =
    caPath === undefined ? undefined : attempt('ldap.tls.ca.path', () => readCertificates(caPath));
  const identity = readIdentity(settings, attempt);
  if (!identity || (caPath !== undefined && !anchors)) return undefined;
  // Without the flag, OpenSSL trusts an issuing CA only beside its root.
  const trust = anchors && { ca: anchors.map(String), allowPartialTrustChain: true };
  return attempt('ldap.tls.cert.path', () => ({
    context: createSecureContext({ ...trust, ...identity }),
    onlyUnder: identity.pfx ? anchors : undefined,
  }));
}

function readIdentity(settings: LdapSettings, attempt: Attempt): SecureContextOptions | undefined {
  const { 'ldap.tls.cert.path': path, 'ldap.tls.key.path': keyPath } = settings;
  const passphrase = settings['ldap.tls.key.password'];
  return attempt('ldap.tls.cert.path', () => {
    if (path === undefined) {
      if ((keyPath ?? passphrase) === undefined) return {};
      throw new Error('is needed with ldap.tls.key.path or ldap.tls.key.password');
    }
    const pfx = readBinaryFile(path, MAX_FILE_BYTES, ([first]) => first?.bytes);
    if (pfx && PKCS12.test(pfx.toString('hex', 0, 8))) {
      if (keyPath === undefined) return checkPkcs12({ pfx, passphrase });
      throw new Error('is a PKCS #12 file, which has its own key: leave out ldap.tls.key.path');
    }
    const certificates = readCertificates(path);
    const key = attempt('ldap.tls.key.path', () => readKey(keyPath ?? path, passphrase));
    if (!key) return undefined;
    const own = certificates.find((certificate) => certificate.checkPrivateKey(key));
    if (!own) throw new Error('has no certificate for the key in ldap.tls.key.path');
    const chain = [own, ...certificates.filter((certificate) => certificate !== own)];
    return { cert: chain.join(''), key: key.export({ type: 'pkcs8', format: 'pem' }) };
  });
}

function checkPkcs12(identity: SecureContextOptions): SecureContextOptions {
  try {
    createSecureContext(identity);
    return identity;
  } catch {
    throw new Error('cannot be opened: check ldap.tls.key.password, or export the file again with AES');
  }
}

function readKey(path: string, passphrase: string | undefined): KeyObject {
  return readBinaryFile(path, MAX_FILE_BYTES, (parts, refuse) => {
    const inputs = parts.flatMap(({ bytes: key }) =>
      (['pkcs8', 'pkcs1', 'sec1'] as const).map((type) => ({ key, type, format: 'der' as const })),
    );
    // OpenSSL's older encrypted PEM names its cipher in headers, which only the file as written has.
    for (const input of [...inputs, { key: readFileSync(path) }]) {
      try {
        return createPrivateKey({ ...input, passphrase: passphrase ?? '' });
      } catch {
        // The next form may fit.
      }
    }
    throw refuse('has no private key, or one that ldap.tls.key.password does not open');
  });
}

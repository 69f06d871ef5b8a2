import type { X509Certificate } from 'node:crypto';
import {
  bindingsSchema,
  ConfigurationError,
  type PropertySet,
  readCertificates,
  type SecurityProvider,
  tlsServerEndPoint,
} from '@secprov/core';
import type { HttpRequest } from '../http-request.js';
import type { HttpSettings } from '../http-schema.js';
import { parseCertificateHash } from './certificate-hash.js';

export type BindingsOf = (socket: HttpRequest['socket']) => Uint8Array | undefined;

/**
 * Where the bindings that clients must match come from. The server's own certificate counts only once
 * `bindings.policy` is set: behind a proxy, clients see another.
 */
export function channelBindings(
  settings: HttpSettings,
  properties: PropertySet,
  provider: SecurityProvider,
): BindingsOf {
  const fault = (key: string, message: string) => new ConfigurationError([properties.problem(key, message)]);
  for (const [key, value] of Object.entries(bindingsSchema.read(properties))) {
    if (String(provider.getProperty(key)).toLowerCase() !== String(value).toLowerCase()) {
      throw fault(
        key,
        'is enforced by the provider, so it must be among the properties of the one that you gave',
      );
    }
  }
  const { 'bindings.cert.path': path, 'bindings.cert.hash': hash } = settings;
  // Ignored, this property of Jespa's would leave an operator believing that bindings are checked.
  if (properties.get('bindings.cert.url') !== undefined)
    throw fault(
      'bindings.cert.url',
      'is not fetched: save the certificate, and name it in bindings.cert.path',
    );
  if (path !== undefined && hash !== undefined)
    throw fault('bindings.cert.hash', 'give this or bindings.cert.path, not both');
  if (hash !== undefined) {
    const parsed = parseCertificateHash(hash);
    if ('fault' in parsed) throw fault('bindings.cert.hash', parsed.fault);
    const bindings = Buffer.concat([Buffer.from('tls-server-end-point:'), parsed.hash]);
    return () => bindings;
  }
  if (path !== undefined) {
    const bindings = fromFile(path, (message) => fault('bindings.cert.path', message));
    return () => bindings;
  }
  if (provider.getProperty('bindings.policy') === undefined) return () => undefined;
  return (socket) => {
    const certificate = socket.getX509Certificate?.();
    return certificate && tlsServerEndPoint(certificate.raw);
  };
}

function fromFile(path: string, fault: (message: string) => Error): Uint8Array {
  let certificate: X509Certificate | undefined;
  try {
    certificate = serverCertificate(readCertificates(path));
  } catch (error) {
    throw error instanceof ConfigurationError ? fault(error.message) : error;
  }
  const bindings = certificate && tlsServerEndPoint(certificate.raw);
  if (bindings) return bindings;
  throw fault(
    `must be signed with RSA or ECDSA: the certificate in ${path} has no hash for clients to bind to`,
  );
}

/** The end of a chain that is in any order. A self-signed server's certificate often calls itself a CA. */
function serverCertificate(all: readonly X509Certificate[]): X509Certificate | undefined {
  const issuers = new Set(all.flatMap(({ issuer, subject }) => (issuer === subject ? [] : issuer)));
  const ends = all.filter(({ subject }) => !issuers.has(subject));
  return ends.find(({ ca }) => !ca) ?? ends[0] ?? all[0];
}

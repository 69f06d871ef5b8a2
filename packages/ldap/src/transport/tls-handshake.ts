import { once } from 'node:events';
import { isIP } from 'node:net';
import { checkServerIdentity, connect, type TLSSocket } from 'node:tls';
import { SecurityProviderError } from '@secprov/core';
import { ExtendedRequest } from 'ldapts';
import { Status } from '../codec/results.js';
import type { Trust } from '../tls-context.js';
import { checkAnchor } from './certificate-anchor.js';
import { type Connection, ConnectionLost, START_TLS, WHO_AM_I } from './connection.js';

const TRUST_ITS_CA =
  'put the CA that issued it in ldap.tls.ca.path; the root alone will do only if the server sends its chain';
const REMEDIES: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: "it or its CA's has expired, so renew that",
  CERT_NOT_YET_VALID: "it is not valid yet, so check this machine's clock",
  ERR_TLS_CERT_ALTNAME_INVALID: 'put a name that it has in bindstr',
};
/** RFC 8446 6.2: the alerts by which a server refuses the client's certificate, or the lack of one. */
const CERTIFICATE_ALERT = /^ERR_SSL_.*ALERT_(?:.*CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED)/;
const CLIENT_REMEDY = 'set ldap.tls.cert.path and ldap.tls.key.path to one that it trusts';

export async function askForTls(connection: Connection): Promise<void> {
  const { status } = await connection.send(new ExtendedRequest({ messageId: 0, oid: START_TLS }));
  if (status === Status.success) return;
  const remedy =
    status === Status.unavailable
      ? 'it has no certificate. Give it one or, for Active Directory, leave out ldap.tls.ca.path to seal with NTLM'
      : 'give it a certificate, or use ldaps:// in bindstr';
  throw new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `${connection.server} refuses StartTLS (LDAP result ${status}): ${remedy}`,
    { authorityStatus: status, reasonCode: 'SERVER_CERTIFICATE' },
  );
}

/** Puts TLS round a connection, and resolves once each side has accepted the other. */
export async function secure(connection: Connection, { context, onlyUnder }: Trust): Promise<void> {
  const { host } = connection;
  let secured: TLSSocket | undefined;
  let wasAsked = false;
  let hungUp = false;
  try {
    await connection.upgrade(async (socket) => {
      secured = connect({
        socket,
        secureContext: context,
        servername: isIP(host) ? undefined : host,
        // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED cannot turn it off.
        rejectUnauthorized: true,
        checkServerIdentity: (_name, certificate) =>
          (onlyUnder && checkAnchor(certificate, onlyUnder)) ?? checkServerIdentity(host, certificate),
      });
      await once(secured, 'secureConnect');
      // A client learns the server's signature algorithms only from a request for its certificate.
      // Deno does not tell, which costs only the better message for a refused client certificate.
      wasAsked = (secured.getSharedSigalgs?.().length ?? 0) > 0;
      for (const event of ['end', 'error']) {
        secured.once(event, () => {
          hungUp = true;
        });
      }
      return secured;
    });
    // RFC 8446 4.4.2.4: the server judges the client's certificate after the client's handshake has ended.
    if (wasAsked) await connection.send(new ExtendedRequest({ messageId: 0, oid: WHO_AM_I }));
  } catch (error) {
    throw explain(connection.server, error, secured?.authorizationError, wasAsked && hungUp);
  }
}

function explain(server: string, cause: unknown, distrust: unknown, hungUpAfterAsking: boolean): unknown {
  if (distrust) {
    return new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      `The certificate of ${server} is not trusted (${distrust}): ${REMEDIES[String(distrust)] ?? TRUST_ITS_CA}`,
      { cause, reasonCode: 'SERVER_CERTIFICATE' },
    );
  }
  const failure = cause instanceof ConnectionLost ? cause.cause : cause;
  const code = (failure as NodeJS.ErrnoException | undefined)?.code ?? '';
  if (CERTIFICATE_ALERT.test(code)) {
    return new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      `${server} demands a client certificate (${code}): ${CLIENT_REMEDY}`,
      { cause, reasonCode: 'CLIENT_CERTIFICATE' },
    );
  }
  // OpenLDAP sends no alert. A server that is going down looks the same, so this stays an outage.
  if (hungUpAfterAsking) {
    return new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `${server} asked for a client certificate and then hung up: ${CLIENT_REMEDY}`,
      { cause, reasonCode: 'CLIENT_CERTIFICATE' },
    );
  }
  if (code !== 'ECONNRESET') return cause;
  const reason = 'it hung up in the TLS handshake (ECONNRESET), as a server without a certificate does';
  return new ConnectionLost(server, reason, cause);
}

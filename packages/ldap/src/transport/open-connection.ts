import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { checkServerIdentity, connect as connectTls, type SecureContext } from 'node:tls';
import { SecurityProviderError, withDeadline } from '@secprov/core';
import { ExtendedRequest } from 'ldapts';
import { Status } from '../codec/results.js';
import { Connection, ConnectionLost } from './connection.js';

export interface Endpoint {
  /** The name that the certificate must have. */
  readonly host: string;
  readonly address: string;
  readonly port: number;
  /** With `none`, a bind may still seal the connection. */
  readonly security: 'ldaps' | 'startTls' | 'none';
}

export interface Closable {
  close(): void;
}

const START_TLS = '1.3.6.1.4.1.1466.20037';

export function endpointName({ host, address, port }: Endpoint): string {
  return host === address ? `${host}:${port}` : `${host}:${port} (${address})`;
}

/** The one place where sockets are made. The connection is as secure as `endpoint` asks, and not yet bound. */
export async function openConnection(
  endpoint: Endpoint,
  trust: SecureContext,
  timeout: number,
  /** Holds a way to give up for as long as the connection is being made. */
  opening = new Set<Closable>(),
): Promise<Connection> {
  const name = endpointName(endpoint);
  const socket = connect({ host: endpoint.address, port: endpoint.port, noDelay: true });
  const secure = (plain: Socket) => handshake(plain, endpoint, trust);
  const open = async () => {
    await once(socket, 'connect');
    const connection = new Connection(name, endpoint.host, socket, timeout);
    if (endpoint.security === 'startTls') await askForTls(connection);
    if (endpoint.security !== 'none') await connection.upgrade(secure);
    return connection;
  };
  const handle = { close: () => {} };
  const closed = new Promise<never>((_, reject) => {
    handle.close = () => reject(new Error('Closed'));
  });
  opening.add(handle);
  try {
    return await withDeadline(Promise.race([open(), closed]), timeout, name);
  } catch (error) {
    socket.destroy();
    if (error instanceof SecurityProviderError) throw error;
    throw new ConnectionLost(name, (error as NodeJS.ErrnoException).code ?? 'cannot connect', error);
  } finally {
    opening.delete(handle);
  }
}

async function askForTls(connection: Connection): Promise<void> {
  const { status } = await connection.send(new ExtendedRequest({ messageId: 0, oid: START_TLS }));
  if (status === Status.success) return;
  throw new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `${connection.server} refuses StartTLS (LDAP result ${status}): give it a certificate, or use ldaps:// in bindstr`,
    { authorityStatus: status, reasonCode: 'SERVER_CERTIFICATE' },
  );
}

async function handshake(socket: Socket, endpoint: Endpoint, secureContext: SecureContext): Promise<Socket> {
  const { host } = endpoint;
  const secured = connectTls({
    socket,
    secureContext,
    servername: isIP(host) ? undefined : host,
    // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED cannot turn it off.
    rejectUnauthorized: true,
    checkServerIdentity: (_name, certificate) => checkServerIdentity(host, certificate),
  });
  try {
    await once(secured, 'secureConnect');
    return secured;
  } catch (cause) {
    if (!secured.authorizationError) throw cause;
    throw new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      `The certificate of ${endpointName(endpoint)} is not trusted (${secured.authorizationError}): ` +
        'put its CA in ldap.tls.ca.path, and a name that it has in bindstr',
      { cause, reasonCode: 'SERVER_CERTIFICATE' },
    );
  }
}

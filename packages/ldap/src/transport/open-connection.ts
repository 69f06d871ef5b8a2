import { once } from 'node:events';
import { connect } from 'node:net';
import { SecurityProviderError, withDeadline } from '@secprov/core';
import type { Trust } from '../tls-context.js';
import { Connection, ConnectionLost } from './connection.js';
import { askForTls, secure } from './tls-handshake.js';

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

export function endpointName({ host, address, port }: Endpoint): string {
  return host === address ? `${host}:${port}` : `${host}:${port} (${address})`;
}

/** The one place where sockets are made. The connection is as secure as `endpoint` asks, and not yet bound. */
export async function openConnection(
  endpoint: Endpoint,
  trust: Trust,
  timeout: number,
  /** Holds a way to give up for as long as the connection is being made. */
  opening = new Set<Closable>(),
): Promise<Connection> {
  const name = endpointName(endpoint);
  const socket = connect({ host: endpoint.address, port: endpoint.port, noDelay: true });
  const open = async () => {
    await once(socket, 'connect');
    const connection = new Connection(name, endpoint.host, socket, timeout);
    if (endpoint.security === 'startTls') await askForTls(connection);
    if (endpoint.security !== 'none') await secure(connection, trust);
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

import { once } from 'node:events';
import { connect } from 'node:net';
import { Log, locationSchema, type PropertySet, withDeadline } from '@secprov/core';
import { parseBindString, TargetLocator } from '@secprov/ldap';

export interface Server {
  readonly host: string;
  readonly address: string;
  /** Its LDAP port. */
  readonly port: number;
  readonly ldaps: boolean;
  /** What a controller calls itself, which NETLOGON must send in place of an alias. */
  readonly ownName?: string | undefined;
}

export function serverName({ host, address }: Server): string {
  return host === address ? host : `${host} (${address})`;
}

/** The LDAP servers of `bindstr`, best first, and the errors of those of its names that have none. */
export async function locateServers(
  bindstr: string,
  properties: PropertySet,
): Promise<{ servers: Server[]; errors: unknown[] }> {
  const locator = new TargetLocator(locationSchema.read(properties), { log: new Log(0) });
  const results = await Promise.allSettled(
    parseBindString(bindstr).targets.map((target) => locator.locate(target, 'ldap')),
  );
  locator.close();
  return {
    servers: results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])),
    errors: results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : [])),
  };
}

/** Why a TCP port takes no connection, if it takes none. */
export async function probePort(address: string, port: number, timeout: number): Promise<string | undefined> {
  const socket = connect(port, address);
  try {
    await withDeadline(once(socket, 'connect'), timeout, 'The port');
    return undefined;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'ECONNREFUSED') return 'is closed (connection refused)';
    return syscall ? `is unreachable (${code})` : `gave no answer in ${timeout} ms`;
  } finally {
    socket.destroy();
  }
}

import { foldName, Log, parseName, SecurityProviderError } from '@secprov/core';
import { NetlogonClient } from '@secprov/msrpc';
import { ntHash } from '@secprov/ntlm';
import type { Access } from './directory.js';
import type { Server } from './servers.js';

/** [MS-ERREF] 2.3.1: STATUS_ACCESS_DENIED and STATUS_NO_TRUST_SAM_ACCOUNT. */
const REFUSALS: ReadonlyMap<number | undefined, 'password' | 'account'> = new Map([
  [0xc0000022, 'password'],
  [0xc000018b, 'account'],
]);

/**
 * Opens the secure channel of a computer account, and says what the controller refused, if anything.
 * An LDAP bind would not do: it counts towards a lockout, and takes the last password for an hour.
 */
export async function tryChannel(
  server: Server,
  { name, password, timeout = 5000, netlogonPort }: Access,
): Promise<'open' | 'password' | 'account'> {
  const account = parseName(name);
  const client = new NetlogonClient({
    locate: async () => [server],
    computerName: foldName(account.name.slice(0, -1)),
    domainName: account.domain ?? server.host,
    passwordHash: ntHash(password),
    timeout,
    port: netlogonPort,
    log: new Log(0),
  });
  try {
    await client.getDomains();
    return 'open';
  } catch (error) {
    const isSetting = error instanceof SecurityProviderError && error.code === 'STATUS_INVALID_CONFIGURATION';
    const refused = isSetting ? REFUSALS.get(error.authorityStatus) : undefined;
    if (refused) return refused;
    throw error;
  } finally {
    await client.close();
  }
}

/** `name`, in `domain` unless it names one. */
export function qualified(name: string, domain: string): string {
  return parseName(name).form === 'bare' && !name.includes('=') ? `${name}@${domain}` : name;
}

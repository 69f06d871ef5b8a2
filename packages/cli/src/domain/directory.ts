import { isIPv6 } from 'node:net';
import { type AttributeValue, type PropertySource, SecurityProviderError } from '@secprov/core';
import { type LdapEntry, type LdapSearchOptions, LdapSecurityProvider, ldapFilter } from '@secprov/ldap';
import { Exit, Failure, messageOf } from '../command.js';
import { SILENT } from '../files/configuration.js';
import type { Server } from './servers.js';

/** [MS-ADTS] 2.2.16. */
export const AccountControl = { disabled: 0x2, workstation: 0x1000, partialSecrets: 0x4000000 } as const;
/** [MS-KILE] 2.2.7: AES128 and AES256. */
export const AES = 0x18;
export const ENCRYPTION_TYPES = 'msDS-SupportedEncryptionTypes';

export interface Access {
  readonly name: string;
  readonly password: string;
  readonly timeout?: number | undefined;
  /** With it the connection has TLS; without it, NTLM's sealing. */
  readonly ca?: string | undefined;
}

/** An LDAP provider that knows one server only, so that a read sees the write before it. */
export function pinnedDirectory({ address }: Server, properties: PropertySource): LdapSecurityProvider {
  const dns = { resolveSrv: async () => [], resolveAddresses: async () => [address] };
  return new LdapSecurityProvider(properties, { dns, logger: SILENT });
}

export function urlOf({ host, port, ldaps }: Server): string {
  return `${ldaps ? 'ldaps' : 'ldap'}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Binds to the first controller that answers. A refusal ends it: the next would count the password again. */
export async function bindDirectory(
  servers: readonly Server[],
  { name, password, timeout, ca }: Access,
): Promise<LdapSecurityProvider> {
  const reasons: string[] = [];
  for (const server of servers) {
    const directory = pinnedDirectory(server, {
      bindstr: urlOf(server),
      'service.acctname': name,
      'service.password': password,
      'authority.timeout': timeout,
      'ldap.tls.ca.path': ca,
    });
    try {
      await directory.getDomain();
      return directory;
    } catch (error) {
      await directory.close();
      if (!(error instanceof SecurityProviderError)) throw error;
      if (isRefusedBind(error)) {
        const reason = messageOf(error.cause ?? error);
        throw new Failure(
          `${server.host} refused the logon of ${name}. ${reason}`,
          'Check the name and the password.',
        );
      }
      if (error.code !== 'STATUS_AUTHORITY_UNAVAILABLE') throw error;
      reasons.push(messageOf(error));
    }
  }
  throw new Failure(reasons.join('; '), "Open the controllers' LDAP port to this host.", Exit.unavailable);
}

/** RFC 4511 4.1.9: invalidCredentials. */
export function isRefusedBind(error: unknown): boolean {
  return error instanceof SecurityProviderError && error.authorityStatus === 49;
}

/** The directory answered a write with a refusal, so it changed nothing. After other errors nobody knows. */
export function isRefusedWrite(error: unknown): boolean {
  if (!(error instanceof SecurityProviderError)) return false;
  return error.authorityStatus !== undefined && error.code !== 'STATUS_AUTHORITY_UNAVAILABLE';
}

export async function findEntries(
  directory: LdapSecurityProvider,
  options: LdapSearchOptions,
): Promise<LdapEntry[]> {
  const entries: LdapEntry[] = [];
  for await (const entry of directory.search(options)) entries.push(entry);
  return entries;
}

export async function findAccount(directory: LdapSecurityProvider, name: string) {
  const attributes = ['userAccountControl', 'servicePrincipalName', ENCRYPTION_TYPES];
  const [entry] = await findEntries(directory, { filter: ldapFilter`(sAMAccountName=${name})`, attributes });
  return (
    entry && {
      dn: entry.dn,
      control: Number(entry.attributes.userAccountControl ?? 0),
      spns: textsOf(entry.attributes.servicePrincipalName),
      encryptionTypes: Number(entry.attributes[ENCRYPTION_TYPES] ?? 0),
    }
  );
}

/** A sentence for each of `spns` that an entry other than `dn` has. */
export async function findSpnClashes(
  directory: LdapSecurityProvider,
  spns: readonly string[],
  dn: string | undefined,
): Promise<string[]> {
  const clashes: string[] = [];
  for (const spn of spns) {
    const filter = ldapFilter`(servicePrincipalName=${spn})`;
    const owners = await findEntries(directory, { filter, attributes: ['sAMAccountName'] });
    clashes.push(...owners.filter((owner) => owner.dn !== dn).map((owner) => `${spn} is on ${owner.dn}`));
  }
  return clashes;
}

export function textsOf(value: AttributeValue | undefined): string[] {
  return [value ?? []].flat().map(String);
}

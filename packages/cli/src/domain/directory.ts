import { isIPv6 } from 'node:net';
import {
  type AttributeValue,
  type ErrorCode,
  type Logger,
  type PropertySource,
  type ReasonCode,
  SecurityProviderError,
} from '@secprov/core';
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
  /** With it the connection has TLS; without it, sealing by NTLM or Kerberos. */
  readonly ca?: string | undefined;
  /** `netlogon.port`, for the secure channel. */
  readonly netlogonPort?: number | undefined;
}

/** An LDAP provider that knows one server only, so that a read sees the write before it. */
export function pinnedDirectory(
  { address }: Server,
  properties: PropertySource,
  logger = SILENT,
): LdapSecurityProvider {
  const dns = { resolveSrv: async () => [], resolveAddresses: async () => [address] };
  return new LdapSecurityProvider(properties, { dns, logger });
}

export function urlOf({ host, port, ldaps }: Server): string {
  return `${ldaps ? 'ldaps' : 'ldap'}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** A controller has refused a logon. `reasonCode` is set if that was not for the name or the password. */
export class RefusedLogon extends Failure {
  readonly reasonCode: ReasonCode | undefined;
  /** Set if the account's state is the cause. */
  readonly stateRemedy: string | undefined;

  constructor(host: string, name: string, error: SecurityProviderError) {
    const { reasonCode, cause } = error;
    const stateRemedy = cause instanceof SecurityProviderError ? STATES[cause.code] : undefined;
    const reason = messageOf(isRefusedBind(error) ? (cause ?? error) : error);
    const remedy = (reasonCode && REFUSALS[reasonCode]) ?? stateRemedy ?? 'Check the name and the password.';
    super(`${host} refused the logon of ${name}. ${reason}`, remedy);
    this.reasonCode = reasonCode;
    this.stateRemedy = stateRemedy;
  }
}

const STATES: Partial<Record<ErrorCode, string>> = {
  STATUS_ACCOUNT_DISABLED: 'Enable the account, or use another.',
  STATUS_ACCOUNT_LOCKED: 'Unlock the account, or use another.',
  STATUS_ACCOUNT_EXPIRED: "Extend the account's life, or use another.",
  STATUS_ACCOUNT_RESTRICTED: "Look at the account's logon hours and workstations, or use another account.",
  STATUS_PASSWORD_EXPIRED: "Change the account's password first.",
};
const OPEN_KDC = "Open the controller's Kerberos port, TCP 88, to this host";
const REFUSALS: Partial<Record<ReasonCode, string>> = {
  NTLM_BLOCKED: `${OPEN_KDC}. Or add --ca FILE, with the CA of the controller's certificate, to log on over TLS.`,
  PROTECTED_USER: `${OPEN_KDC}, and leave out --ca. Or use an account outside Protected Users: as --admin, it needs only the right to manage this computer account.`,
};

/**
 * Binds to the first controller that answers. A refusal ends it: the next would count the password again.
 * `onNtlmBlocked` is called if a controller says so, whether or not Kerberos then works.
 */
export async function bindDirectory(
  servers: readonly Server[],
  { name, password, timeout, ca }: Access,
  onNtlmBlocked?: () => void,
): Promise<LdapSecurityProvider> {
  const reasons: string[] = [];
  const logger: Logger = {
    ...SILENT,
    info(fields) {
      if ('reasonCode' in fields && fields.reasonCode === 'NTLM_BLOCKED') onNtlmBlocked?.();
    },
  };
  for (const server of servers) {
    const directory = pinnedDirectory(
      server,
      {
        bindstr: urlOf(server),
        'service.acctname': name,
        'service.password': password,
        'authority.timeout': timeout,
        'ldap.tls.ca.path': ca,
        'log.level': 2,
      },
      logger,
    );
    try {
      await directory.getDomain();
      return directory;
    } catch (error) {
      await directory.close();
      if (!(error instanceof SecurityProviderError)) throw error;
      if (isRefusedBind(error) || (error.reasonCode && REFUSALS[error.reasonCode])) {
        throw new RefusedLogon(server.host, name, error);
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

/** RFC 4511 4.1.9. */
export const Result = { referral: 10, constraintViolation: 19, insufficientAccessRights: 50 } as const;

export function resultOf(error: unknown): number | undefined {
  return error instanceof SecurityProviderError ? error.authorityStatus : undefined;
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

export type AccountEntry = NonNullable<Awaited<ReturnType<typeof findAccount>>>;

export async function findAccount(directory: LdapSecurityProvider, name: string) {
  const attributes = [
    'userAccountControl',
    'servicePrincipalName',
    ENCRYPTION_TYPES,
    'objectClass',
    'operatingSystem',
  ];
  const [entry] = await findEntries(directory, { filter: ldapFilter`(sAMAccountName=${name})`, attributes });
  return (
    entry && {
      dn: entry.dn,
      control: Number(entry.attributes.userAccountControl ?? 0),
      classes: textsOf(entry.attributes.objectClass),
      system: textsOf(entry.attributes.operatingSystem)[0],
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

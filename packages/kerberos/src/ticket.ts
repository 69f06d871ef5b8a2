import { SecurityProviderError } from '@secprov/core';
import type { Accepted, KerberosSession } from './types.js';

/** What is kept of an accepted ticket. Exported as it stands, so these names are part of the state format. */
export type Ticket = {
  /** Dropped once the account has been made of it. */
  readonly user: ReturnType<typeof userOf> | undefined;
  readonly expires: number;
  readonly integrity: boolean;
  readonly confidentiality: boolean;
  readonly session: KerberosSession | undefined;
};

export interface TicketPolicy {
  readonly realm: string;
  readonly requirePac: boolean;
  readonly integrity: boolean;
  readonly confidentiality: boolean;
}

/** The protection is what both sides want. */
export function keepTicket(accepted: Accepted, policy: TicketPolicy): Ticket {
  const { flags, expires, session, logon } = accepted;
  if (!logon && policy.requirePac) {
    throw new SecurityProviderError(
      'STATUS_INVALID_CREDENTIALS',
      "The ticket has no PAC, so the user's SID and groups are unknown: see kerberos.requirePac",
    );
  }
  return {
    user: userOf(accepted, policy.realm),
    expires,
    integrity: policy.integrity && (flags.integrity || flags.confidentiality),
    confidentiality: policy.confidentiality && flags.confidentiality,
    session,
  };
}

function userOf({ client, logon }: Accepted, serviceRealm: string) {
  return {
    name: logon?.name ?? client.name,
    realm: client.realm,
    serviceRealm,
    domain: logon?.domain,
    sid: logon?.sid.toString(),
    groups: logon?.groups.map(String),
    displayName: logon?.fullName,
    userPrincipalName: logon?.upn,
  };
}

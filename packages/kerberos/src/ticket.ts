import { type ForkOptions, sameName } from '@secprov/core';
import { UnusableTicketError } from './refusal.js';
import type { Accepted, KerberosSession } from './types.js';

/** What is kept of an accepted ticket. Exported as it stands, so these names are part of the state format. */
export type Ticket = {
  /** Dropped once the account has been made of it. */
  readonly user: ReturnType<typeof vouchedUser> | undefined;
  readonly expires: number;
  readonly integrity: boolean;
  readonly confidentiality: boolean;
  readonly session: KerberosSession | undefined;
  /** SASL's GSSAPI, until a layer is agreed. `offered` is zero before our offer. */
  readonly sasl?:
    | { readonly least: NonNullable<ForkOptions['gssapiQop']>; readonly offered: number }
    | undefined;
  /** SASL's GSSAPI: the largest wrapped message that the client takes. */
  readonly maxBytes?: number | undefined;
};

export interface TicketPolicy {
  readonly realm: string;
  readonly requirePac: boolean;
  /** Realms whose users the domain maps to accounts of its own. */
  readonly mappedRealms?: readonly string[] | undefined;
  readonly integrity: boolean;
  readonly confidentiality: boolean;
}

/** The protection is what both sides want. */
export function keepTicket(accepted: Accepted, policy: TicketPolicy): Ticket {
  const { flags, expires, session } = accepted;
  return {
    user: vouchedUser(accepted, policy),
    expires,
    integrity: policy.integrity && (flags.integrity || flags.confidentiality),
    confidentiality: policy.confidentiality && flags.confidentiality,
    session,
  };
}

export function vouchedUser(
  { client, logon }: Pick<Accepted, 'client' | 'logon'>,
  { realm: serviceRealm, mappedRealms, requirePac }: Omit<TicketPolicy, 'integrity' | 'confidentiality'>,
) {
  if (!logon && requirePac) {
    throw new UnusableTicketError(
      'STATUS_INVALID_CREDENTIALS',
      "The ticket has no PAC, so the user's SID and groups are unknown: see kerberos.requirePac",
    );
  }
  // The ticket keeps the foreign principal, and our KDC adds the PAC of the account that it is mapped to.
  const mapped = logon && mappedRealms?.some((realm) => sameName(realm, client.realm));
  return {
    name: logon?.name ?? client.name,
    realm: mapped ? (logon.dnsDomain ?? serviceRealm) : client.realm,
    serviceRealm,
    domain: logon?.domain,
    sid: logon?.sid.toString(),
    groups: logon?.groups.map(String),
    displayName: logon?.fullName,
    userPrincipalName: logon?.upn,
  };
}

// RFC 4120 10: that a KDC's reply opens with a password proves nothing, since anybody can pose as a KDC.
import { constantTimeEqual, SecurityProviderError } from '@secprov/core';
import type { ServiceTicket } from './client/service-ticket.js';
import { Key } from './crypto/key.js';
import { Usage } from './crypto/key-derivation.js';
import { decodeTicket } from './kdc/replies.js';
import type { KerberosService } from './kerberos-mechanism.js';
import { verifyPac } from './pac/verify-pac.js';
import { refused } from './refusal.js';
import { decodeEncTicketPart, formatName } from './structures.js';
import { type TicketPolicy, vouchedUser } from './ticket.js';
import { checkTicket, findPac } from './ticket-checks.js';

export interface PasswordTicketPolicy
  extends KerberosService,
    Pick<TicketPolicy, 'requirePac' | 'mappedRealms'> {
  /** What the ticket was asked for. The name on the ticket itself is unprotected. */
  readonly serviceName: string;
  readonly now: number;
  readonly skew: number;
}

/** The user of a ticket to our own service, which a KDC gave in exchange for a password. */
export async function verifyPasswordTicket(
  given: Pick<ServiceTicket, 'ticket' | 'key'>,
  policy: PasswordTicketPolicy,
) {
  return vouchedUser(await openOwnTicket(given, policy, 'a password'), policy);
}

/** Verifies a ticket to our own service that we asked a KDC for. `subject` is what it is to vouch for. */
export async function openOwnTicket(
  given: Pick<ServiceTicket, 'ticket' | 'key'>,
  policy: Omit<PasswordTicketPolicy, 'requirePac' | 'mappedRealms'>,
  subject: string,
) {
  const { realm, serviceName, keys } = policy;
  const { encPart } = decodeTicket(given.ticket);
  const { key, plain } = await keys
    .open({ realm, serviceName, encPart }, [serviceName])
    .catch((cause: Error) => {
      // This says nothing against the password.
      const message = `The KDC's word on ${subject} cannot be verified. ${cause.message}`;
      throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message, { cause });
    });
  try {
    const ticket = decodeEncTicketPart(plain);
    // A true ticket can be copied from the network, but its session key cannot.
    if (ticket.key.type !== given.key.type.etype || !isSameKey(given.key, ticket.key.bytes)) {
      throw refused("The KDC's reply holds a ticket that was issued to somebody else");
    }
    checkTicket(ticket, policy.now, policy.skew);
    const pac = findPac(ticket);
    const client = { name: formatName(ticket.cname), realm: ticket.crealm };
    return { client, logon: pac && verifyPac(pac, key, ticket) };
  } finally {
    plain.fill(0);
  }
}

/** A `Key` does not show its bytes. */
function isSameKey(key: Key, bytes: Uint8Array): boolean {
  const print = (each: Key) => each.checksum(Usage.PAC, Buffer.of(0));
  return constantTimeEqual(print(key), print(new Key(key.type, bytes)));
}

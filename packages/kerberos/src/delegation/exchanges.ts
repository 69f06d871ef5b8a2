// S4U2self and S4U2proxy: [MS-SFU] 3.1.5.
import { sameName } from '@secprov/core';
import type { KerberosClient } from '../client/kerberos-client.js';
import { endlessReferrals, MAX_REFERRALS } from '../client/referrals.js';
import { referredRealm, type ServiceTicket } from '../client/service-ticket.js';
import { anotherRequest } from '../kdc/issued-ticket.js';
import { KdcOption } from '../kdc/requests.js';
import { requestTicket } from '../kdc/tgs-exchange.js';
import { formatName } from '../structures.js';
import type { Principal } from '../types.js';
import { forUser, resourceBased, x509User } from './padata.js';

/** The service, with its own ticket-granting ticket. */
export interface Requester {
  readonly client: Pick<KerberosClient, 'router' | 'ticketFor'>;
  readonly granting: ServiceTicket;
}

/** 3.1.5.1.1.2: a ticket from `user` to our own `serviceName`. It starts in the user's realm, and is referred home. */
export async function requestForSelf(
  requester: Requester,
  user: { readonly name: string; readonly realm: string },
  serviceName: string,
): Promise<ServiceTicket> {
  const home = requester.granting.client.realm;
  let granting = await grantingIn(requester, user.realm);
  for (let hops = 0; hops <= MAX_REFERRALS; hops++) {
    const { key } = granting;
    const isHome = sameName(referredRealm(granting), home);
    // RFC 6806 5: another realm finds the way to us by an enterprise name.
    const name = isHome ? serviceName : `${serviceName.replaceAll('/', '\\/')}@${home}`;
    const ticket = await requestTicket(requester.client.router, granting, name, {
      padata: (nonce) => [x509User(user, key, nonce), forUser(user, key), resourceBased()],
      options: KdcOption.FORWARDABLE,
      client: 'any',
    });
    if (isHome) return expectTicket(ticket, { name: formatName([user.name]), realm: user.realm }, name);
    granting = ticket;
  }
  throw endlessReferrals(serviceName);
}

/** 3.1.5.2: trades the user's ticket to us for one to `serviceName`. */
export async function requestForProxy(
  requester: Requester,
  evidence: ServiceTicket,
  serviceName: string,
): Promise<ServiceTicket> {
  let { granting } = requester;
  for (let shown = evidence, hops = 0; hops <= MAX_REFERRALS; hops++) {
    shown = await requestTicket(requester.client.router, granting, serviceName, {
      padata: [resourceBased()],
      options: KdcOption.CNAME_IN_ADDL_TKT | KdcOption.FORWARDABLE,
      additionalTickets: [shown.ticket],
      client: 'any',
    });
    const next = referredRealm(shown);
    if (next === undefined) return expectTicket(shown, evidence.client, serviceName);
    // 3.1.5.2.2: the user's referral is shown to the next realm, beside a granting ticket of our own.
    granting = await grantingIn(requester, next);
  }
  throw endlessReferrals(serviceName);
}

async function grantingIn({ client, granting }: Requester, realm: string): Promise<ServiceTicket> {
  const home = granting.client.realm;
  return sameName(realm, home) ? granting : client.ticketFor(`krbtgt/${realm.toUpperCase()}@${home}`);
}

/** 3.1.5.1.2 and 3.1.5.2.4: a KDC that knows nothing of all this answers with a ticket in our own name. */
function expectTicket(ticket: ServiceTicket, user: Principal, serviceName: string): ServiceTicket {
  const { client, service } = ticket;
  const isUsers = sameName(client.name, user.name) && sameName(client.realm, user.realm);
  if (!isUsers || !sameName(service.name, serviceName)) throw anotherRequest();
  return ticket;
}

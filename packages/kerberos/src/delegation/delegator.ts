import { foldName, SecurityProviderError, sameName } from '@secprov/core';
import type { KerberosClient } from '../client/kerberos-client.js';
import { parseSpn } from '../client/referrals.js';
import {
  referredRealm,
  type ServiceTicket,
  TicketFlag,
  type TicketSource,
} from '../client/service-ticket.js';
import { TicketCache } from '../client/ticket-cache.js';
import { isKdcError, KdcCode, KdcError } from '../kdc/kdc-error.js';
import type { KerberosService } from '../kerberos-mechanism.js';
import { openOwnTicket } from '../password-ticket.js';
import { quoted } from '../refusal.js';
import { type Requester, requestForProxy, requestForSelf } from './exchanges.js';
import { checkUser, explainOwnFailure, explainProxyFailure, explainSelfFailure } from './refusals.js';

const MAX_TICKETS = 2048;
/** How long the domain's word on a user is relied on. */
const KEEP_MS = 900_000;

/** Somebody who has logged on. */
export interface DelegatedUser {
  /** The `sAMAccountName`. */
  readonly name: string;
  readonly realm: string;
  readonly sid: string;
}

export interface DelegatorOptions extends KerberosService {
  /** The names under which a KDC may know this service, the likeliest first. */
  readonly serviceNames: readonly string[];
  readonly skew: number;
}

/** Gets and keeps tickets in the name of a service's users, by constrained delegation ([MS-SFU]). */
export class Delegator {
  readonly #client: KerberosClient;
  readonly #options: DelegatorOptions;
  /** It holds copies that end early. */
  readonly #cache: TicketCache;
  readonly #originals = new WeakMap<ServiceTicket, ServiceTicket>();
  #closed = false;

  /** `client` has the service's own credential. Whoever made it closes it. */
  constructor(client: KerberosClient, options: DelegatorOptions) {
    this.#client = client;
    this.#options = options;
    this.#cache = new TicketCache(client.router.now, MAX_TICKETS);
  }

  /** Rejects if the user cannot be delegated at all. The source never gives a ticket of anybody else. */
  async ticketsOf(user: DelegatedUser): Promise<TicketSource> {
    await this.#evidence(user);
    return {
      ticketFor: async (spn) => {
        const kept = await this.#kept(keyOf(user, spn), () => this.#fetchProxy(user, spn));
        return this.#originals.get(kept) ?? kept;
      },
      forget: (spn) => this.#cache.delete(keyOf(user, spn)),
    };
  }

  /** Drops the tickets. Later calls fail. */
  close(): void {
    this.#closed = true;
    this.#cache.clear();
  }

  async #kept(key: string, load: () => Promise<ServiceTicket>): Promise<ServiceTicket> {
    if (this.#closed) throw new SecurityProviderError('STATUS_INVALID_STATE', 'The provider is closed');
    return this.#cache.get(key, load);
  }

  /** The user's ticket to this service, once its PAC has shown whose it is. */
  #evidence(user: DelegatedUser): Promise<ServiceTicket> {
    return this.#kept(keyOf(user), async () => {
      const { ticket, serviceName } = await this.#fetchSelf(user);
      const now = this.#client.router.now();
      const policy = { ...this.#options, serviceName, now: now + ticket.clockOffset };
      checkUser(user, (await openOwnTicket(ticket, policy, 'a user')).logon);
      return { ...ticket, expires: Math.min(ticket.expires, now + KEEP_MS) };
    });
  }

  async #fetchSelf(user: DelegatedUser) {
    let unknown: unknown;
    for (const serviceName of this.#options.serviceNames) {
      try {
        return { serviceName, ticket: await this.#ask((self) => requestForSelf(self, user, serviceName)) };
      } catch (error) {
        if (!isKdcError(error, KdcCode.S_PRINCIPAL_UNKNOWN, KdcCode.MUST_USE_USER2USER)) {
          throw explainSelfFailure(error, `${user.name}@${user.realm}`);
        }
        unknown ??= error;
      }
    }
    throw unknown;
  }

  async #fetchProxy(user: DelegatedUser, spn: string): Promise<ServiceTicket> {
    const { name, realm } = parseSpn(spn);
    if (referredRealm({ service: { name, realm: '' } }) !== undefined) {
      throw new SecurityProviderError('STATUS_ACCESS_DENIED', 'Delegation gives no ticket-granting ticket');
    }
    const evidence = await this.#evidence(user);
    const ticket = await this.#ask((self) =>
      requestForProxy(self, evidence, name).catch((error: unknown) => {
        // It may date from before the account was allowed to delegate, or from before its key changed.
        if (error instanceof KdcError) this.#cache.delete(keyOf(user), evidence);
        const forwardable = (evidence.flags & TicketFlag.FORWARDABLE) !== 0;
        throw explainProxyFailure(error, self.granting.client.name, name, forwardable);
      }),
    );
    if (realm !== undefined && !sameName(realm, ticket.service.realm)) {
      const message = `The domain has ${quoted(name)} in the realm ${quoted(ticket.service.realm)}, not in ${quoted(realm)}`;
      throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
    }
    this.#client.router.log.debug(
      { user: `${user.name}@${user.realm}`, service: spn },
      'Got a delegated ticket',
    );
    const copy = { ...ticket, expires: Math.min(ticket.expires, evidence.expires) };
    this.#originals.set(copy, ticket);
    return copy;
  }

  async #ask(request: (self: Requester) => Promise<ServiceTicket>): Promise<ServiceTicket> {
    const client = this.#client;
    await client.grantingTicket().catch((error: unknown) => Promise.reject(explainOwnFailure(error)));
    return client.withGrantingTicket((granting) => request({ client, granting }));
  }
}

/** It has the SID, so that two accounts which have had one name share nothing. */
function keyOf({ sid, name, realm }: DelegatedUser, spn?: string): string {
  return JSON.stringify([sid, foldName(name), foldName(realm), spn]);
}

import { CacheCredential, KeytabCredential, PasswordCredential, SecurityProviderError } from '@secprov/core';
import { isKdcError, KdcCode } from '../kdc/kdc-error.js';
import { KdcRouter, type KdcRouterOptions } from '../kdc/kdc-router.js';
import { refusesGrantingTicket } from '../kdc/tgs-exchange.js';
import { cacheIdentity } from './cache-identity.js';
import type { Identity } from './identity.js';
import { keytabIdentity, passwordIdentity } from './key-identity.js';
import { followReferrals, parseSpn } from './referrals.js';
import type { ServiceTicket, TicketSource } from './service-ticket.js';
import { TicketCache } from './ticket-cache.js';

/** Longer than the half hour in which Active Directory adds up bad passwords by default. */
const WRONG_KEY_MS = 3_600_000;
const GRANTING = 'krbtgt';

export type KerberosCredential = PasswordCredential | KeytabCredential | CacheCredential;

export interface KerberosClientOptions extends KdcRouterOptions {
  /** Used in place of the other options. Whoever made it closes it. */
  readonly router?: KdcRouter | undefined;
  /** The NetBIOS name of the machine at which a password is used, for the KDC to check. */
  readonly workstation?: string | undefined;
}

type Request = (granting: ServiceTicket) => Promise<ServiceTicket>;

/** All that comes from one version of the credential. */
interface Holdings {
  readonly version: string;
  readonly granting: TicketCache;
  readonly services: TicketCache;
  /** A service has refused a ticket, which may have come with the credential. */
  distrustStored?: boolean;
  wrongKey?: { readonly error: unknown; readonly at: number };
}

/** Gets and keeps the tickets of one account. Nothing is contacted or read until one is wanted. */
export class KerberosClient implements TicketSource {
  readonly router: KdcRouter;
  readonly #ownsRouter: boolean;
  readonly #identity: Identity;
  #holdings: Holdings | undefined;
  #closed = false;

  constructor(credential: KerberosCredential, options: KerberosClientOptions = {}) {
    this.router = options.router ?? new KdcRouter(options);
    this.#ownsRouter = !options.router;
    this.#identity = identityOf(credential, this.router, options.workstation);
  }

  /** `spn` is such as `HTTP/web1.corp.test`, with `@REALM` if the KDC cannot tell the realm. */
  async ticketFor(spn: string): Promise<ServiceTicket> {
    const holdings = this.#current();
    return holdings.services.get(spn, (previous) => this.#fetch(holdings, spn, previous));
  }

  /** The ticket-granting ticket. It proves nothing about the client, since anybody can pose as a KDC. */
  async grantingTicket(): Promise<ServiceTicket> {
    return this.#granting(this.#current(), undefined);
  }

  /** Runs `request`, and once more with a new ticket-granting ticket if the KDC refuses that itself. */
  async withGrantingTicket(
    request: (granting: ServiceTicket) => Promise<ServiceTicket>,
  ): Promise<ServiceTicket> {
    return this.#withGranting(this.#current(), undefined, request);
  }

  /** Drops a ticket that its service has refused, so that the next is a new one. */
  forget(spn: string): void {
    if (!this.#holdings) return;
    this.#holdings.services.delete(spn);
    this.#holdings.distrustStored = true;
  }

  /** Drops the tickets. Later calls fail. */
  close(): void {
    this.#closed = true;
    this.#holdings = undefined;
    if (this.#ownsRouter) this.router.close();
  }

  /** A file that has changed may be another user's, so nothing from before is kept. */
  #current(): Holdings {
    if (this.#closed)
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'The Kerberos client is closed');
    const version = this.#identity.version();
    if (this.#holdings?.version !== version) {
      const { now } = this.router;
      this.#holdings = { version, granting: new TicketCache(now), services: new TicketCache(now) };
    }
    return this.#holdings;
  }

  async #fetch(holdings: Holdings, spn: string, previous: ServiceTicket | undefined): Promise<ServiceTicket> {
    const { name, realm, domain } = parseSpn(spn);
    const stored = !previous && !holdings.distrustStored && this.#identity.storedTicket?.(name, realm);
    if (stored) return stored;
    const ticket = await this.#withGranting(holdings, realm ?? domain, (granting) =>
      followReferrals(this.router, granting, spn),
    );
    this.router.log.debug(
      { service: `${ticket.service.name}@${ticket.service.realm}` },
      'Got a Kerberos ticket',
    );
    return ticket;
  }

  async #withGranting(
    holdings: Holdings,
    domain: string | undefined,
    request: Request,
  ): Promise<ServiceTicket> {
    const granting = await this.#granting(holdings, domain);
    return request(granting).catch(async (error: unknown) => {
      if (!refusesGrantingTicket(error)) throw error;
      holdings.granting.delete(GRANTING, granting);
      return request(await this.#granting(holdings, domain));
    });
  }

  #granting(holdings: Holdings, domain: string | undefined): Promise<ServiceTicket> {
    return holdings.granting.get(GRANTING, async (previous) => {
      const { wrongKey } = holdings;
      if (wrongKey && this.router.now() - wrongKey.at < WRONG_KEY_MS) throw wrongKey.error;
      try {
        return await this.#identity.grantingTicket(previous?.client.realm ?? domain, previous);
      } catch (error) {
        const isWrong = isKdcError(error, KdcCode.PREAUTH_FAILED, KdcCode.BAD_INTEGRITY);
        if (isWrong) holdings.wrongKey = { error, at: this.router.now() };
        throw error;
      }
    });
  }
}

function identityOf(credential: KerberosCredential, router: KdcRouter, workstation?: string): Identity {
  if (credential instanceof PasswordCredential) return passwordIdentity(credential, router, workstation);
  if (credential instanceof KeytabCredential) return keytabIdentity(credential, router);
  if (credential instanceof CacheCredential) return cacheIdentity(credential, router);
  throw new SecurityProviderError(
    'STATUS_UNSUPPORTED',
    'Kerberos needs a password, a keytab or a credential cache',
  );
}

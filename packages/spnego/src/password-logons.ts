import { hostname } from 'node:os';
import {
  type Account,
  namesDomain,
  PasswordCredential,
  parseName,
  SecurityProviderError,
  sameName,
} from '@secprov/core';
import { type Authority, describeVouched } from '@secprov/domain';
import {
  KdcCode,
  KdcError,
  type KdcRouter,
  KerberosClient,
  type KerberosService,
  UnansweredProofError,
  verifyPasswordTicket,
} from '@secprov/kerberos';
import { ownServiceNames } from './own-names.js';
import type { SpnegoSettings } from './spnego-schema.js';

/** Each holds a connection to a KDC, and a place in the queue for deriving keys. */
const MAX_RUNNING = 256;
/**
 * STATUS_NTLM_BLOCKED, and STATUS_ACCOUNT_RESTRICTION, which Protected Users get ([MS-APDS] 3.1.5). With neither
 * has the controller counted a bad password.
 */
const NOT_BY_NTLM: readonly unknown[] = [0xc0000418, 0xc000006e];
const NO_SUCH_SERVICE: readonly unknown[] = [KdcCode.S_PRINCIPAL_UNKNOWN, KdcCode.MUST_USE_USER2USER];

/** Whether NETLOGON has refused the mechanism, and not the password. */
export function needsKerberos(error: unknown): boolean {
  return error instanceof SecurityProviderError && NOT_BY_NTLM.includes(error.authorityStatus);
}

/** A check that is given up on runs on, so its proof may have been sent, or may still be. */
export function withinBound<T>(
  check: Promise<T>,
  bounded: (call: () => Promise<T>) => Promise<T>,
): Promise<T> {
  let ended = false;
  const watched = check.finally(() => {
    ended = true;
  });
  return bounded(() => watched).catch((cause: SecurityProviderError) => {
    throw ended ? cause : new UnansweredProofError(cause.code, cause.message, { cause });
  });
}

/** Checks passwords by getting the user a ticket to our own service. Nothing is kept from one logon to the next. */
export class PasswordLogons {
  readonly #settings: SpnegoSettings;
  readonly #service: KerberosService;
  readonly #router: KdcRouter;
  readonly #serviceNames: readonly string[];
  #running = 0;

  constructor(settings: SpnegoSettings, service: KerberosService, router: KdcRouter) {
    this.#settings = settings;
    this.#service = service;
    this.#router = router;
    this.#serviceNames = ownServiceNames(settings, service.realm);
  }

  /** `authority` is the secure channel, if there is one. */
  async check(credential: PasswordCredential, authority: Authority | undefined): Promise<Account> {
    const settings = this.#settings;
    const name = await this.#nameForKdc(credential.name, authority);
    const { ticket, serviceName } = await this.#ticketTo(
      new PasswordCredential(name, credential.getPassword()),
      authority?.computerName ?? workstationOf(settings),
    );
    const user = await verifyPasswordTicket(ticket, {
      ...this.#service,
      serviceName,
      now: this.#router.now(),
      skew: settings['kerberos.skew'],
      requirePac: settings['kerberos.requirePac'],
      mappedRealms: settings['kerberos.mappedRealms'],
    });
    const known = await authority?.recall?.(user.groups ?? [], { sid: user.sid });
    const account = describeVouched(user, known, settings['domain.netbios.name']);
    if (!isNamed(name, account, user.userPrincipalName, this.#service.realm)) {
      throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', "The KDC's ticket is for another user");
    }
    if (account.name.endsWith('$') && !settings['netlogon.allowComputers']) {
      const message = 'A computer account may not log on: see netlogon.allowComputers';
      throw new SecurityProviderError('STATUS_ACCOUNT_RESTRICTED', message);
    }
    return account;
  }

  /** A KDC knows domains by their DNS names. */
  async #nameForKdc(written: string, authority: Authority | undefined): Promise<string> {
    const { form, name, domain } = parseName(written);
    if (form !== 'backslash') return written;
    if (!domain || sameName(domain, this.#settings['domain.netbios.name'])) return name;
    const found = await authority?.findDomain(domain).catch(() => undefined);
    return found?.dnsName ? `${found.dnsName}\\${name}` : written;
  }

  /** The password is proved once: a further name of ours is asked for with the same granting ticket. */
  async #ticketTo(credential: PasswordCredential, workstation: string) {
    if (this.#running >= MAX_RUNNING) {
      throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'Too many logons wait for a KDC');
    }
    const client = new KerberosClient(credential, { router: this.#router, workstation });
    this.#running++;
    try {
      let unknown: unknown;
      for (const serviceName of this.#serviceNames) {
        try {
          return { serviceName, ticket: await client.ticketFor(`${serviceName}@${this.#service.realm}`) };
        } catch (error) {
          if (!(error instanceof KdcError) || !NO_SUCH_SERVICE.includes(error.authorityStatus)) throw error;
          unknown ??= error;
        }
      }
      throw unknown;
    } finally {
      this.#running--;
      client.close();
    }
  }
}

/** The service's computer account, or else this machine. */
function workstationOf(settings: SpnegoSettings): string {
  const { name } = parseName(settings['service.acctname'] ?? '');
  return name.endsWith('$')
    ? name.slice(0, -1)
    : (settings['localhost.dns.name'] ?? hostname()).replace(/\..*/, '');
}

/** Whoever poses as a KDC can hand over a true ticket of their own, whatever name was asked for. */
function isNamed(written: string, account: Account, upn: string | undefined, homeRealm: string): boolean {
  const { form, name, domain = homeRealm } = parseName(written);
  if (form === 'principal' && sameName(written, upn)) return true;
  const own = { netbiosName: account.domain, dnsName: account.dnsDomain };
  return sameName(name, account.name) && namesDomain(domain, own);
}

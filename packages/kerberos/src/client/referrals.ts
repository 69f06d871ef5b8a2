// The way to a service in another realm: RFC 6806 8 and RFC 4120 3.3.1.
import { foldName, SecurityProviderError, sameName } from '@secprov/core';
import { isKdcError, KdcCode } from '../kdc/kdc-error.js';
import type { KdcRouter } from '../kdc/kdc-router.js';
import { requestTicket, type TgsExtras } from '../kdc/tgs-exchange.js';
import { quoted } from '../refusal.js';
import { referredRealm, type ServiceTicket } from './service-ticket.js';

export const MAX_REFERRALS = 8;
const SPN = /^((?:\\[\\/@]|[^\\@\p{Cc}])+)(?:@([^\\/@\p{Cc}]+))?$/u;
const MAX_SPN = 1024;

type Router = Pick<KdcRouter, 'send' | 'now'>;

/** Splits `HTTP/web1.corp.test@CORP.TEST`. `domain` is the DNS domain of its host. */
export function parseSpn(spn: string): {
  name: string;
  realm: string | undefined;
  domain: string | undefined;
} {
  const [, name, realm] = (typeof spn === 'string' && spn.length <= MAX_SPN && SPN.exec(spn)) || [];
  if (name === undefined || name.split('/').includes('')) {
    throw new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      'A service name must be such as HTTP/web1.corp.test',
    );
  }
  return { name, realm, domain: /^[^/]+\/[^./]+\.([^/:]*[^/:\d.])\.?(?:[:/]|$)/.exec(name)?.[1] };
}

/** Gets a ticket for `spn`, through as many realms as it takes. `extras` go with each request for it. */
export async function followReferrals(
  router: Router,
  granting: ServiceTicket,
  spn: string,
  extras: TgsExtras = {},
): Promise<ServiceTicket> {
  const { name, realm, domain } = parseSpn(spn);
  const reach = async (other: string) =>
    sameName(other, referredRealm(granting))
      ? granting
      : follow(router, granting, `krbtgt/${other.toUpperCase()}`, {});
  if (realm !== undefined) return follow(router, await reach(realm), name, extras);
  try {
    return await follow(router, granting, name, extras);
  } catch (error) {
    // Over an external trust, and in most MIT realms, no referral comes. The KDC still decides whom it trusts.
    if (!isKdcError(error, KdcCode.S_PRINCIPAL_UNKNOWN) || domain === undefined) throw error;
    const guessed = await reach(domain).catch(() => granting);
    if (guessed === granting) throw error;
    return follow(router, guessed, name, extras);
  }
}

async function follow(
  router: Router,
  first: ServiceTicket,
  name: string,
  extras: TgsExtras,
): Promise<ServiceTicket> {
  const seen = new Set<string>();
  for (let granting = first; seen.size <= MAX_REFERRALS; ) {
    const realm = foldName(referredRealm(granting) ?? '');
    if (seen.has(realm)) break;
    seen.add(realm);
    granting = await requestTicket(router, granting, name, extras);
    if (sameName(granting.service.name, name)) return granting;
  }
  throw endlessReferrals(name);
}

export function endlessReferrals(name: string): SecurityProviderError {
  const message = `The referrals for ${quoted(name)} go in a circle, or through more than ${MAX_REFERRALS} realms`;
  return new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message);
}

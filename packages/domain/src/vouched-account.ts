import { Account, namesDomain, SecurityProviderError, sameName } from '@secprov/core';
import { describeAccount, type Recollection } from './authority.js';

/** Empty or `.`, which stand for the local domain, or with a separator that would put it in another. */
const NO_DOMAIN_NAME = /^\.?$|[\\@]/;

/** A user as a verified ticket describes them. Without a PAC there are only the name and the realms. */
export type VouchedUser = {
  readonly name: string;
  readonly realm: string;
  readonly serviceRealm: string;
  readonly domain?: string | undefined;
  readonly sid?: string | undefined;
  readonly groups?: readonly string[] | undefined;
  readonly displayName?: string | undefined;
  readonly userPrincipalName?: string | undefined;
};

/** The account that a controller would have given for the same user. */
export function describeVouched(
  user: VouchedUser,
  known: Recollection | undefined,
  configuredName: string | undefined,
): Account {
  const { name, realm, serviceRealm, sid, groups = [], displayName, userPrincipalName } = user;
  const isHome = sameName(realm, serviceRealm);
  const homeName = known?.domains?.home.netbiosName ?? configuredName ?? (isHome ? user.domain : undefined);
  const listed = known?.domains?.all.find((each) => sameName(each.dnsName, realm));
  const domain = user.domain ?? listed?.netbiosName ?? (isHome ? homeName : undefined) ?? realm;
  const homeDomain = { netbiosName: homeName ?? serviceRealm, dnsName: serviceRealm.toLowerCase() };
  if (!isHome) {
    if (homeName === undefined) {
      throw new SecurityProviderError(
        known ? 'STATUS_AUTHORITY_UNAVAILABLE' : 'STATUS_INVALID_CONFIGURATION',
        `A user of the realm ${realm} needs domain.netbios.name, or a controller that tells it`,
      );
    }
    // Our KDC vouches for the realm. The domain's name in the PAC is the word of that realm alone.
    const others = known?.domains?.all.filter((each) => each !== listed) ?? [];
    const poses =
      NO_DOMAIN_NAME.test(domain) ||
      (listed !== undefined && !namesDomain(domain, listed)) ||
      (listed?.sid !== undefined && sid !== undefined && !sid.startsWith(`${listed.sid}-`)) ||
      [homeDomain, ...others].some((each) => namesDomain(domain, each)) ||
      others.some((each) => sid?.startsWith(`${each.sid}-`));
    if (poses) {
      throw new SecurityProviderError(
        'STATUS_INVALID_CREDENTIALS',
        `A ticket from the realm ${realm} describes a user of another domain`,
      );
    }
  }
  const dnsDomain = realm.toLowerCase();
  if (sid === undefined) return new Account({ name, domain, dnsDomain, homeDomain, membership: 'unknown' });
  return describeAccount({
    name,
    domain,
    dnsDomain,
    homeDomain,
    sid,
    groups,
    groupNames: known?.groupNames,
    membership: known?.membership ?? 'unnamed',
    attributes: { displayName, userPrincipalName },
  });
}

import { isWithin, namesDomain, parseDn, parseName, SecurityProviderError, sameName } from '@secprov/core';
import type { RawEntry } from '../codec/attribute-values.js';
import { type LdapFilter, ldapFilter } from '../codec/filter.js';
import { hasStatus } from '../codec/results.js';
import type { Configuration } from '../configuration.js';
import { sidOf } from './ads-domain.js';
import { withoutCopies } from './compat-tree.js';
import { type Dialect, nameOf, notFound, type User } from './dialect.js';
import type { Entries } from './entries.js';

const MAX_NAME = 1024;
/** RFC 4511 4.1.9: operationsError and protocolError. Samba gives the first for a DN that is not UTF-8. */
const MAY_BE_THE_NAME = [1, 2];

/** The one user that `alice`, `CORP\alice`, a UPN, a DN, or what `ldap.user.filter` matches names. */
export async function findUser(
  text: string,
  entries: Entries,
  dialect: Dialect,
  configuration: Configuration,
): Promise<User> {
  if (typeof text !== 'string' || text.length > MAX_NAME || /\p{Cc}/u.test(text)) throw notFound('account');
  const { isAds, userFilter, settings } = configuration;
  const { base, domain } = dialect;
  const attributes = [
    ...new Set([
      userFilter.nameAttribute,
      ...dialect.userAttributes,
      ...settings['ldap.user.attributes'],
      ...configuration.accountAttributes,
    ]),
  ];
  const isDn = parseDn(text) !== undefined;
  const originals = async (found: readonly RawEntry[], filter: LdapFilter) =>
    isAds ? found : withoutCopies(entries, found, dialect.domainDn, { base, filter, attributes });
  const find = async (filter: LdapFilter) => originals(await entries.find(base, filter, attributes), filter);
  const hasTypedUpn = (entry: RawEntry) => sameName(nameOf(entry, 'userPrincipalName'), text);
  const search = async () => {
    if (isDn) {
      const entry = isWithin(text, base)
        ? await entries.read(text, attributes, userFilter.anyUser)
        : undefined;
      return originals(entry ? [entry] : [], userFilter.anyUser);
    }
    const found = await find(filterFor(text, dialect, configuration));
    const { form, name, domain: suffix = '' } = parseName(text);
    if (!isAds || form !== 'principal' || found.some(hasTypedUpn)) return found;
    // [MS-ADTS] 5.1.1.1.1: an account's name also goes with each UPN suffix of the forest.
    const bySuffix = found.length === 0 && (await dialect.hasUpnSuffix?.(suffix));
    const others = bySuffix ? await find(userFilter.byLogonName(name)) : found;
    if (others.length === 0) return others;
    // The UPN of a user whom the filter or the base shuts out must not pass for another user's account name.
    const owners = await entries.find(dialect.domainDn, ldapFilter`(userPrincipalName=${text})`, []);
    if (owners.every((owner) => others.some(({ dn }) => dn === owner.dn))) return others;
    return userFilter.isCustom ? find(userFilter.byLogonName(text)) : [];
  };
  const matches = await search().catch(async (error: unknown) => {
    if (!hasStatus(error, ...MAY_BE_THE_NAME)) throw error;
    // If the same search works without the client's text, the text is at fault and the directory is not.
    if (isDn) await entries.read(base, attributes, userFilter.anyUser);
    else await entries.find(base, userFilter.byLogonName('secprov:probe'), attributes);
    throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The directory cannot look this name up', {
      cause: error,
    });
  });
  // A global catalog also has the users of other domains, who must not pass for this one's.
  const ours = (entry: RawEntry) => !isAds || sidOf(entry)?.startsWith(`${domain.sid}-`);
  const candidates = matches.filter(ours);
  // [MS-ADTS] 5.1.1.1.1: a UPN that is set comes before one that is made of another user's account name.
  const isUpn = isAds && !isDn && parseName(text).form === 'principal';
  const explicit = candidates.filter((match) => isUpn && hasTypedUpn(match));
  const [entry, second] = explicit.length > 0 ? explicit : candidates;
  const name = entry && nameOf(entry, userFilter.nameAttribute);
  if (second) throw ambiguous();
  if (!entry || !name) throw notFound('account');

  // The identity is the account's name, so that must be unique however the entry was found.
  const foundByName = !isDn && !isAds && !userFilter.isCustom && sameName(name, parseName(text).name);
  if (!foundByName && !(isAds && sameName(userFilter.nameAttribute, 'sAMAccountName'))) {
    if ((await find(userFilter.byAccountName(name))).length > 1) throw ambiguous();
  }
  return { entry, name, sid: isAds ? sidOf(entry) : undefined };
}

function filterFor(text: string, dialect: Dialect, { isAds, userFilter }: Configuration): LdapFilter {
  const { form, name, domain } = parseName(text);
  const isServed = domain === undefined || namesDomain(domain, dialect.domain);
  const mayBeWhole = form === 'principal' && (isAds || userFilter.isCustom);
  if (name.trim() === '' || !(isServed || mayBeWhole)) throw notFound('account');
  if (!mayBeWhole) return userFilter.byLogonName(name);
  // [MS-ADTS] 5.1.1.1.1: a UPN may have any suffix, and name@domain works without one being set.
  const readings = [
    ...(isAds ? [ldapFilter`(&${userFilter.anyUser}(userPrincipalName=${text}))`] : []),
    ...(userFilter.isCustom ? [userFilter.byLogonName(text)] : []),
    ...(isServed ? [userFilter.byLogonName(name)] : []),
  ];
  return ldapFilter`(|${readings})`;
}

/** Not "not found", on which a chain would try the password on its next element. */
function ambiguous(): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'Several entries have this name');
}

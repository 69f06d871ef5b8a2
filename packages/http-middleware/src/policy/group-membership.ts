import {
  type Account,
  groupOfEveryLogon,
  isDn,
  isDomainPrincipal,
  isMachineGroup,
  namesDomain,
  parseName,
  SecurityProviderError,
  Sid,
  sameName,
} from '@secprov/core';

/** What the authority said about a name in a rule. Without `resolved` it cannot look groups up. */
export type Resolution =
  | {
      readonly kind: 'found';
      readonly id: string;
      readonly resolved: boolean;
      readonly fault?: SecurityProviderError | undefined;
    }
  | { readonly kind: 'bad' | 'outage'; readonly fault: SecurityProviderError };

/** `undefined`: there is no telling. Throws `STATUS_ACCESS_DENIED` for a rule that can never match. */
export function membershipOf(
  user: Account,
  name: string,
  resolution: Resolution,
  isDenial: boolean,
): boolean | undefined {
  if (resolution.kind === 'bad') throw unresolvable(name, resolution.fault.message);
  const found = resolution.kind === 'found';
  const id = found ? resolution.id : name;
  // Where nobody could tell a group from a user, a denial holds for whatever it may mean.
  if (
    isDenial &&
    (isUser(user, id) || (groupOfEveryLogon(id, { bare: true }) && !(found && resolution.resolved)))
  )
    return true;
  try {
    if (user.isMemberOf(id)) return true;
  } catch (error) {
    const fault = SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', 'The account failed');
    if (fault.code === 'STATUS_INVALID_CONFIGURATION') throw unresolvable(name, fault.message);
    if (!found || fault.code !== 'STATUS_UNSUPPORTED' || user.membership === 'unknown') return undefined;
    if (resolution.resolved && (isMachineGroup(id) ? id !== name : isForeign(user, name))) return false;
    if (isDenial) throw unresolvable(name, fault.message);
    return false;
  }
  // In an outage a name might be misspelt, so it rules nothing out. A logon lists every SID of its domain.
  if (!found) return isDomainPrincipal(name) ? false : undefined;
  const asWritten = !resolution.resolved || (id === name && user.homeDomain !== null);
  if (isDenial && asWritten && !couldList(user, id)) {
    throw unresolvable(name, "the user's groups are not written in this form");
  }
  return false;
}

export function deny(message: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_ACCESS_DENIED', message);
}

function unresolvable(name: string, why: string): SecurityProviderError {
  return deny(`The group ${name} in a rule cannot be resolved: ${why}`);
}

function isUser(user: Account, id: string): boolean {
  const { name, domain } = parseName(id);
  if (sameName(id, user.sid)) return true;
  return sameName(name, user.name) && (domain === undefined || isOwnDomain(user, domain));
}

/** Whether a group that has a DN is of another authority than this user, whose groups are SIDs. */
function isForeign(user: Account, name: string): boolean {
  const { domain } = parseName(name);
  return user.homeDomain === null || (!isDn(name) && domain !== undefined && !isOwnDomain(user, domain));
}

function isOwnDomain(user: Account, domain: string): boolean {
  return namesDomain(domain, { netbiosName: user.domain, dnsName: user.dnsDomain });
}

function couldList({ groups, groupNames }: Account, id: string): boolean {
  if (groups.length === 0) return true;
  if (Sid.tryParse(id)) return groups.some((group) => Sid.tryParse(group));
  if (isDn(id)) return groups.some((group) => isDn(group));
  return Object.keys(groupNames).length > 0 || groups.some((group) => !Sid.tryParse(group) && !isDn(group));
}

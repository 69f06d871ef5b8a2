import { type DomainNames, foldName, namesDomain, parseName } from './names.js';
import { isDomainPrincipal, isMachineDomain } from './well-known-groups.js';

interface Member {
  readonly domain: string;
  readonly sid: string | undefined;
  readonly groups: readonly string[];
  readonly groupNames: Readonly<Record<string, string>>;
  readonly homeDomain: DomainNames | null;
}

const domainSidOf = (sid: string) => foldName(sid.slice(0, sid.lastIndexOf('-')));

/**
 * Whether one of the account's groups that has no name could be a group of `domain`. A SID tells its domain
 * where the account itself, or a group with a name, has a SID of the same one. In doubt, it could.
 */
export function mayLackNamesOf(domain: string, account: Member): boolean {
  const { sid, groups, groupNames, homeDomain } = account;
  if (isMachineDomain(domain)) return true;
  const asked = foldName(domain);
  const owners = new Map<string, Set<string>>();
  const named = Object.entries(groupNames).map(([id, name]) => [id, parseName(name).domain]);
  for (const [id, owner] of [[sid, account.domain], ...named]) {
    if (!id || !owner || !isDomainPrincipal(id)) continue;
    owners.set(domainSidOf(id), (owners.get(domainSidOf(id)) ?? new Set<string>()).add(foldName(owner)));
  }
  const hasKnownSid = [...owners.values()].some((names) => names.has(asked));
  // A DNS name that nothing here explains may be the other name of any domain.
  if (!hasKnownSid && domain.includes('.') && !(homeDomain && namesDomain(domain, homeDomain))) return true;
  // A SID from a group's history bears the name of today's domain. Of two SIDs with one name, either may be old.
  const isOnlySidOf = (name: string) => [...owners.values()].filter((names) => names.has(name)).length === 1;
  const isCertain = (id: string) =>
    (sid !== undefined && id === domainSidOf(sid)) || [...(owners.get(id) ?? [])].some(isOnlySidOf);
  return groups.some((group) => {
    if (Object.hasOwn(groupNames, group)) return false;
    if (!isDomainPrincipal(group)) return !/^S-1-\d/i.test(group);
    const id = domainSidOf(group);
    return owners.get(id)?.has(asked) || !(hasKnownSid || isCertain(id));
  });
}

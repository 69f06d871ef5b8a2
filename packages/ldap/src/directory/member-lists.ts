import { normalizeDn, parseDn, SecurityProviderError } from '@secprov/core';
import { type RawEntry, textsOf } from '../codec/attribute-values.js';
import { type LdapFilter, ldapFilter } from '../codec/filter.js';
import type { Entries } from './entries.js';

const MEMBER = ldapFilter`(|(member=*)(!(member=*)))`;
/**
 * For each class of group, a filter that is true whether or not the group has members. RFC 4511 4.5.1.7: it
 * is undefined for a searcher who may not test them, which tells a hidden list from an empty one.
 */
const SEARCHABLE: Readonly<Record<string, LdapFilter>> = {
  groupofnames: MEMBER,
  groupofmembers: MEMBER,
  groupofentries: MEMBER,
  group: MEMBER,
  groupofuniquenames: ldapFilter`(|(uniqueMember=*)(!(uniqueMember=*)))`,
  posixgroup: ldapFilter`(&(|(memberUid=*)(!(memberUid=*)))(gidNumber=*))`,
};
const CLASSES = Object.keys(SEARCHABLE).map((name) => ldapFilter`(objectClass=${name})`);
const MAX_NESTED = 10_000;

export const GROUP = ldapFilter`(|${CLASSES})`;

/** Whether a search for a user's groups would find this one. */
export async function showsMembers(entries: Entries, dn: string): Promise<boolean> {
  const classes = textsOf(await entries.read(dn, ['objectClass']), 'objectClass').map((name) =>
    name.toLowerCase(),
  );
  const tests = Object.entries(SEARCHABLE).flatMap(([name, test]) => (classes.includes(name) ? [test] : []));
  const filter = tests.length > 0 ? ldapFilter`(&${tests})` : MEMBER;
  return (await entries.read(dn, [], filter)) !== undefined;
}

/** Throws if the members of a group, or of one nested in it, are hidden from the searcher. */
export async function requireMembers(
  entries: Entries,
  dn: string,
  findGroups: (alternatives: readonly LdapFilter[]) => Promise<RawEntry[]>,
): Promise<void> {
  const groups = new Map([[normalizeDn(dn), dn]]);
  for (const group of groups.values()) {
    if (groups.size > MAX_NESTED) throw unknown(`${dn} holds over ${MAX_NESTED} groups`);
    if (!(await showsMembers(entries, group))) {
      throw unknown(`service.acctname may not search the members of ${group}`);
    }
    const entry = await entries.read(group, ['member', 'uniqueMember']);
    const members = new Map<string, LdapFilter>();
    for (const member of [...textsOf(entry, 'member'), ...textsOf(entry, 'uniqueMember')]) {
      const cn = parseDn(member)?.[0]?.find(({ type }) => type === 'cn');
      if (cn) members.set(normalizeDn(member), ldapFilter`(cn=${cn.value})`);
    }
    for (const inner of await findGroups([...members.values()])) {
      if (members.has(normalizeDn(inner.dn))) groups.set(normalizeDn(inner.dn), inner.dn);
    }
  }
}

function unknown(why: string): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `The group's members are not known: ${why}`,
  );
}

import {
  type AccountInit,
  type Domain,
  type FoundNames,
  matchingForm,
  parseDn,
  SecurityProviderError,
} from '@secprov/core';
import { type RawEntry, textsOf } from '../codec/attribute-values.js';

export interface User {
  readonly entry: RawEntry;
  readonly name: string;
  readonly sid: string | undefined;
}

export type Groups = Pick<AccountInit, 'groups' | 'groupNames' | 'membership'>;

/** What differs between Active Directory and an RFC server, once the domain is known. */
export interface Dialect {
  readonly domain: Domain;
  readonly domainDn: string;
  /** Where the users are. */
  readonly base: string;
  /** What `groupsOf` needs of a user's entry. */
  readonly userAttributes: readonly string[];
  /** Whether the forest lists this as a suffix for the names of all its users. */
  hasUpnSuffix?(suffix: string): Promise<boolean>;
  groupsOf(user: User): Promise<Groups>;
  /** Where groups are SIDs: their names, asked of the server if they are not cached. */
  nameGroups?(groups: readonly string[]): Promise<FoundNames>;
  cachedName?(group: string): string | undefined;
  resolveGroup(name: string): Promise<string>;
  setPassword(dn: string, password: string): Promise<void>;
  changePassword(dn: string, oldPassword: string, password: string): Promise<void>;
}

/** Of several values, always the same one: that in the DN, else the least. */
export function nameOf(entry: RawEntry, attribute: string): string | undefined {
  const values = textsOf(entry, attribute);
  if (values.length < 2) return values[0];
  const inDn = parseDn(entry.dn)?.[0]?.find(({ type }) => type === attribute.toLowerCase())?.value ?? '';
  return values.find((value) => matchingForm(value) === matchingForm(inDn)) ?? values.sort()[0];
}

export function notFound(what: 'account' | 'group' | 'domain' | 'entry'): SecurityProviderError {
  return new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', `There is no such ${what}`);
}

export function onlyGroup(found: readonly (RawEntry | undefined)[]): RawEntry {
  const [group] = found;
  if (!group) throw notFound('group');
  if (found.length === 1) return group;
  throw new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    'Several groups have this name: give the DN of one',
  );
}

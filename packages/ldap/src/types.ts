import type { Attributes } from '@secprov/core';
import type { LdapFilter } from './codec/filter.js';

/** One entry of the directory, such as a user or a group. */
export interface LdapEntry {
  /** Its distinguished name, such as `CN=alice,CN=Users,DC=corp,DC=test`. */
  readonly dn: string;
  /** Its attributes, by name. */
  readonly attributes: Attributes;
}

/** Where to search the directory, for what, and which attributes to fetch. */
export interface LdapSearchOptions {
  /** Default: the base DN. */
  readonly base?: string | undefined;
  /** Default: `sub`. */
  readonly scope?: 'base' | 'one' | 'sub' | undefined;
  /** Default: every entry. Use `ldapFilter` for any filter that is not a constant. */
  readonly filter?: LdapFilter | string | undefined;
  /** Default: `['*']`, all but the operational ones. */
  readonly attributes?: readonly string[] | undefined;
  /** Default: 500. */
  readonly pageSize?: number | undefined;
  /**
   * Told of each part of the tree that the server refers elsewhere; it is not searched. Without this, a search of an
   * RFC server throws at its end, and Active Directory's references, which are to other naming contexts, are ignored.
   */
  readonly onReference?: ((urls: readonly string[]) => void) | undefined;
}

/** Changes to an entry. They are applied all or not at all, in the order delete, add, replace. */
export interface LdapChanges {
  /** An empty list deletes the whole attribute. */
  readonly delete?: Attributes | undefined;
  /** Values to add to those that the attribute has. */
  readonly add?: Attributes | undefined;
  /** Values to put in place of all that the attribute has. */
  readonly replace?: Attributes | undefined;
}

export { parseBindString } from '@secprov/core';
export { type LdapFilter, ldapFilter } from './codec/filter.js';
export { plainPortProtection } from './configuration.js';
export { LdapSecurityProvider } from './ldap-provider.js';
export { TargetLocator } from './transport/target-locator.js';
export type { LdapChanges, LdapEntry, LdapSearchOptions } from './types.js';

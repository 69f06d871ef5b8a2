export { parseBindString } from './bind-string.js';
export { type LdapFilter, ldapFilter } from './codec/filter.js';
export { plainPortProtection } from './configuration.js';
export { LdapSecurityProvider } from './ldap-provider.js';
export { TargetLocator } from './transport/target-locator.js';
export type { LdapChanges, LdapEntry, LdapSearchOptions } from './types.js';

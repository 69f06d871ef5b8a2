import { type AuthorityDescription, describeCommonSettings } from '@secprov/core';
import { UserFilter } from './directory/user-filter.js';
import type { LdapSettings } from './ldap-schema.js';

export function describeDirectory(settings: LdapSettings): AuthorityDescription {
  const common = describeCommonSettings(settings);
  const { nameAttribute, hasUsualName } = new UserFilter(settings);
  return {
    ...common,
    kind: settings['ldap.disposition'] === 'ADS' ? common.kind : 'other',
    nameAttribute: hasUsualName ? undefined : nameAttribute,
  };
}

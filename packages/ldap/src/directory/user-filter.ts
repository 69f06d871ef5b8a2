import { escapeValue, LdapFilter, ldapFilter } from '../codec/filter.js';
import { inBrackets } from '../codec/filter-encoding.js';
import type { LdapSettings } from '../ldap-schema.js';

const PLACEHOLDER = /\{(?:name|0)\}/;

/** The filters that find users. What `ldap.user.filter` demands holds for every form of a name. */
export class UserFilter {
  readonly nameAttribute: string;
  readonly hasUsualName: boolean;
  readonly anyUser: LdapFilter;
  /** Whether the operator says how a name is matched, so that it need not be the account's name. */
  readonly isTemplate: boolean;
  /** Whether a name may be something with an `@` of its own, such as a mail address. */
  readonly isCustom: boolean;
  readonly #pieces: readonly string[];

  constructor(settings: LdapSettings) {
    const isAds = settings['ldap.disposition'] === 'ADS';
    const text = settings['ldap.user.filter'] ?? (isAds ? '(objectClass=user)' : '(objectClass=*)');
    const usualAttribute = isAds ? 'sAMAccountName' : 'uid';
    this.nameAttribute = settings['ldap.user.nameAttribute'] ?? usualAttribute;
    this.#pieces = inBrackets(text).split(PLACEHOLDER);
    this.isTemplate = this.#pieces.length > 1;
    this.hasUsualName = this.nameAttribute.toLowerCase() === usualAttribute.toLowerCase();
    this.isCustom = this.isTemplate || !this.hasUsualName;
    this.anyUser = new LdapFilter(this.#pieces.join('*'));
  }

  byLogonName(name: string): LdapFilter {
    return this.isTemplate ? new LdapFilter(this.#pieces.join(escapeValue(name))) : this.byAccountName(name);
  }

  byAccountName(name: string): LdapFilter {
    return ldapFilter`(&${this.anyUser}(${this.nameAttribute}=${name}))`;
  }
}

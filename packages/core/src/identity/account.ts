import { SecurityProviderError } from '../errors.js';
import type { Attributes } from './attributes.js';
import { GroupIndex, isIdentifier, isSidText } from './group-index.js';
import { type DomainNames, isDn, namesDomain, parseName, sameName } from './names.js';
import { Sid } from './sid.js';
import { mayLackNamesOf } from './unnamed-groups.js';
import { groupOfEveryLogon, isMachineGroup } from './well-known-groups.js';

/**
 * How much the authority said about groups: all of them with their names, all of them but not every name,
 * or nothing, as for an account that was looked up and did not log on.
 */
export type Membership = 'named' | 'unnamed' | 'unknown';

/** What a provider knows of a user, for `new Account()`. */
export interface AccountInit {
  /** The user's name without the domain, such as `alice`. */
  readonly name: string;
  /** The short name of the user's domain, such as `CORP`. */
  readonly domain: string;
  /** The DNS name of the user's domain, such as `corp.test`. */
  readonly dnsDomain?: string | undefined;
  /** The user's security identifier, which stays the same when the name changes. */
  readonly sid?: string | undefined;
  /** SIDs or DNs. Anything else counts as the name of a group in the account's domain. */
  readonly groups?: readonly string[] | undefined;
  /** The name, such as `CORP\Testers`, of each entry of `groups` that has one. */
  readonly groupNames?: Readonly<Record<string, string>> | undefined;
  /** Default: `named`. */
  readonly membership?: Membership | undefined;
  /** Default: the account's own domain. */
  readonly homeDomain?: DomainNames | null | undefined;
  /** Directory attributes, such as `mail`. */
  readonly attributes?: Attributes | undefined;
}

/**
 * A user, as the authority describes them. `new Account({ ...account })` makes a copy.
 *
 * @example
 * const account = new Account({ name: 'alice', domain: 'APP', groups: ['Staff'] });
 * account.isMemberOf('APP\\Staff'); // true
 */
export class Account {
  /** For `getAccount`: every attribute that the authority gives out. */
  static readonly ALL_ATTRS: readonly string[] = Object.freeze(['*']);

  /** The user's name without the domain, such as `alice`. */
  readonly name: string;
  /** The NetBIOS name of the account's domain. */
  readonly domain: string;
  /** The DNS name of the account's domain, such as `corp.test`, where the authority tells it. */
  readonly dnsDomain: string | undefined;
  /** The user's security identifier, which stays the same when the name changes. */
  readonly sid: string | undefined;
  /** SIDs, or DNs where a directory has no SIDs. Nested and primary groups are included. */
  readonly groups: readonly string[];
  /** `CORP\Testers` for each entry of `groups` that the authority can name. */
  readonly groupNames: Readonly<Record<string, string>>;
  /** How much the authority said about groups. */
  readonly membership: Membership;
  /**
   * The domain that a name without one refers to: the authority's, which is not the account's for a user of
   * a trusted domain. It is `null` where several authorities make such a name ambiguous.
   */
  readonly homeDomain: DomainNames | null;
  /** Directory attributes, such as `mail`. `account.attributes` in the properties says which. */
  readonly attributes: Attributes;
  #index: GroupIndex;

  constructor(init: AccountInit) {
    if (!isName(init.name) || !isName(init.domain)) {
      throw new TypeError('An account needs a name and a domain');
    }
    this.name = init.name;
    this.domain = init.domain;
    this.dnsDomain = init.dnsDomain;
    this.sid = init.sid;
    this.#index = GroupIndex.of(init.groups ?? [], init.groupNames ?? {});
    this.groups = this.#index.groups;
    this.groupNames = this.#index.groupNames;
    this.membership = init.membership ?? 'named';
    this.homeDomain =
      init.homeDomain === undefined ? { netbiosName: init.domain, dnsName: init.dnsDomain } : init.homeDomain;
    this.attributes = frozen(init.attributes ?? {}, (attributes) => ({ ...attributes }));
  }

  /**
   * Whether the account is in a group: a SID, a DN, `CORP\Testers`, `Testers@corp.test` or `Testers`.
   * It answers at once, so a forgotten `await` cannot let everybody in, and throws where it cannot tell,
   * as for `BUILTIN\Administrators`. Every account is in `S-1-1-0` (Everyone), `S-1-5-11` and `S-1-5-2`.
   * Where some groups have no name, it throws only for a name in a domain that one of them may belong to.
   */
  isMemberOf(nameOrSid: string | Sid): boolean {
    const text = String(nameOrSid);
    if (groupOfEveryLogon(text)) return true;
    // A program in JavaScript can assign to `groups`.
    if (this.#index.groups !== this.groups || this.#index.groupNames !== this.groupNames) {
      this.#index = GroupIndex.of(this.groups, this.groupNames);
    }
    if (groupOfEveryLogon(text, { bare: true }) && this.#index.hasDomainGroup) return true;
    if (this.membership === 'unknown') {
      throw new SecurityProviderError('STATUS_UNSUPPORTED', 'Groups are known only for a user who logged on');
    }
    if (isDn(text) && this.#index.allSids) {
      throw new SecurityProviderError('STATUS_UNSUPPORTED', 'These groups are SIDs: ask by name or by SID');
    }
    const id = isIdentifier(text) ? (Sid.tryParse(text)?.toString() ?? text) : this.#qualify(text);
    if (this.#index.has(id, this.domain)) return true;
    if (isSidText(text) && !Sid.tryParse(text)) {
      throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', `${JSON.stringify(text)} is not a SID`);
    }
    // An authority that lists one such group is taken to list them all.
    if (isMachineGroup(text) && !this.#index.hasBuiltin) {
      throw new SecurityProviderError(
        'STATUS_UNSUPPORTED',
        `A logon does not tell who is in ${JSON.stringify(text)}: ask for a group of the domain`,
      );
    }
    if (isIdentifier(text)) return false;
    const { name, domain = this.domain } = parseName(id);
    if (domain.includes('.') && this.#hasGroupInThirdDomain(name)) {
      throw new SecurityProviderError(
        'STATUS_UNSUPPORTED',
        `The account does not know which domain ${domain} is: write the group as DOMAIN\\name or as a SID`,
      );
    }
    if (this.membership === 'named' || !mayLackNamesOf(domain, this)) return false;
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `The names of the user's groups in ${domain} could not be looked up: ask by SID`,
    );
  }

  /** Beyond its own domain and the home domain, an account knows domains by their short names alone. */
  #hasGroupInThirdDomain(name: string): boolean {
    const known = [this.domain, this.homeDomain?.netbiosName];
    return Object.values(this.groupNames)
      .map(parseName)
      .some((group) => sameName(group.name, name) && !known.some((each) => sameName(each, group.domain)));
  }

  #qualify(group: string): string {
    const { name, domain } = parseName(group);
    if (domain === undefined) {
      if (this.homeDomain) return `${this.homeDomain.netbiosName}\\${name}`;
      throw new SecurityProviderError(
        'STATUS_INVALID_CONFIGURATION',
        `There are several domains: write the group ${JSON.stringify(group)} as DOMAIN\\name or as a SID`,
      );
    }
    const known = [{ netbiosName: this.domain, dnsName: this.dnsDomain }, this.homeDomain];
    return `${known.find((each) => each && namesDomain(domain, each))?.netbiosName ?? domain}\\${name}`;
  }
}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

function frozen<T extends object>(value: T, copy: (value: T) => T): T {
  return Object.isFrozen(value) ? value : Object.freeze(copy(value));
}

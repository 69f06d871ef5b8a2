import type { Attributes } from './attributes.js';
import type { DomainNames } from './names.js';

/** What a provider knows of a domain, for `new Domain()`. */
export interface DomainInit extends DomainNames {
  /** The domain's security identifier, with which those of its accounts begin. */
  readonly sid?: string | undefined;
  /** The domain's GUID in the directory. */
  readonly guid?: string | undefined;
  /** The domain's directory attributes. */
  readonly attributes?: Attributes | undefined;
}

/**
 * A domain, as its authority describes it.
 *
 * @example
 * const domain: Domain = await createProvider('sso.properties').getDomain();
 * console.log(domain.netbiosName, domain.dnsName); // CORP corp.test
 */
export class Domain implements DomainNames {
  /** The short name, such as `CORP`. */
  readonly netbiosName: string;
  /** The DNS name, such as `corp.test`. */
  readonly dnsName: string | undefined;
  readonly sid: string | undefined;
  readonly guid: string | undefined;
  readonly attributes: Attributes;

  constructor(init: DomainInit) {
    this.netbiosName = init.netbiosName;
    this.dnsName = init.dnsName;
    this.sid = init.sid;
    this.guid = init.guid;
    this.attributes = Object.freeze({ ...init.attributes });
  }
}

import {
  Account,
  type AccountInit,
  Domain,
  type DomainInit,
  type GroupNameSource,
  inPackingOrder,
  type NtlmResponse,
  SecurityProviderError,
  Sid,
} from '@secprov/core';

export interface Validation {
  readonly account: Account;
  readonly sessionBaseKey: Uint8Array;
}

export interface Domains {
  readonly home: Domain;
  readonly all: readonly Domain[];
  /** Those of `all` that are outside the home forest. Of a trusted forest, only the root is listed. */
  readonly external?: readonly Domain[];
}

export type NamedGroups = Pick<AccountInit, 'groupNames' | 'membership'>;

/** A user's SID, their groups, and the names that are known already. */
export type Member = Pick<AccountInit, 'sid' | 'groups' | 'groupNames'>;

/** What a domain has said so far. */
export interface Recollection extends NamedGroups {
  readonly domains: Domains | undefined;
}

/** Who knows the passwords: a domain, or local accounts. */
export interface Authority {
  /** The NetBIOS name that challenges must carry. */
  readonly computerName: string;
  /** If it can name groups again in another process. */
  readonly nameSource?: GroupNameSource;
  validate(response: NtlmResponse): Promise<Validation>;
  findAccount(name: string): Promise<Account>;
  findDomain(name?: string): Promise<Domain>;
  resolveGroup(name: string): Promise<string>;
  /** For a logon that needs no controller, or whose groups lack names. It never fails, and waits only briefly. */
  recall?(groups: readonly string[], known?: Pick<AccountInit, 'sid' | 'groupNames'>): Promise<Recollection>;
  /** The account with what it lacks of `account.attributes`. It never fails, and waits only briefly. */
  withAttributes?(account: Account): Promise<Account>;
  close(): Promise<void>;
}

/** An account with the attributes that every NTLM authority gives. */
export function describeAccount(init: AccountInit & { readonly sid: string }): Account {
  const attributes = Object.assign({}, init.attributes, {
    sAMAccountName: init.name,
    objectSid: Sid.parse(init.sid),
    'domain.netbios.name': init.domain,
    'domain.dns.name': init.dnsDomain,
  });
  const groups = inPackingOrder(init.groups ?? []);
  return new Account(Object.assign({}, init, { groups, attributes: present(attributes) }));
}

export function describeDomain(init: DomainInit): Domain {
  return new Domain({
    ...init,
    attributes: present({
      'domain.netbios.name': init.netbiosName,
      'domain.dns.name': init.dnsName,
      objectSid: init.sid && Sid.parse(init.sid),
      objectGUID: init.guid,
    }),
  });
}

export function notFound(kind: 'account' | 'group' | 'domain', name: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', `There is no ${kind} ${JSON.stringify(name)}`);
}

function present<Value>(record: Readonly<Record<string, Value>>): Record<string, Value> {
  const kept: Record<string, Value> = {};
  for (const [name, value] of Object.entries(record)) {
    if (value === undefined || value === '') continue;
    // Assigning to this name would set the prototype.
    if (name === '__proto__') Object.defineProperty(kept, name, { value, enumerable: true });
    else kept[name] = value;
  }
  return Object.freeze(kept);
}

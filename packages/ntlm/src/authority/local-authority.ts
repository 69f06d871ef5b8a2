import { createHash } from 'node:crypto';
import {
  type Account,
  type Attributes,
  constantTimeEqual,
  type Domain,
  type DomainNames,
  foldName,
  type Log,
  NtHashCredential,
  type NtlmResponse,
  namesDomain,
  neverCarried,
  parseName,
  SecurityProviderError,
  Sid,
  sameName,
} from '@secprov/core';
import { type Authority, describeAccount, describeDomain, notFound, type Validation } from '@secprov/domain';
import { ntHash, PROOF_BYTES, prove, responseKey } from '../ntlmv2.js';

/** An account that the application keeps. It needs `password` or `ntHash`. */
export interface LocalAccount {
  /** As the store spells it, without a domain. */
  readonly name: string;
  /** The password in the clear. Give this or `ntHash`. */
  readonly password?: string | undefined;
  /** 16 bytes, or 32 hex digits. */
  readonly ntHash?: Uint8Array | string | undefined;
  /** Group names, without a domain. */
  readonly groups?: readonly string[] | undefined;
  /** Default: made from the names of the domain and the account. */
  readonly sid?: string | undefined;
  /** Whether the account is kept from logging on. */
  readonly disabled?: boolean | undefined;
  /** What the user's `attributes` will hold, such as `mail`. */
  readonly attributes?: Attributes | undefined;
}

/** An application's own store of accounts. It only finds them: the provider checks the client's proof. */
export interface LocalAccounts {
  /** Tells this store's exported state from that of another store with the same domain name. */
  readonly id?: string | undefined;
  /** `name` is the client's text, in any letter case and without our domain. A rejection counts as an outage. */
  findAccount(name: string): Promise<LocalAccount | undefined> | LocalAccount | undefined;
  /** Lets a misspelt group in a rule be noticed. Without it, every group is taken to exist. */
  hasGroup?(name: string): Promise<boolean> | boolean;
}

/** The accounts of a file, whose groups are all known. */
export interface ListedAccounts extends LocalAccounts {
  readonly [GROUPS]?: ReadonlySet<string>;
}
export const GROUPS = Symbol('groups');

/** Verifies NTLMv2 in this process. */
export class LocalAuthority implements Authority {
  readonly computerName: string;
  readonly #accounts: ListedAccounts;
  readonly #log: Log | undefined;
  #groupSids: ReadonlySet<string> | undefined;
  readonly #domain: Domain;
  readonly #domainSid: Sid;

  constructor(accounts: ListedAccounts, names: DomainNames, computerName: string, log?: Log) {
    const id = digest('domain', names.netbiosName);
    this.computerName = computerName;
    this.#accounts = accounts;
    this.#log = log;
    this.#domainSid = new Sid(5, [21, ...words(id, 3)]);
    const guid = id.toString('hex', 16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    this.#domain = describeDomain({ ...names, sid: this.#domainSid.toString(), guid });
  }

  async validate(response: NtlmResponse): Promise<Validation> {
    // A PC outside any domain gives its own name as the user's domain, or the server's, or a dot.
    const local = ['.', this.computerName, response.workstation].some((name) =>
      sameName(name, response.domain),
    );
    const stored = await this.#find(local ? response.user : response.name);
    const hash = stored && hashOf(stored);
    const ntResponse = response.getNtResponse();
    // The work is the same for an account that does not exist.
    const key = responseKey(hash ?? new Uint8Array(16), response.user, response.domain);
    const { proof, sessionBaseKey } = prove(key, response.challenge, ntResponse.subarray(PROOF_BYTES));
    const proven = constantTimeEqual(proof, ntResponse.subarray(0, PROOF_BYTES));
    hash?.fill(0);
    key.fill(0);
    if (!stored) throw notFound('account', response.name);
    if (!hash) throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The account has no password');
    if (!proven) throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The password is wrong');
    if (stored.disabled)
      throw new SecurityProviderError('STATUS_ACCOUNT_DISABLED', 'The account is disabled');
    return { account: this.#describe(stored), sessionBaseKey };
  }

  async findAccount(name: string): Promise<Account> {
    const stored = await this.#find(name);
    if (!stored) throw notFound('account', name);
    return this.#describe(stored);
  }

  async findDomain(name?: string): Promise<Domain> {
    if (name === undefined || namesDomain(name, this.#domain)) return this.#domain;
    throw notFound('domain', name);
  }

  async resolveGroup(name: string): Promise<string> {
    const sid = Sid.tryParse(name);
    if (sid) {
      const isOurs = sid.toString().startsWith(`${this.#domainSid}-`) && sid.subAuthorities.length === 8;
      if (isOurs) return this.#vetSid(sid.toString());
      throw neverCarried(name, 'local accounts have groups of their own, so write the name of one');
    }
    const group = this.#unqualified(name);
    if (group && ((await this.#accounts.hasGroup?.(group)) ?? true)) return this.#sidOf('group', group);
    throw notFound('group', name);
  }

  async close(): Promise<void> {}

  /** A SID is a digest of the name, so only a list of the groups can confirm it. */
  #vetSid(sid: string): string {
    const groups = this.#accounts[GROUPS];
    if (groups) {
      this.#groupSids ??= new Set([...groups].map((group) => this.#sidOf('group', group)));
      if (!this.#groupSids.has(sid)) throw notFound('group', sid);
    } else {
      this.#log?.warn(
        { group: sid },
        "The application's accounts cannot confirm a SID: write the group's name",
      );
    }
    return sid;
  }

  async #find(name: string): Promise<LocalAccount | undefined> {
    // With another suffix than ours it may be an e-mail address, which a store can have as a name.
    const user = this.#unqualified(name) ?? (parseName(name).form === 'principal' ? name : undefined);
    return user ? this.#accounts.findAccount(user) : undefined;
  }

  /** `undefined` for a name of another domain. */
  #unqualified(text: string): string | undefined {
    const { name, domain } = parseName(text);
    return domain === undefined || namesDomain(domain, this.#domain) ? name : undefined;
  }

  #describe({ name, sid, groups = [], attributes }: LocalAccount): Account {
    const { netbiosName: domain, dnsName: dnsDomain } = this.#domain;
    const groupNames = Object.fromEntries(
      groups.map((group) => [this.#sidOf('group', group), `${domain}\\${group}`]),
    );
    return describeAccount({
      name,
      domain,
      dnsDomain,
      sid: sid ?? this.#sidOf('user', name),
      groups: Object.keys(groupNames),
      groupNames,
      attributes,
    });
  }

  /** 128 bits in place of a 32-bit RID: nobody can choose a name that gets another's SID. */
  #sidOf(kind: string, name: string): string {
    return new Sid(5, [...this.#domainSid.subAuthorities, ...words(digest(kind, name), 4)]).toString();
  }
}

function hashOf({ name, password, ntHash: hash }: LocalAccount): Uint8Array | undefined {
  if (password) return ntHash(password);
  if (!hash) return undefined;
  try {
    const given = new NtHashCredential(name, hash).getHash();
    return constantTimeEqual(given, ntHash('')) ? undefined : given;
  } catch (cause) {
    throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', "The account's ntHash is malformed", {
      cause,
    });
  }
}

function digest(kind: string, name: string): Buffer {
  return createHash('sha256')
    .update(`${kind}\0${foldName(name)}`)
    .digest();
}

function words(bytes: Buffer, length: number): number[] {
  return Array.from({ length }, (_, index) => bytes.readUInt32LE(4 * index));
}

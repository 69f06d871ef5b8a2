import { Account, type AccountInit } from '@secprov/core';

/**
 * The account behind a request, and how it logged on.
 *
 * @example
 * const profile = (user: HttpUser) => ({ name: user.identity, admin: user.isMemberOf('CORP\\Admins') });
 */
export class HttpUser extends Account {
  /** The name in `account.canonicalForm`. */
  readonly identity: string;
  /** The HTTP scheme of the logon, such as `NTLM`. */
  readonly scheme: string;

  constructor(account: AccountInit, logon: { readonly identity: string; readonly scheme: string }) {
    super(account);
    this.identity = logon.identity;
    this.scheme = logon.scheme;
  }
}

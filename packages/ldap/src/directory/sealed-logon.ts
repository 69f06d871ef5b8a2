import { PasswordCredential, SecurityProviderError } from '@secprov/core';
import { textsOf } from '../codec/attribute-values.js';
import { type Result, Status, SubCode, subCodeOf } from '../codec/results.js';
import type { NtlmBinder } from '../transport/ntlm-binder.js';
import type { Pools } from '../transport/pools.js';
import type { Dialect, User } from './dialect.js';

/**
 * Checks a user's password without TLS, and returns the verdict. It takes two binds.
 *
 * The verdict is that of a bind inside the service account's seal. The user's own seal cannot give it: its
 * keys come from the password that was typed, so whoever typed that could also play the server.
 * A connection sealed as the user then shows that the bind works to its end, and as which account.
 * A wrong password stops at the first, and so counts once.
 *
 * Each of `binders` has another name for this workstation. The next is tried only if the account does not list it.
 */
export async function checkSealedLogon(
  { entry, sid }: User,
  password: string,
  { domain }: Dialect,
  pools: Pools,
  binders: readonly NtlmBinder[],
): Promise<Result> {
  const [name] = textsOf(entry, 'sAMAccountName');
  if (!name || !sid) {
    const message = 'service.acctname may not read sAMAccountName, which a logon without TLS needs';
    throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
  }
  const credential = new PasswordCredential(`${domain.netbiosName}\\${name}`, password);
  let verdict: Result = { status: Status.invalidCredentials, errorMessage: '' };
  for (const binder of binders) {
    verdict = await pools.useUp('verdict', (sealed) => binder.askInside(sealed, credential));
    if (subCodeOf(verdict) === SubCode.workstation) continue;
    if (verdict.status !== Status.success) break;
    const { sids, status } = await pools.useUp('password', (fresh) => binder.seal(fresh, credential));
    if (sids.includes(sid)) break;
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `The server took the password, but gave no sealed connection as that user (LDAP result ${status})`,
    );
  }
  return verdict;
}

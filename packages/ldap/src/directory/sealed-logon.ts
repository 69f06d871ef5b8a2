import { type PasswordCredential, SecurityProviderError } from '@secprov/core';
import { bindError, type Result, Status, SubCode, subCodeOf } from '../codec/results.js';
import type { KerberosBinder } from '../transport/kerberos-binder.js';
import type { NtlmBinder } from '../transport/ntlm-binder.js';
import type { Pools } from '../transport/pools.js';
import type { SealedBind } from '../transport/sealed-bind.js';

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
  credential: PasswordCredential,
  sid: string,
  pools: Pools,
  binders: readonly NtlmBinder[],
): Promise<Result> {
  let verdict: Result = { status: Status.invalidCredentials, errorMessage: '' };
  for (const binder of binders) {
    verdict = await pools.useUp('verdict', (sealed) => binder.askInside(sealed, credential));
    if (subCodeOf(verdict) === SubCode.workstation) continue;
    if (verdict.status === Status.success)
      checkSid(await pools.useUp('password', (fresh) => binder.seal(fresh, credential)), sid);
    break;
  }
  return verdict;
}

/**
 * The same two binds, with a ticket that the password has bought. A ticket alone proves nothing, since whoever
 * typed the password could also play the KDC. The controller that holds the service account's seal must take it.
 */
export async function checkKerberosLogon(
  { name, password, sid }: { readonly name: string; readonly password: string; readonly sid: string },
  pools: Pools,
  binder: KerberosBinder,
): Promise<SecurityProviderError | undefined> {
  const user = binder.forUser(name, password);
  try {
    const verdict = await pools.useUp('verdict', (sealed) => user.askInside(sealed));
    const refusal = verdict instanceof SecurityProviderError ? verdict : bindError(verdict);
    if (refusal) return refusal;
    const own = await pools.useUp('password', (fresh) => user.seal(fresh));
    if (own instanceof SecurityProviderError) return own;
    checkSid(own, sid);
    return undefined;
  } finally {
    user.close();
  }
}

function checkSid({ sids, status }: SealedBind, sid: string): void {
  if (sids.includes(sid)) return;
  throw new SecurityProviderError(
    'STATUS_AUTHORITY_UNAVAILABLE',
    `The server took the password, but gave no sealed connection as that user (LDAP result ${status})`,
  );
}

import { SecurityProviderError } from '@secprov/core';
import { isKdcError, KdcCode } from '../kdc/kdc-error.js';
import type { KerberosLogon } from '../pac/verify-pac.js';
import { quoted } from '../refusal.js';

/** [MS-DTYP] 2.4.2.4. */
const PROTECTED_USERS = 525;

const denied = (message: string, options?: { cause: unknown; authorityStatus?: number | undefined }) =>
  new SecurityProviderError('STATUS_ACCESS_DENIED', message, options);

/** `logon` is from the verified PAC of the ticket that we got by naming `user`. */
export function checkUser(user: { name: string; sid: string }, logon: KerberosLogon | undefined): void {
  const name = quoted(user.name);
  if (!logon) throw denied(`The ticket for ${name} has no PAC, so nothing shows that it is this user's`);
  if (logon.sid.toString() !== user.sid) {
    throw denied(`The name ${name} now belongs to another account than the one that logged on`);
  }
  // [MS-SFU] 3.1.5.2.1. That the ticket is not forwardable says less: resource-based delegation takes such a one.
  if (logon.notDelegated) {
    throw denied(`${name} is marked "Account is sensitive and cannot be delegated" (NOT_DELEGATED)`);
  }
  const protectedUsers = user.sid.replace(/\d+$/, String(PROTECTED_USERS));
  if (logon.groups.some((group) => group.toString() === protectedUsers)) {
    throw denied(`${name} is in Protected Users, whose members cannot be delegated`);
  }
}

/** The KDC's own message would name the service that was asked for, and not the user. */
export function explainSelfFailure(cause: unknown, name: string): unknown {
  if (isKdcError(cause, KdcCode.C_PRINCIPAL_UNKNOWN)) {
    return new SecurityProviderError(
      'STATUS_ACCOUNT_NOT_FOUND',
      `The KDC knows no such account as ${quoted(name)}: it was deleted or renamed, or is of a domain whose users this KDC cannot delegate`,
      { cause, authorityStatus: cause.authorityStatus },
    );
  }
  // A KDC need not say which of these it is, and Samba's does not.
  const { POLICY, CLIENT_REVOKED, NAME_EXP, KEY_EXPIRED } = KdcCode;
  if (!isKdcError(cause, POLICY, CLIENT_REVOKED, NAME_EXP, KEY_EXPIRED)) return cause;
  return new SecurityProviderError(
    'STATUS_ACCOUNT_RESTRICTED',
    `The domain gives no ticket for ${quoted(name)}: the account may be disabled, locked or expired, or may not log on now`,
    { cause, authorityStatus: cause.authorityStatus },
  );
}

/** What a failure of S4U2proxy means to whoever can mend it. */
export function explainProxyFailure(cause: unknown, account: string, spn: string, forwardable: boolean) {
  if (!isKdcError(cause, KdcCode.BADOPTION, KdcCode.POLICY)) return cause;
  const lack = forwardable
    ? "it is not in the account's msDS-AllowedToDelegateTo"
    : 'the account needs it in msDS-AllowedToDelegateTo, and "Use any authentication protocol" (TRUSTED_TO_AUTH_FOR_DELEGATION)';
  return denied(
    `${account} may not delegate to ${quoted(spn)}: ${lack}. A domain administrator allows it with \`secprov setup --delegate-to SPN\``,
    { cause, authorityStatus: cause.authorityStatus },
  );
}

/** A verdict on the service's own account must not read as one on the user. */
export function explainOwnFailure(cause: unknown): unknown {
  if (!(cause instanceof SecurityProviderError)) return cause;
  if (!/^STATUS_(ACCOUNT_|PASSWORD_|INVALID_CREDENTIALS)/.test(cause.code)) return cause;
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `The service cannot log on to delegate: check service.acctname, and service.password or the keytab. ${cause.message}`,
    { cause },
  );
}

import { type ErrorCode, type ReasonCode, SecurityProviderError } from '@secprov/core';

/** RFC 4511 4.1.9. */
export interface Result {
  readonly status: number;
  readonly errorMessage: string;
}

export const Status = {
  success: 0,
  sizeLimitExceeded: 4,
  authMethodNotSupported: 7,
  strongerAuthRequired: 8,
  referral: 10,
  adminLimitExceeded: 11,
  confidentialityRequired: 13,
  saslBindInProgress: 14,
  constraintViolation: 19,
  noSuchObject: 32,
  invalidDnSyntax: 34,
  invalidCredentials: 49,
  busy: 51,
  unavailable: 52,
  unwillingToPerform: 53,
} as const;

type Meaning = readonly [ErrorCode, string, ReasonCode?];

const NEEDS_TLS: Meaning = [
  'STATUS_INVALID_CONFIGURATION',
  'The server refuses a simple bind on this connection: set ldap.tls = required',
];
const LIMITED: Meaning = [
  'STATUS_INVALID_CONFIGURATION',
  "The result is over the server's limit: raise the limit for service.acctname, or narrow the search",
];
const NO_ENTRY: Meaning = ['STATUS_ACCOUNT_NOT_FOUND', 'There is no such entry'];
const FAILED: Meaning = ['STATUS_AUTHORITY_UNAVAILABLE', 'The directory failed'];
const WRONG: Meaning = ['STATUS_INVALID_CREDENTIALS', 'The password is wrong'];
const LOCKED: Meaning = ['STATUS_ACCOUNT_LOCKED', 'The account is locked'];
const EXPIRED: Meaning = ['STATUS_PASSWORD_EXPIRED', 'The password has expired'];
const MUST_CHANGE: Meaning = ['STATUS_PASSWORD_EXPIRED', 'The password must be changed'];
const RESTRICTED: Meaning = ['STATUS_ACCOUNT_RESTRICTED', 'The account may not log on here or now'];
const DISABLED: Meaning = ['STATUS_ACCOUNT_DISABLED', 'The account is disabled'];
const ELSEWHERE: Meaning = [
  'STATUS_ACCOUNT_RESTRICTED',
  "The account may log on only from the computers in its userWorkstations: add this service's name, or with TLS those of the controllers",
];
const NO_NTLM: Meaning = [
  'STATUS_ACCOUNT_RESTRICTED',
  'The domain has NTLM turned off, so the password was not checked',
  'NTLM_BLOCKED',
];

/** [MS-ERREF] 2.2: ERROR_ACCOUNT_RESTRICTION and ERROR_INVALID_WORKSTATION. */
export const SubCode = { restriction: 1327, workstation: 1329 } as const;

const RESULTS: Readonly<Record<number, Meaning>> = {
  1: FAILED,
  2: FAILED,
  3: FAILED,
  4: LIMITED,
  7: NEEDS_TLS,
  8: NEEDS_TLS,
  10: ['STATUS_ACCOUNT_NOT_FOUND', 'The entry is on another server, and referrals are not followed'],
  11: LIMITED,
  13: NEEDS_TLS,
  32: NO_ENTRY,
  34: NO_ENTRY,
  51: FAILED,
  52: FAILED,
  80: FAILED,
};

/** The Win32 errors ([MS-ERREF] 2.2) that Active Directory puts after "data" when it refuses a bind. */
const SUB_CODES: Readonly<Record<number, Meaning>> = {
  // Samba gives the low bits of STATUS_NTLM_BLOCKED; 1937 is ERROR_NTLM_BLOCKED.
  1048: NO_NTLM,
  1317: ['STATUS_ACCOUNT_NOT_FOUND', 'There is no such account'],
  1327: RESTRICTED,
  1328: RESTRICTED,
  1329: ELSEWHERE,
  1330: EXPIRED,
  1331: DISABLED,
  1384: RESTRICTED,
  1385: RESTRICTED,
  1793: ['STATUS_ACCOUNT_EXPIRED', 'The account has expired'],
  1907: MUST_CHANGE,
  1909: LOCKED,
  1935: RESTRICTED,
  1937: NO_NTLM,
};

const POLICY_ERRORS: readonly Meaning[] = [EXPIRED, LOCKED, MUST_CHANGE];

/** Throws unless the operation succeeded. */
export function checkResult(result: Result): void {
  if (result.status === Status.success) return;
  // [MS-ADTS] 3.1.1.3.1.5.1: a change with the wrong old password gets ERROR_INVALID_PASSWORD.
  const wrongOld = result.status === Status.constraintViolation && result.errorMessage.startsWith('00000056');
  throw toError(
    wrongOld ? WRONG : (RESULTS[result.status] ?? ['STATUS_ACCESS_DENIED', 'The directory refused']),
    result,
  );
}

/** Why a bind does not count as a logon, if it does not. Some policy errors come with a success. */
export function bindError(result: Result, policyError?: number): SecurityProviderError | undefined {
  // 389 Directory Server tells nsAccountLock from a lockout only by this text.
  if (result.status === Status.unwillingToPerform && result.errorMessage.startsWith('Account inactivated'))
    return toError(DISABLED, result);
  const policy = policyError === undefined ? undefined : POLICY_ERRORS[policyError];
  if (policy) return toError(policy, result);
  if (result.status === Status.success) return undefined;
  if (result.status !== Status.invalidCredentials)
    return toError(RESULTS[result.status] ?? RESTRICTED, result);
  return toError(SUB_CODES[subCodeOf(result)] ?? WRONG, result);
}

/** Active Directory's reason for refusing a bind, or 0. */
export function subCodeOf({ status, errorMessage }: Result): number {
  if (status !== Status.invalidCredentials) return 0;
  return Number.parseInt(/\bdata ([\da-f]+)/i.exec(errorMessage)?.[1] ?? '0', 16);
}

/** A controller refuses a member of Protected Users before it looks at the password. */
export function protectedUserError(result: Result, certain: boolean): SecurityProviderError {
  const text =
    `The account is ${certain ? '' : 'restricted, most likely as it is '}in the group Protected Users, ` +
    'whose members may log on only by Kerberos: that needs sealing in place of TLS, or use an account outside that group';
  return toError(['STATUS_ACCOUNT_RESTRICTED', text, 'PROTECTED_USER'], result);
}

export function workstationError(): SecurityProviderError {
  return toError(ELSEWHERE, { status: Status.invalidCredentials, errorMessage: '' });
}

export function hasStatus(error: unknown, ...statuses: readonly number[]): boolean {
  return error instanceof SecurityProviderError && statuses.includes(error.authorityStatus ?? -1);
}

function toError([code, text, reasonCode]: Meaning, { status, errorMessage }: Result): SecurityProviderError {
  const said = errorMessage
    .slice(0, 300)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();
  return new SecurityProviderError(code, `${text} (LDAP result ${status}${said && `: ${said}`})`, {
    authorityStatus: status,
    reasonCode,
  });
}

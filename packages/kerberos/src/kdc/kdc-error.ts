import { type ErrorCode, SecurityProviderError } from '@secprov/core';

/** RFC 4120 7.5.9 and RFC 6806 7. */
export const KdcCode = {
  C_PRINCIPAL_UNKNOWN: 6,
  S_PRINCIPAL_UNKNOWN: 7,
  POLICY: 12,
  ETYPE_NOSUPP: 14,
  CLIENT_REVOKED: 18,
  KEY_EXPIRED: 23,
  PREAUTH_FAILED: 24,
  PREAUTH_REQUIRED: 25,
  WRONG_REALM: 68,
} as const;

const MEANINGS: Readonly<Record<number, readonly [ErrorCode, string]>> = {
  [KdcCode.C_PRINCIPAL_UNKNOWN]: ['STATUS_ACCOUNT_NOT_FOUND', 'knows no such account'],
  [KdcCode.S_PRINCIPAL_UNKNOWN]: ['STATUS_INVALID_CONFIGURATION', 'knows no such service'],
  [KdcCode.POLICY]: ['STATUS_ACCOUNT_RESTRICTED', 'does not let the account log on here or now'],
  [KdcCode.ETYPE_NOSUPP]: ['STATUS_INVALID_CONFIGURATION', 'has no AES key for the account or the service'],
  [KdcCode.CLIENT_REVOKED]: ['STATUS_ACCOUNT_RESTRICTED', 'has the account as disabled, locked or expired'],
  [KdcCode.KEY_EXPIRED]: ['STATUS_PASSWORD_EXPIRED', 'says that the password has expired'],
  [KdcCode.PREAUTH_FAILED]: ['STATUS_INVALID_CREDENTIALS', 'has another key for the account'],
  [KdcCode.WRONG_REALM]: ['STATUS_INVALID_CONFIGURATION', 'serves another realm'],
};

/** The error for a KRB-ERROR, with its code as `authorityStatus`. */
export function kdcError(status: number): SecurityProviderError {
  const [code, text] = MEANINGS[status] ?? ['STATUS_AUTHORITY_UNAVAILABLE', 'refused the request'];
  return new SecurityProviderError(code, `The KDC ${text} (Kerberos error ${status})`, {
    authorityStatus: status,
  });
}

import { type ErrorCode, SecurityProviderError } from '@secprov/core';
import { isVerdict, logonError } from '@secprov/msrpc';
import { ifWellFormed } from '../ap-request.js';
import { decodeExtendedError, type KrbError } from './replies.js';

/** RFC 4120 7.5.9 and RFC 6806 7. */
export const KdcCode = {
  NAME_EXP: 1,
  C_PRINCIPAL_UNKNOWN: 6,
  S_PRINCIPAL_UNKNOWN: 7,
  POLICY: 12,
  BADOPTION: 13,
  ETYPE_NOSUPP: 14,
  CLIENT_REVOKED: 18,
  TGT_REVOKED: 20,
  KEY_EXPIRED: 23,
  PREAUTH_FAILED: 24,
  PREAUTH_REQUIRED: 25,
  MUST_USE_USER2USER: 27,
  SVC_UNAVAILABLE: 29,
  BAD_INTEGRITY: 31,
  TKT_EXPIRED: 32,
  TKT_NYV: 33,
  SKEW: 37,
  MODIFIED: 41,
  BADKEYVER: 44,
  WRONG_REALM: 68,
} as const;

const MEANINGS: Readonly<Record<number, readonly [ErrorCode, string]>> = {
  [KdcCode.NAME_EXP]: ['STATUS_ACCOUNT_EXPIRED', 'says that the account has expired'],
  [KdcCode.C_PRINCIPAL_UNKNOWN]: ['STATUS_ACCOUNT_NOT_FOUND', 'knows no such account'],
  [KdcCode.S_PRINCIPAL_UNKNOWN]: ['STATUS_INVALID_CONFIGURATION', 'knows no such service'],
  [KdcCode.POLICY]: [
    'STATUS_ACCOUNT_RESTRICTED',
    'does not let the account log on here or now, or demands armoring (FAST), which is not supported',
  ],
  [KdcCode.BADOPTION]: ['STATUS_ACCESS_DENIED', 'does not grant a ticket of that kind'],
  [KdcCode.ETYPE_NOSUPP]: ['STATUS_INVALID_CONFIGURATION', 'has no AES key for the account or the service'],
  [KdcCode.CLIENT_REVOKED]: ['STATUS_ACCOUNT_RESTRICTED', 'has the account as disabled, locked or expired'],
  [KdcCode.KEY_EXPIRED]: ['STATUS_PASSWORD_EXPIRED', 'says that the password has expired'],
  [KdcCode.PREAUTH_FAILED]: [
    'STATUS_INVALID_CREDENTIALS',
    'has another key for the account: the password or keytab is wrong',
  ],
  [KdcCode.TGT_REVOKED]: ['STATUS_INVALID_CREDENTIALS', 'has revoked the ticket-granting ticket'],
  [KdcCode.MUST_USE_USER2USER]: [
    'STATUS_INVALID_CONFIGURATION',
    'gives no tickets for an account without an SPN',
  ],
  [KdcCode.BAD_INTEGRITY]: ['STATUS_INVALID_CREDENTIALS', 'has another key for the account or its ticket'],
  [KdcCode.TKT_EXPIRED]: ['STATUS_INVALID_CREDENTIALS', 'says that the ticket has expired'],
  [KdcCode.SKEW]: ['STATUS_AUTHORITY_UNAVAILABLE', "has a clock too far from this machine's"],
  [KdcCode.WRONG_REALM]: ['STATUS_INVALID_CONFIGURATION', 'serves another realm'],
};

const UNKNOWN_SERVICE_REMEDY =
  '. Call the service by the host name in its SPN, not by an address or an alias, or have this SPN added to its account';

/** The codes that an NTSTATUS makes more exact. */
const ABOUT_ACCOUNT: readonly number[] = [
  KdcCode.NAME_EXP,
  KdcCode.POLICY,
  KdcCode.CLIENT_REVOKED,
  KdcCode.KEY_EXPIRED,
];

/**
 * Samba adds an NTSTATUS to every revocation but a lockout. MIT's KDC adds none, and its text misleads: this one is
 * for an account that may have no tickets, and a lockout has `LOCKED_OUT`.
 */
function revocation(remark: string | undefined): readonly [ErrorCode, string] {
  return remark === 'CLIENT LOCKED OUT'
    ? ['STATUS_ACCOUNT_DISABLED', 'says that the account is disabled']
    : ['STATUS_ACCOUNT_LOCKED', 'says that the account is locked'];
}

/** A KDC's refusal. `authorityStatus` is the Kerberos code. */
export class KdcError extends SecurityProviderError {
  /** The narrower cause that Active Directory adds. */
  readonly ntStatus: number | undefined;
  /** With `WRONG_REALM`: where to ask instead (RFC 6806 7). */
  readonly referral: string | undefined;

  /** `about` is the name that was asked for. */
  constructor(
    { code: status, data, crealm, text: remark }: Pick<KrbError, 'code'> & Partial<KrbError>,
    about?: string,
  ) {
    const ntStatus = data && ifWellFormed(() => decodeExtendedError(data));
    const verdict =
      ntStatus && ABOUT_ACCOUNT.includes(status) && isVerdict(ntStatus)
        ? logonError(ntStatus, true)
        : undefined;
    const isBareRevocation = status === KdcCode.CLIENT_REVOKED && ntStatus === undefined;
    const [code, text] = isBareRevocation
      ? revocation(remark)
      : (MEANINGS[status] ?? ['STATUS_AUTHORITY_UNAVAILABLE', 'refused the request']);
    const message = `${verdict?.message ?? `The KDC ${text}`}${about ? `: ${about}` : ''} (Kerberos error ${status})`;
    const remedy = status === KdcCode.S_PRINCIPAL_UNKNOWN ? UNKNOWN_SERVICE_REMEDY : '';
    super(verdict?.code ?? code, message + remedy, {
      authorityStatus: status,
    });
    this.ntStatus = ntStatus;
    this.referral = status === KdcCode.WRONG_REALM ? crealm : undefined;
  }
}

/** Whether `error` is a KDC's refusal with one of these codes. */
export function isKdcError(error: unknown, ...codes: readonly number[]): error is KdcError {
  return error instanceof KdcError && codes.some((code) => code === error.authorityStatus);
}

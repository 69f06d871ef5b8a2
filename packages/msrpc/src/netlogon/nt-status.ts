import { type ErrorCode, SecurityProviderError } from '@secprov/core';
import { hexStatus, RpcFailure } from '../rpc/rpc-failure.js';

/** [MS-ERREF] 2.3.1. */
export const NtStatus = {
  success: 0,
  someNotMapped: 0x107,
  accessDenied: 0xc0000022,
  ntlmBlocked: 0xc0000418,
  noSuchUser: 0xc0000064,
  noneMapped: 0xc0000073,
  notSupported: 0xc00000bb,
  requestNotAccepted: 0xc00000d0,
  invalidComputerName: 0xc0000122,
  invalidLevel: 0xc0000148,
  noTrustSamAccount: 0xc000018b,
} as const;

/** [MS-APDS] 3.1.5: the statuses that say something about the user. */
const VERDICTS: ReadonlyMap<number, readonly [ErrorCode, string]> = new Map([
  [0xc0000062, ['STATUS_ACCOUNT_NOT_FOUND', 'The account name is not valid']],
  [0xc0000064, ['STATUS_ACCOUNT_NOT_FOUND', 'There is no such account']],
  [0xc000006a, ['STATUS_INVALID_CREDENTIALS', 'The password is wrong']],
  [
    0xc000006d,
    ['STATUS_INVALID_CREDENTIALS', 'The name, the password or the target of the response is wrong'],
  ],
  [0xc000006e, ['STATUS_ACCOUNT_RESTRICTED', 'A policy forbids this logon']],
  [0xc000006f, ['STATUS_ACCOUNT_RESTRICTED', 'The account may not log on at this hour']],
  [0xc0000070, ['STATUS_ACCOUNT_RESTRICTED', 'The account may not log on from this workstation']],
  [0xc0000071, ['STATUS_PASSWORD_EXPIRED', 'The password has expired']],
  [0xc0000072, ['STATUS_ACCOUNT_DISABLED', 'The account is disabled']],
  [0xc000015b, ['STATUS_ACCOUNT_RESTRICTED', 'The account may not log on over the network']],
  [0xc0000193, ['STATUS_ACCOUNT_EXPIRED', 'The account has expired']],
  [0xc0000198, ['STATUS_ACCOUNT_RESTRICTED', 'A domain trust account may not log on']],
  [
    0xc0000199,
    ['STATUS_ACCOUNT_RESTRICTED', 'A computer account may not log on: see netlogon.allowComputers'],
  ],
  [
    0xc000019a,
    ['STATUS_ACCOUNT_RESTRICTED', "A controller's account may not log on: see netlogon.allowComputers"],
  ],
  [0xc0000224, ['STATUS_PASSWORD_EXPIRED', 'The password must be changed']],
  [0xc0000234, ['STATUS_ACCOUNT_LOCKED', 'The account is locked out']],
  [0xc00002fa, ['STATUS_ACCOUNT_RESTRICTED', 'The account must log on with a smart card']],
  [0xc0000413, ['STATUS_ACCOUNT_RESTRICTED', 'The account may not authenticate to this computer']],
  [
    0xc0000418,
    ['STATUS_ACCOUNT_RESTRICTED', 'The domain blocks NTLM: use Kerberos, with provider.classname = spnego'],
  ],
]);

/**
 * Statuses about the controller itself. STATUS_NO_LOGON_SERVERS is not one: any client can cause it
 * by naming a trusted domain that is down.
 */
const UNFIT: ReadonlySet<number> = new Set([
  NtStatus.notSupported,
  0xc00000dc, // STATUS_INVALID_SERVER_STATE
  NtStatus.invalidComputerName,
  0xc0000192, // STATUS_NETLOGON_NOT_STARTED
  0xc00002a5, // STATUS_DS_BUSY
  0xc00002a6, // STATUS_DS_UNAVAILABLE
]);

/** Statuses of a server, a network or a trust in trouble. They say nothing about the logon. */
const TROUBLE: ReadonlySet<number> = new Set([
  0xc0000001, // STATUS_UNSUCCESSFUL
  0xc0000002, // STATUS_NOT_IMPLEMENTED
  0xc0000003, // STATUS_INVALID_INFO_CLASS
  0xc0000008, // STATUS_INVALID_HANDLE
  0xc0000017, // STATUS_NO_MEMORY
  0xc000005e, // STATUS_NO_LOGON_SERVERS
  0xc000007f, // STATUS_DISK_FULL
  0xc000009a, // STATUS_INSUFFICIENT_RESOURCES
  0xc00000b0, // STATUS_PIPE_DISCONNECTED
  0xc00000b5, // STATUS_IO_TIMEOUT
  0xc00000be, // STATUS_BAD_NETWORK_PATH
  0xc00000bf, // STATUS_NETWORK_BUSY
  0xc00000c3, // STATUS_INVALID_NETWORK_RESPONSE
  0xc00000c4, // STATUS_UNEXPECTED_NETWORK_ERROR
  NtStatus.requestNotAccepted,
  0xc00000da, // STATUS_CANT_ACCESS_DOMAIN_INFO
  0xc00000dd, // STATUS_INVALID_DOMAIN_STATE
  0xc00000de, // STATUS_INVALID_DOMAIN_ROLE
  0xc00000e4, // STATUS_INTERNAL_DB_CORRUPTION
  0xc00000e5, // STATUS_INTERNAL_ERROR
  0xc0000120, // STATUS_CANCELLED
  0xc0000133, // STATUS_TIME_DIFFERENCE_AT_DC
  0xc000014b, // STATUS_PIPE_BROKEN
  0xc0000158, // STATUS_INTERNAL_DB_ERROR
  0xc000018a, // STATUS_NO_TRUST_LSA_SECRET
  NtStatus.noTrustSamAccount,
  0xc000018c, // STATUS_TRUSTED_DOMAIN_FAILURE
  0xc000018d, // STATUS_TRUSTED_RELATIONSHIP_FAILURE
  0xc0000190, // STATUS_TRUST_FAILURE
  0xc000019b, // STATUS_DOMAIN_TRUST_INCONSISTENT
  0xc0000205, // STATUS_INSUFF_SERVER_RESOURCES
  0xc000020c, // STATUS_CONNECTION_DISCONNECTED
  0xc000020d, // STATUS_CONNECTION_RESET
  0xc0000233, // STATUS_DOMAIN_CONTROLLER_NOT_FOUND
  0xc0000236, // STATUS_CONNECTION_REFUSED
  0xc000023c, // STATUS_NETWORK_UNREACHABLE
  0xc000023d, // STATUS_HOST_UNREACHABLE
  0xc0000241, // STATUS_CONNECTION_ABORTED
  0xc00002fe, // STATUS_SHUTDOWN_IN_PROGRESS
  0xc00002ff, // STATUS_SERVER_SHUTDOWN_IN_PROGRESS
  0xc0000388, // STATUS_DOWNGRADE_DETECTED
]);

/** Statuses of a request that could not be read. No other controller would read it either. */
const UNREADABLE: ReadonlySet<number> = new Set([
  0xc000000d, // STATUS_INVALID_PARAMETER
  0xc0000023, // STATUS_BUFFER_TOO_SMALL
  0xc000008c, // STATUS_ARRAY_BOUNDS_EXCEEDED
  0xc0000161, // STATUS_ILLEGAL_CHARACTER
  0xc0000162, // STATUS_UNMAPPABLE_CHARACTER
]);

/** [MS-RPCE] 3.1.1.5.5, [C706] appendix E: bad stub data, and an invalid bound in either numbering. */
const ARGUMENT_FAULTS: readonly (number | undefined)[] = [0x6f7, 0x6c6, 0x1c000007];

/** Samba gives the last for some odd names, and Windows when it is full. */
const AMBIGUOUS: readonly (number | undefined)[] = [
  NtStatus.accessDenied,
  NtStatus.notSupported,
  NtStatus.requestNotAccepted,
];

/** Whether a failure that blames the channel or the controller could also come from what a client sent. */
export function mayBeTokenFault(error: unknown): error is RpcFailure {
  if (!(error instanceof RpcFailure)) return false;
  if (error.kind === 'fault') return ARGUMENT_FAULTS.includes(error.rpcStatus);
  return AMBIGUOUS.includes(error.authorityStatus);
}

/** Whether a logon got as far as a look at the account. */
export function isVerdict(authorityStatus: number): boolean {
  return VERDICTS.has(authorityStatus);
}

export function tokenRefusal(answer: string, authorityStatus: number | undefined): SecurityProviderError {
  const message = `The domain controller refused what the client sent: ${answer}`;
  return new SecurityProviderError('STATUS_INVALID_TOKEN', message, { authorityStatus });
}

/** The failure, if `authorityStatus` says that the channel or the controller is at fault. */
export function channelFailure(authorityStatus: number, isLogon = false): RpcFailure | undefined {
  const unfit = UNFIT.has(authorityStatus) || (isLogon && AMBIGUOUS.includes(authorityStatus));
  const kind = authorityStatus === NtStatus.accessDenied ? 'denied' : unfit && 'unfit';
  if (!kind) return undefined;
  return new RpcFailure(kind, `status ${hexStatus(authorityStatus)}`, { authorityStatus });
}

export function unexpectedStatus(call: string, authorityStatus: number): SecurityProviderError {
  const message = `The domain controller gave no final answer to ${call}: status ${hexStatus(authorityStatus)}`;
  return new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message, { authorityStatus });
}

/**
 * [MS-NRPC] 3.4.5.3.2: only an authoritative answer is final. But "no such user" is how a controller
 * says that it knows no such domain, and its peers know no more. Any other final error is about this logon,
 * unless it is known to mean trouble.
 */
export function logonError(authorityStatus: number, authoritative: boolean): SecurityProviderError {
  const verdict = (authoritative || authorityStatus === NtStatus.noSuchUser) && VERDICTS.get(authorityStatus);
  const reasonCode = authorityStatus === NtStatus.ntlmBlocked ? 'NTLM_BLOCKED' : undefined;
  if (verdict) return new SecurityProviderError(verdict[0], verdict[1], { authorityStatus, reasonCode });
  // [MS-ERREF] 2.3: errors have both severity bits, and facilities 2 and 3 are those of RPC.
  const isError = authorityStatus >>> 30 === 3 && ![2, 3].includes((authorityStatus >>> 16) & 0xfff);
  const trouble = !isError || TROUBLE.has(authorityStatus) || UNFIT.has(authorityStatus);
  if (UNREADABLE.has(authorityStatus) || (authoritative && !trouble)) {
    return tokenRefusal(`status ${hexStatus(authorityStatus)}`, authorityStatus);
  }
  return unexpectedStatus('a logon', authorityStatus);
}

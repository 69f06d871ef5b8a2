/** Why a call failed. The codes are stable; messages are for people and may change. */
export type ErrorCode =
  | 'STATUS_INVALID_CREDENTIALS'
  | 'STATUS_ACCOUNT_NOT_FOUND'
  | 'STATUS_ACCOUNT_DISABLED'
  | 'STATUS_ACCOUNT_LOCKED'
  | 'STATUS_ACCOUNT_EXPIRED'
  | 'STATUS_ACCOUNT_RESTRICTED'
  | 'STATUS_PASSWORD_EXPIRED'
  | 'STATUS_ACCESS_DENIED'
  | 'STATUS_INVALID_TOKEN'
  | 'STATUS_BAD_BINDINGS'
  | 'STATUS_INVALID_STATE'
  | 'STATUS_AUTHORITY_UNAVAILABLE'
  | 'STATUS_INVALID_CONFIGURATION'
  | 'STATUS_UNSUPPORTED';

/** A narrower cause than `ErrorCode` gives, where a program can act on it. Later versions may add more. */
export type ReasonCode =
  /** A key, or an element's name in it, is nearly one that is known. */
  | 'MISSPELT_KEY'
  /** `service.acctname` must name a computer account, and does not. */
  | 'NOT_A_COMPUTER_ACCOUNT'
  /** The domain has NTLM turned off. The password was not judged. */
  | 'NTLM_BLOCKED'
  /** A KDC was sent proof of a password and gave no verdict. It may have counted it, so do not try it elsewhere. */
  | 'UNANSWERED_PROOF'
  /** The account is in the group Protected Users, whose members may log on only by Kerberos. */
  | 'PROTECTED_USER'
  /** The LDAP server is of another kind than Active Directory, and needs `ldap.disposition = RFC`. */
  | 'NOT_ACTIVE_DIRECTORY'
  /** The port is that of a global catalog, which cannot do what was asked. */
  | 'GLOBAL_CATALOG'
  /** A server demands a client certificate, or refuses the one that it was given. */
  | 'CLIENT_CERTIFICATE'
  /** A server has no certificate to offer, or one that is not trusted. */
  | 'SERVER_CERTIFICATE';

/** What an error may say besides its code and its message. */
export interface SecurityProviderErrorOptions {
  /** A narrower cause than the code gives. */
  reasonCode?: ReasonCode | undefined;
  /** The error that led to this one. */
  cause?: unknown;
  /** The authority's own status: an NTSTATUS, or an LDAP result code. */
  authorityStatus?: number | undefined;
}

/**
 * The one error that providers throw. Its message never holds a secret.
 *
 * @example
 * const isOutage = (error: unknown) =>
 *   error instanceof SecurityProviderError && error.code === 'STATUS_AUTHORITY_UNAVAILABLE';
 */
export class SecurityProviderError extends Error {
  override readonly name: string = 'SecurityProviderError';
  readonly code: ErrorCode;
  readonly authorityStatus: number | undefined;
  /** Absent where `code` says all. */
  declare readonly reasonCode?: ReasonCode;
  /** Who was refused, where the token hides that from `peekName`, as a Kerberos ticket does. For the log only. */
  declare claimedName?: string;
  /** A token that tells the client why it was refused, such as Kerberos's KRB_AP_ERR_SKEW. Send it if you can. */
  declare replyToken?: Uint8Array;

  constructor(code: ErrorCode, message: string, options: SecurityProviderErrorOptions = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.authorityStatus = options.authorityStatus;
    if (options.reasonCode) this.reasonCode = options.reasonCode;
  }

  /** Returns `error` itself if it is one of ours, and otherwise wraps it as the cause of `code`. */
  static from(error: unknown, code: ErrorCode, message: string): SecurityProviderError {
    return error instanceof SecurityProviderError
      ? error
      : new SecurityProviderError(code, message, { cause: error });
  }
}

/**
 * The handshake began with the wrong authority. A new one will work if its fork gets `client.hint`.
 *
 * @example
 * function retry(provider: SecurityProvider, error: unknown) {
 *   if (!(error instanceof RestartError)) throw error;
 *   return provider.fork({ client: { hint: error.hint } });
 * }
 */
export class RestartError extends SecurityProviderError {
  readonly hint: string;

  constructor(hint: string, message: string) {
    super('STATUS_INVALID_STATE', message);
    this.hint = hint;
  }
}

/** One fault in the configuration. */
export interface ConfigurationProblem {
  /** What is wrong, for a person to read. */
  readonly message: string;
  /** What is wrong, for a program to act on. */
  readonly reasonCode?: ReasonCode | undefined;
  /** The property at fault. */
  readonly key?: string | undefined;
  /** The property file that holds the fault. */
  readonly file?: string | undefined;
  /** Its line in that file. */
  readonly line?: number | undefined;
}

/**
 * The configuration is wrong. `problems` lists every fault that was found, and `code` is
 * `STATUS_INVALID_CONFIGURATION`.
 *
 * @example
 * try {
 *   createProvider('sso.properties');
 * } catch (error) {
 *   if (!(error instanceof ConfigurationError)) throw error;
 *   for (const { file, line, key, message } of error.problems) console.error(file, line, key, message);
 * }
 */
export class ConfigurationError extends SecurityProviderError {
  readonly problems: readonly ConfigurationProblem[];

  constructor(problems: readonly ConfigurationProblem[], options?: SecurityProviderErrorOptions) {
    super('STATUS_INVALID_CONFIGURATION', problems.map(describe).join('\n'), options);
    this.problems = problems;
  }
}

function describe({ file, line, key, message }: ConfigurationProblem): string {
  const place = file !== undefined && line !== undefined ? `${file}:${line}` : file;
  return [place, key, message].filter((part) => part !== undefined).join(': ');
}

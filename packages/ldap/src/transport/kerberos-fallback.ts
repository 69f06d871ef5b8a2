import { SecurityProviderError } from '@secprov/core';

/** Tries NTLM first, and Kerberos once the controller has refused NTLM itself. */
export class KerberosFallback {
  /** Why NTLM is left out. Set only after Kerberos has worked, since a refusal may be anybody's word. */
  #reason: SecurityProviderError | undefined;
  readonly #isLasting: (refusal: SecurityProviderError) => boolean;

  /** `isLasting` says whether a refusal of NTLM holds for the calls that follow. */
  constructor(isLasting: (refusal: SecurityProviderError) => boolean) {
    this.#isLasting = isLasting;
  }

  /**
   * Each way resolves with the verdict against the account, if there is one, and throws any other failure.
   * Only a refusal that comes before the password is looked at leads on, so a wrong password counts once.
   */
  async run(
    ntlm: () => Promise<SecurityProviderError | undefined>,
    kerberos: () => Promise<SecurityProviderError | undefined>,
  ): Promise<SecurityProviderError | undefined> {
    const refusal = this.#reason ?? (await ntlm());
    if (refusal?.reasonCode !== 'NTLM_BLOCKED' && refusal?.reasonCode !== 'PROTECTED_USER') return refusal;
    try {
      const verdict = await kerberos();
      if (!verdict && this.#isLasting(refusal)) this.#reason = refusal;
      return verdict;
    } catch (error) {
      // The domain may allow NTLM again.
      this.#reason = undefined;
      if (!(error instanceof KerberosFailure)) throw error;
      const { reasonCode } = refusal;
      const why =
        reasonCode === 'NTLM_BLOCKED' ? 'The domain has NTLM turned off' : 'The account may not use NTLM';
      throw new SecurityProviderError(error.code, `${why}. ${error.message}`, { reasonCode, cause: error });
    }
  }
}

/** Kerberos gave no verdict on the account. */
export class KerberosFailure extends SecurityProviderError {
  constructor(
    code: 'STATUS_AUTHORITY_UNAVAILABLE' | 'STATUS_INVALID_CONFIGURATION',
    text: string,
    cause?: unknown,
  ) {
    super(code, `Kerberos cannot be used: ${text}`, { cause });
  }
}

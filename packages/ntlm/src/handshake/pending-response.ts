import { NtlmResponse, SecurityProviderError } from '@secprov/core';

/**
 * The response of a handshake in progress. It passes through a subclass's code, and comes back with the
 * session key, which only a check of its proof can give.
 */
export class PendingResponse extends NtlmResponse {
  readonly #finish: (sessionBaseKey: Uint8Array) => Uint8Array;
  #sessionKey: Uint8Array | undefined;

  /** `finish` checks the MIC, and returns the session key. */
  constructor(
    init: ConstructorParameters<typeof NtlmResponse>[0],
    finish: (sessionBaseKey: Uint8Array) => Uint8Array,
  ) {
    super(init);
    this.#finish = finish;
  }

  /** Ends the check of a response whose proof was right, and wipes the key that this gave. */
  static settle(response: NtlmResponse, sessionBaseKey: Uint8Array): void {
    try {
      if (response instanceof PendingResponse) response.#sessionKey ??= response.#finish(sessionBaseKey);
    } finally {
      sessionBaseKey.fill(0);
    }
  }

  /** Hands the key over, once. */
  static takeKey(response: PendingResponse): Uint8Array {
    const key = response.#sessionKey;
    response.#sessionKey = undefined;
    if (key) return key;
    throw new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      'The subclass accepted an NTLM response whose proof was not checked: pass it to super.authenticate, super.verify or this.verifyAgainst',
    );
  }

  static wipe(response: PendingResponse): void {
    response.#sessionKey?.fill(0);
    response.#sessionKey = undefined;
  }
}

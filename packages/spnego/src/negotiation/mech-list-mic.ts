import { SecurityProviderError } from '@secprov/core';
import type { Mechanism } from '@secprov/domain';

/** RFC 4178 5. */
export function requireMic(mechanism: Mechanism, mechList: Uint8Array, mic: Uint8Array | undefined): void {
  if (mic && mechanism.verifyMic(mechList, mic)) return;
  throw new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    `The mechListMIC is ${mic ? 'wrong' : 'missing'}: the mechanism list may have been changed on the way`,
  );
}

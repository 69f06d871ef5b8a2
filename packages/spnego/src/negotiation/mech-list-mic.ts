import { SecurityProviderError } from '@secprov/core';
import type { Mechanism } from '@secprov/domain';

/** RFC 4178 5. */
export function requireMic(
  mechanism: Pick<Mechanism, 'verifyMic'>,
  mechList: Uint8Array,
  mic: Uint8Array | undefined,
): void {
  if (!mic || !mechanism.verifyMic(mechList, mic)) throw badMic(mic);
}

/** The first of `others` that the MIC is of, unless it is of `mechList`. Throws if it is of none. */
export function signedList(
  mechanism: Mechanism,
  mechList: Uint8Array,
  others: Iterable<Uint8Array>,
  mic: Uint8Array | undefined,
): Uint8Array {
  if (mic && mechList.length > 0 && mechanism.verifyMic(mechList, mic)) return mechList;
  if (mic) for (const list of others) if (mechanism.verifyMic(list, mic)) return list;
  throw badMic(mic);
}

function badMic(mic: Uint8Array | undefined): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    `The mechListMIC is ${mic ? 'wrong' : 'missing'}: the mechanism list may have been changed on the way`,
  );
}

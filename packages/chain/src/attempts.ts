import { type ErrorCode, type Log, SecurityProviderError } from '@secprov/core';
import { asFailure } from './answer-cache.js';
import type { Authorities } from './authorities.js';
import type { Element } from './element.js';
import type { Route } from './routing.js';

const MAX_CAUSES = 8;
const VERDICT = 4;
/** Of all that the elements said, the highest is reported. Any other code is a verdict on the account. */
const WEIGHT: Partial<Record<ErrorCode, number>> = {
  STATUS_UNSUPPORTED: 0,
  STATUS_INVALID_TOKEN: 1,
  STATUS_ACCOUNT_NOT_FOUND: 2,
  STATUS_INVALID_CREDENTIALS: 3,
  STATUS_INVALID_STATE: 5,
  STATUS_AUTHORITY_UNAVAILABLE: 6,
  STATUS_INVALID_CONFIGURATION: 7,
};

const weigh = ({ code }: SecurityProviderError) => WEIGHT[code] ?? VERDICT;

export function isFault(error: SecurityProviderError): boolean {
  return weigh(error) > VERDICT;
}

/** Whether the authority may have counted the password as a wrong one. */
function mayHaveCounted(error: SecurityProviderError): boolean {
  if (error.code === 'STATUS_INVALID_CREDENTIALS' || weigh(error) === VERDICT) return true;
  let cause: unknown = error;
  for (let depth = 0; depth < MAX_CAUSES && cause instanceof SecurityProviderError; depth++) {
    if (cause.reasonCode === 'UNANSWERED_PROOF') return true;
    cause = cause.cause;
  }
  return false;
}

/**
 * Asks the route's elements in turn until one succeeds, those that have stalled last. A domain that gave a
 * verdict, or may have reached one, is not asked again.
 */
export async function firstSuccess<T>(
  { elements, claimed, failure, preferred }: Route,
  { authorities, log }: { authorities: Authorities; log: Log },
  ask: (element: Element) => Promise<T>,
): Promise<T> {
  let worst = failure;
  const refusers = new Set<Element>();
  const stalled = elements.filter((element) => element.stall.isStalled() && element !== preferred);
  for (const element of [...elements.filter((each) => !stalled.includes(each)), ...stalled]) {
    try {
      if (refusers.size > 0 && (await authorities.overlaps(element, refusers))) continue;
      return await element.stall.watch(() => ask(element));
    } catch (cause) {
      const error = asFailure(cause);
      if (!worst || weigh(error) > weigh(worst)) worst = error;
      const fields = { element: element.name, err: error };
      if (isFault(error)) log.warn(fields, 'An element of the chain failed');
      else log.debug(fields, 'An element of the chain declined');
      if (!mayHaveCounted(error)) continue;
      if (claimed || !authorities.several) break;
      refusers.add(element);
      await authorities.insistOn(element);
    }
  }
  throw (
    worst ??
    new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', 'No element of the chain serves that domain')
  );
}

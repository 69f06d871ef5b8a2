import { ConfigurationError, RestartError, SecurityProviderError, type TokenPlace } from '@secprov/core';
import type { ChainProviderOptions } from './chain-schema.js';
import { type Element, isDomain } from './element.js';
import { domainOf, routeDomain } from './routing.js';

/** The element that should challenge this client: by its hint, by the callback, or by the host it asked for. */
export async function preferredElement(
  elements: readonly Element[],
  { client = {}, selectElement }: ChainProviderOptions,
): Promise<Element | undefined> {
  const named = (name: string | undefined) => elements.find((element) => element.name === name);
  const hinted = named(client.hint);
  if (hinted) return hinted;
  const chosen = await selectElement?.(client);
  if (chosen && !named(chosen)) {
    throw new ConfigurationError([{ key: 'chain.names', message: 'lacks the name that selectElement gave' }]);
  }
  const ranked = (rank: number) => elements.find((element) => element.rankHost(client.host ?? '') === rank);
  return named(chosen) ?? ranked(2) ?? ranked(1);
}

export function placeToken(elements: readonly Element[], token: Uint8Array): TokenPlace | undefined {
  const takers = elements.filter((each) => each.httpSchemes.length > 0 && each.mayTake(token));
  if (takers.length === 0) throw untaken(token);
  const placer = takers.find(({ provider }) => provider.placeToken);
  // An element that cannot place tokens gives no answer alone, and so gives none through the chain.
  return placer?.provider.placeToken?.(token);
}

export function untaken(token: Uint8Array): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    token instanceof Uint8Array ? 'No element of the chain takes this token' : 'A token must be a Uint8Array',
  );
}

export function peekName(elements: readonly Element[], token: Uint8Array): string | undefined {
  for (const { provider } of elements) {
    const name = provider.peekName?.(token);
    if (name !== undefined) return name;
  }
  return undefined;
}

/**
 * A response fits only the account that issued the challenge ([MS-APDS] 3.1.5.2). Throws if a later token
 * names another element's domain. Returns the failure of an element that is down and might serve it.
 */
export async function checkChallenger(
  token: Uint8Array,
  { element, missed }: { element: Element; missed?: string | undefined },
  all: readonly Element[],
): Promise<SecurityProviderError | undefined> {
  const domain = domainOf(element.provider.peekName?.(token));
  if (domain === undefined || isDomain(await element.serves(domain))) return undefined;
  const { elements, claimed, failure } = await routeDomain(domain, all);
  if (!claimed || elements.includes(element)) return failure;
  const able = elements.filter((each) => each.provider.placeToken && each.mayTake(token));
  const other = able.find(({ name }) => name !== missed);
  if (other) throw new RestartError(other.name, `The user's domain is served by ${other.name}`);
  if (able.length > 0) {
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `The element ${missed} could not challenge`,
    );
  }
  throw new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', "The user's domain takes no such token");
}

import { isDn, parseName, SecurityProviderError } from '@secprov/core';
import { type Element, isDomain } from './element.js';

/** Where a name may go. */
export interface Route {
  readonly elements: readonly Element[];
  /** The name's domain is known to be theirs, so that one verdict speaks for all. */
  readonly claimed: boolean;
  /** The client was sent to this one, so it keeps its place even if it has stalled. */
  readonly preferred?: Element | undefined;
  /** Why an element that may serve the name is not among them. */
  readonly failure?: SecurityProviderError | undefined;
}

/** The domain in `CORP\alice`, `alice@corp.test` or, as a ticket gives it, `@CORP.TEST`. */
export function domainOf(name: string | undefined): string | undefined {
  if (name === undefined || isDn(name)) return undefined;
  return (parseName(name).domain ?? (name.startsWith('@') ? name.slice(1) : undefined)) || undefined;
}

/** Those of `among` that `name` may be sent to, in their order. Any of `all` can claim its domain. */
export async function route(
  name: string | undefined,
  all: readonly Element[],
  among: readonly Element[] = all,
): Promise<Route> {
  const domain = domainOf(name);
  if (domain === undefined) return { elements: among, claimed: false };
  const claim = await routeDomain(domain, all);
  if (claim.claimed) {
    const serving = new Set(claim.elements);
    return { ...claim, elements: among.filter((element) => serving.has(element)) };
  }
  // No authority lists the alternative suffixes of its users' principal names.
  if (!name?.includes('\\')) return { elements: among, claimed: false };
  const homes = await Promise.all(among.map((element) => element.home()));
  return { ...claim, elements: among.filter((_, index) => homes[index] === null) };
}

/** The elements that serve a domain. One that is down is waited for only if no other serves it, and it has not stalled. */
export async function routeDomain(domain: string, all: readonly Element[]): Promise<Route> {
  const ask = (insist: boolean) =>
    Promise.all(all.map((element) => element.serves(domain, insist && !element.stall.isStalled())));
  const isDown = (answer: unknown) => answer instanceof SecurityProviderError;
  const serving = (answers: Awaited<ReturnType<typeof ask>>) =>
    all.filter(
      (each, index) => isDomain(answers[index]) || (isDown(answers[index]) && each.declares(domain)),
    );
  let answers = await ask(false);
  if (serving(answers).length === 0 && answers.some(isDown)) answers = await ask(true);
  const elements = serving(answers);
  const claimed = elements.length > 0;
  return { elements, claimed, failure: claimed ? undefined : answers.find(isDown) };
}

import { type Domain, foldName, namesDomain, parseName } from '@secprov/core';
import { LRUCache } from 'lru-cache';
import type { Domains } from './authority.js';

const MAX_SUFFIXES = 1000;

type Claim = { readonly domain: string; readonly user: string };

/** The listed domain of that name, or else the nearest one above it in DNS. */
export function domainBehind(name: string, { all }: Domains): Domain | undefined {
  const labels = name.split('.');
  for (const index of labels.keys()) {
    const suffix = labels.slice(index).join('.');
    const found = all.find((each) => namesDomain(suffix, each));
    if (found) return found;
  }
  return undefined;
}

/**
 * Sorts logons by the domain that must answer them, so that those of a dead trust wait only for each other.
 * A client chooses the name, so names that nothing explains share one lane.
 */
export class DomainLanes {
  /** Suffixes of principal names, and domains deep in a trusted forest, as successful logons have shown them. */
  readonly #learnt = new LRUCache<string, string>({ max: MAX_SUFFIXES });

  /** Nothing for the home domain. */
  of(claim: Claim, domains: Domains): string | undefined {
    const claimed = claimedDomain(claim, domains);
    if (!claimed || namesDomain(claimed, domains.home)) return undefined;
    const listed = domains.all.find((each) => namesDomain(claimed, each));
    const lane = listed?.netbiosName ?? this.#learnt.get(foldName(claimed));
    if (lane !== undefined) return namesDomain(lane, domains.home) ? undefined : lane;
    return `?${domainBehind(claimed, domains)?.netbiosName ?? ''}`;
  }

  learn(claim: Claim, domains: Domains, accountDomain: string): void {
    const claimed = claimedDomain(claim, domains);
    if (claimed) this.#learnt.set(foldName(claimed), accountDomain);
  }
}

function claimedDomain({ domain, user }: Claim, { home }: Domains): string | undefined {
  return domain && !namesDomain(domain, home) ? domain : parseName(user).domain;
}

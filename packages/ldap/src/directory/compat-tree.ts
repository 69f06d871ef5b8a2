import { isWithin, normalizeDn } from '@secprov/core';
import type { RawEntry } from '../codec/attribute-values.js';
import type { Entries } from './entries.js';
import type { Query } from './search-page.js';

/** Only directly under the naming context, where nobody but its administrator makes containers. */
function originalDn(dn: string, domainDn: string): string | undefined {
  const tree = `cn=compat,${domainDn}`;
  if (!isWithin(dn, tree)) return undefined;
  return normalizeDn(dn).slice(0, -normalizeDn(tree).length) + normalizeDn(`cn=accounts,${domainDn}`);
}

/**
 * FreeIPA shows each user and group under `cn=accounts` a second time under `cn=compat`, for old clients.
 * This puts the original in the place of each copy, once. The original alone must match `filter`: a copy lacks
 * most attributes, and so passes a filter that shuts the user out. An entry without an original under `base` stays.
 */
export async function withoutCopies(
  entries: Entries,
  found: readonly RawEntry[],
  domainDn: string,
  { base, filter, attributes }: Pick<Query, 'base' | 'filter' | 'attributes'>,
  /** Entries that are known to match, by normalised DN. */
  known?: ReadonlyMap<string, RawEntry>,
): Promise<RawEntry[]> {
  if (!found.some(({ dn }) => /compat/i.test(dn))) return [...found];
  const result = new Map(found.map((entry) => [normalizeDn(entry.dn), entry]));
  for (const [dn] of [...result]) {
    const target = originalDn(dn, domainDn);
    if (target === undefined || !isWithin(target, base)) continue;
    const original =
      result.get(target) ?? known?.get(target) ?? (await entries.read(target, attributes, filter));
    if (original) result.set(target, original);
    if (original || (await entries.read(target, []))) result.delete(dn);
  }
  return [...result.values()];
}

/** Up to here the authority's order costs a session some hundreds of bytes at most. */
const MAX_IN_GIVEN_ORDER = 100;

/**
 * A long list of SIDs by domain and number, which exported state packs into half the room. The first stays
 * first, since a logon gives the primary group there. A short list is left as it is.
 */
export function inPackingOrder(sids: readonly string[]): readonly string[] {
  if (sids.length <= MAX_IN_GIVEN_ORDER) return sids;
  const byDomain = new Map<string, { sid: string; rid: number }[]>();
  for (const sid of sids.slice(1)) {
    const cut = sid.lastIndexOf('-') + 1;
    const domain = sid.slice(0, cut);
    const members = byDomain.get(domain) ?? [];
    members.push({ sid, rid: Number(sid.slice(cut)) });
    byDomain.set(domain, members);
  }
  const sorted = [...byDomain.values()].flatMap((members) => members.sort((a, b) => a.rid - b.rid));
  return [...sids.slice(0, 1), ...sorted.map(({ sid }) => sid)];
}

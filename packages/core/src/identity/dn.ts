/** One `type=value`, with the value unescaped. */
interface Assertion {
  readonly type: string;
  readonly value: string;
}

/** The relative names of a DN, the entry's own first. */
export type ParsedDn = readonly (readonly Assertion[])[];

const ASSERTION = / *([a-z][a-z\d-]*|\d+(?:\.\d+)+) *=((?:[^\\,+]|\\.)*)([,+]|$)/gisy;

/** RFC 4514 section 3, and spaces round the separators. `undefined` for text that is no DN. */
export function parseDn(text: string): ParsedDn | undefined {
  const rdns: Assertion[][] = [];
  let rdn: Assertion[] = [];
  for (const [, type = '', value = '', separator] of text.matchAll(ASSERTION)) {
    rdn.push({ type: type.toLowerCase(), value: unescapeValue(value) });
    if (separator === '+') continue;
    rdns.push(rdn);
    if (separator === '') return rdns;
    rdn = [];
  }
  return undefined;
}

/** One spelling for all the ways to write a DN: lower case, no spare spaces, the fewest escapes. */
export function normalizeDn(text: string): string {
  return parseDn(text)?.map(formatRdn).join(',') ?? lowerCase(text);
}

/** Whether `dn` is `base` or lies under it. */
export function isWithin(dn: string, base: string): boolean {
  const [inner, outer] = [parseDn(dn), parseDn(base)];
  if (!inner || !outer) return false;
  return inner.slice(-outer.length).map(formatRdn).join() === outer.map(formatRdn).join();
}

/** RFC 2247: `corp.test` for a DN that ends in `dc=corp,dc=test`. */
export function dnsNameOf(dn: string): string | undefined {
  const parts = (parseDn(dn) ?? []).map((rdn) => rdn[0]);
  const labels = parts.slice(parts.findLastIndex((part) => part?.type !== 'dc') + 1);
  return labels.map((part) => part?.value.toLowerCase()).join('.') || undefined;
}

/** A value as caseIgnoreMatch compares it (RFC 4518), near enough to tell which values collide. */
export function matchingForm(value: string): string {
  return value.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

/** Only letters that come back in upper case: `toLowerCase()` makes one of `ẞ` and `ß`, which are two to a server. */
function lowerCase(text: string): string {
  return text.replace(/[A-Z\u0080-\uffff]/g, (unit) => {
    const lower = unit.toLowerCase();
    return lower.toUpperCase() === unit ? lower : unit;
  });
}

function formatRdn(rdn: readonly Assertion[]): string {
  return rdn
    .map(({ type, value }) => `${type}=${lowerCase(value).replace(/["+,;<>\\]|^[ #]| $/g, '\\$&')}`)
    .sort()
    .join('+');
}

function unescapeValue(written: string): string {
  const pieces: string[] = written.match(/(?:\\[\da-f]{2})+|\\.|./gis) ?? [];
  const last = pieces.findLastIndex((piece) => piece !== ' ');
  return pieces
    .slice(
      pieces.findIndex((piece) => piece !== ' '),
      last + 1,
    )
    .map((piece) =>
      piece.length > 2 ? Buffer.from(piece.replaceAll('\\', ''), 'hex').toString() : piece.at(-1),
    )
    .join('');
}

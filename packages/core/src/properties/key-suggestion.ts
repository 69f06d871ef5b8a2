import { baseKey, elementKey, looksSecret } from './property-names.js';
import type { Vocabulary } from './vocabulary.js';

/** The element that `name` was probably meant to be. `dc1` and `dc2`, or `a` and `b`, differ on purpose. */
export function suggestElement(name: string, listed: readonly string[]): string | undefined {
  const stem = (text: string) => text.replace(/\d/g, '');
  const written = name.toLowerCase();
  return listed.find((each) => {
    const meant = each.toLowerCase();
    const limit = meant.length >= 7 ? 2 : 1;
    if (meant.length < 3 || Math.abs(meant.length - written.length) > limit) return false;
    return stem(written) !== stem(meant) && distance(written, meant) <= limit;
  });
}

/** The name that an unknown key was probably meant to be. Foreign keys have none. */
export function suggestKey(
  key: string,
  vocabulary: Vocabulary,
  first: readonly string[] = [],
): string | undefined {
  const own = elementKey(key);
  const base = baseKey(own);
  if (base.length > 200) return undefined;
  const names = [...new Set([...first, ...vocabulary.names])];
  const secrets = names.filter(looksSecret).flatMap((name) => [`${name}.file`, `${name}.encrypted`]);
  const [best] = [...names, ...secrets]
    .map((name) => ({
      name,
      cost: cost(base.toLowerCase(), name.toLowerCase(), vocabulary.rules.includes(name)),
    }))
    .filter((each) => each.cost < Number.POSITIVE_INFINITY)
    .sort((a, b) => a.cost - b.cost);
  return (
    best &&
    key.slice(0, key.length - own.length) +
      baseKey(best.name) +
      (own.slice(base.length) || best.name.slice(baseKey(best.name).length))
  );
}

function cost(key: string, name: string, isRule: boolean): number {
  // Every program has a `LOG_LEVEL` or a `logPath` of its own.
  if (name.startsWith('log.') && !key.includes('.')) return Number.POSITIVE_INFINITY;
  const [a, b] = [key.replace(/[\s._-]/g, ''), name.replaceAll('.', '')];
  // An access rule that is ignored lets people in, so these get more room.
  const limit = isRule && startsAlike(key, name) ? 4 : b.length >= 11 && a[0] === b[0] ? 2 : 1;
  const edits = Math.abs(a.length - b.length) <= limit ? distance(a, b) : Number.POSITIVE_INFINITY;
  if (edits <= limit) return edits;
  const tail = key.startsWith(name) ? key.slice(name.length) : '.';
  return !tail.includes('.') && (tail.length <= 3 || looksSecret(name)) ? 5 : Number.POSITIVE_INFINITY;
}

/** The same noun, singular or plural, and the same stem after it: `group.deny` and `groups.denied`. */
function startsAlike(key: string, name: string): boolean {
  const singular = (text: string) => text.replace(/s\./, '.');
  return singular(key).startsWith(singular(name).slice(0, -3));
}

/** Edits from one to the other, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (before[j - 2] ?? 0) + 1 : change;
      row.push(Math.min(change, swap, (previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [before, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

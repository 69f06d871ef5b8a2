import { unquote } from './written-value.js';

/** A quote counts only around a whole item, so `O'Brien` is plain text. */
const ITEM = /\s*(?:"[^"]*"|'[^']*'|“[^“”]*”|‘[^‘’]*’)\s*(?:,|$)|[^,]*(?:,|$)/gy;

/** The items of a comma-separated list, each with its quotes. */
export function splitList(text: string): string[] {
  return (text.match(ITEM) ?? []).map((item) => item.replace(/,$/, '').trim()).filter((item) => item !== '');
}

/** A list of groups with commas alone between its items, where it had semicolons, line ends or `[ ]` around it. */
export function withCommas(text: string): string {
  const inner = /^\s*\[([^[\]]*)\]\s*$/.exec(text)?.[1] ?? text;
  return inner.replace(/"[^"]*"|“[^“”]*”|(?<![^\s,;])'[^']*'|[;\r\n]/g, (found) =>
    found.length > 1 ? found : ',',
  );
}

/** Outside quotes, the commas of a DN cannot be told from those of the list. */
export function hasUnquotedDn(text: string): boolean {
  return splitList(text).some((item) => item.includes('=') && unquote(item) === item);
}

/** A quote counts only around a whole name, so `O'Brien` is plain text. */
const QUOTED = /^(?:"(.*)"|'(.*)'|“(.*)”|‘(.*)’)$/;
const QUALIFIED = /[\\/@=]/;
/** Another separator, a stray quote, an invisible character, or a comment. `Team #1` and `R&amp;D` are names. */
const UNCLEAR =
  /(?<!&\w{1,8});|[|"“”`，、；\p{Cc}\u200B\u2060\uFEFF]|^['‘]|['’]\s+['‘]|(?:^|\s)(?:#(?!\d)|!|--\s)|#\s/u;

/** The groups of an account, or what was expected. A name that is misread would escape `groups.denied`. */
export function readGroups(text: string): { groups: string[] } | string {
  const groups = (/^\[(.*)\]$/.exec(text)?.[1] ?? text)
    .split(',')
    .map((item) => item.trim())
    .map((item) => (QUOTED.test(item) ? item.slice(1, -1).trim() : item))
    .filter((group) => group !== '');
  if (groups.some((group) => UNCLEAR.test(group) || hasStrayBracket(group))) {
    return 'must be group names separated by commas, with any comment on a line of its own';
  }
  return groups.some((group) => QUALIFIED.test(group)) ? 'must be group names without a domain' : { groups };
}

/** `Sales (Paris)` is a name; `(Sales)` and `(Sales` are what is left of a list. */
function hasStrayBracket(name: string): boolean {
  return ['()', '[]', '{}', '<>'].some(
    ([open = '', close = '']) =>
      (name.startsWith(open) && name.endsWith(close)) || name.includes(open) !== name.includes(close),
  );
}

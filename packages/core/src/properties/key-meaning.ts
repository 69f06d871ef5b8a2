import { plainKey } from './property-names.js';
import type { Vocabulary } from './vocabulary.js';

/** The key of ours that another spelling ends in. */
export interface Meaning {
  readonly key: string;
  /** What stands before it: nothing, a name of this product, or a name that may be another program's. */
  readonly prefix: 'none' | 'ours' | 'foreign';
  /** It is one item of a list, as in `groups.denied[0]`. */
  readonly item: boolean;
}

const MAX_KEY = 300;
const OWN_NAME = /^(?:secprov|sso|jespa)$/;
const OWN_PREFIX = /^(?:.*?\.)??(?:secprov|sso|jespa)\./i;
const ITEM = /(?:\[\d*\]|[._]+\d+|\.-)$/;
const SUBJECT = /^(?:groups?|users?|roles?|members?|membership)$/;
const BARE_RULE = /^(?:allow(?:ed)?|deny|denied|(?:allow|deny|block|black|white)list)$/;
const VERDICT =
  /^(?:(?:dis)?allow|den[yi]|requir|block|ban(?:ned)?$|(?:ex|in)clude|permit|forbid|reject|refuse|restrict|(?:white|black)list|only$|(?:in)?valid$)/;
/** As Samba, sssd and TCP wrappers write it, and lists of accounts to shut out. */
const OTHER_RULE =
  /^(?:hosts(?:allow|deny)|(?:allow|deny)hosts|(?:ad|ldap)accessfilter|(?:disabled|locked|denied|blocked|banned)(?:users|accounts)|accounts(?:denied|blocked|banned|allowed))$/;
/** What follows Apache's `Require`. */
const REQUIRED = /^(?:not\s|all\s+denied|(?:\w+-)?(?:group|user|role|claim|ip|host|dn|filter|attribute)\s)/i;
const INCLUDE =
  /^(?:includes?(?:optional)?|imports?|source|extends|properties|config|rules)(?:file|path|dir)?$/;
const CONFIG_FILE = /\.(?:properties|accounts)\b/i;
const ANY_CONFIG_FILE = /\.(?:conf|cfg|ini|env|rules|d)\b|^["']?(?:\/|[a-z]:\\)[^.*]+$/i;

export function meaningOf(written: string, vocabulary: Vocabulary): Meaning | undefined {
  if (written.length > MAX_KEY) return undefined;
  const bare = written.replace(/["'`“”‘’]/g, '').replace(/^(?:export|set)\s+/i, '');
  const path = bare.replace(ITEM, '');
  const item = path !== bare;
  if (vocabulary.knows(path))
    return { key: plainKey(path), prefix: plainKey(path) === path ? 'none' : 'ours', item };
  // The name of a chain's element is the operator's own, and must stay as it is.
  const rest = path.replace(OWN_PREFIX, '');
  if (/^chain\.[^.]+\../i.test(path)) return { key: path, prefix: 'none', item };
  if (/^chain\.[^.]+\../i.test(rest)) return { key: rest, prefix: 'ours', item };
  const words = wordsOf(path);
  for (let start = 0; start < words.length; start++) {
    const key = vocabulary.keyOf(words.slice(start).join(''));
    if (key === undefined) continue;
    const before = words[start - 1];
    return { key, prefix: before === undefined ? 'none' : OWN_NAME.test(before) ? 'ours' : 'foreign', item };
  }
  return undefined;
}

/** Whether a key that is none of ours reads as if it said who may come in. */
export function looksLikeRule(written: string, value = ''): boolean {
  const words = wordsOf(written.slice(0, MAX_KEY));
  const own = words.slice(words.findLastIndex((word) => OWN_NAME.test(word)) + 1);
  if (OTHER_RULE.test(own.join('')) || (own.join('') === 'require' && REQUIRED.test(value))) return true;
  if (own[0] === 'groups' || BARE_RULE.test(own.join(''))) return true;
  if (/groups?(?:den|allow|requir)|(?:denied|deny|allow(?:ed)?|required?)groups?/.test(own.join('')))
    return true;
  return own.some((word) => SUBJECT.test(word)) && own.some((word) => VERDICT.test(word));
}

/** Whether a key that is none of ours reads as if it brought in the properties of another file. */
export function looksLikeInclude(written: string, value: string): boolean {
  const words = wordsOf(written.slice(0, MAX_KEY));
  const name = words.slice(words.findLastIndex((word) => OWN_NAME.test(word)) + 1).join('');
  const path = value.slice(0, MAX_KEY);
  return (
    INCLUDE.test(name) &&
    (CONFIG_FILE.test(path) || (name.startsWith('include') && ANY_CONFIG_FILE.test(path)))
  );
}

function wordsOf(key: string): string[] {
  const spaced = key.normalize('NFKC').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

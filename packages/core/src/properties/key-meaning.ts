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
const SUBJECT = /^(?:groups?|users?|roles?|members?)$/;
const BARE_RULE = /^(?:allow(?:ed)?|deny|denied|(?:allow|deny|block|black|white)list)$/;
const VERDICT =
  /^(?:(?:dis)?allow|den[yi]|requir|block|ban(?:ned)?$|(?:ex|in)clude|permit|forbid|reject|refuse|restrict|(?:white|black)list|only$)/;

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
export function looksLikeRule(written: string): boolean {
  const words = wordsOf(written.slice(0, MAX_KEY));
  const own = words.slice(words.findLastIndex((word) => OWN_NAME.test(word)) + 1);
  if (own[0] === 'groups' || BARE_RULE.test(own.join(''))) return true;
  if (/groups?(?:den|allow|requir)|(?:denied|deny|allow(?:ed)?|required?)groups?/.test(own.join('')))
    return true;
  return own.some((word) => SUBJECT.test(word)) && own.some((word) => VERDICT.test(word));
}

function wordsOf(key: string): string[] {
  const spaced = key.normalize('NFKC').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

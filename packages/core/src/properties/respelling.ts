import type { ConfigurationProblem } from '../errors.js';
import { looksLikeRule, type Meaning, meaningOf } from './key-meaning.js';
import { baseKey, isGroupRule, isKnownKey, mayHoldSecret, plainKey, suggestKey } from './property-names.js';
import { isSet, type WrittenEntry } from './written-entry.js';

/** A key that is ignored, though it may have been meant for us. */
export interface Doubt extends ConfigurationProblem {
  /** It may have been meant to keep somebody out. */
  readonly rule: boolean;
}

const GUARD = /^(?:groups|bindings)\./i;
/** Other programs have these too, and to take theirs would open paths or trust strangers. */
const COMMON = /^(?:log\.|excludes|http\.proxies|dns\.servers)/i;
/** Under a heading these may be another program's, if the file has keys of ours that are written in full. */
const SHARED = /^(?:service\.password|accounts\.|properties\.|state\.|http\.origins)/i;
const RULE_IN_VALUE = /groups[\W_]{1,8}(?:denied|allowed)["']?\s*[=:]/i;
const SWALLOWED = 'has a group rule in its value, where it is ignored: give the rule a line of its own';
const NO_RULE = 'looks like an access rule, but is ignored: the rules are groups.allowed and groups.denied';

/** Gives each entry that plainly means one of our keys that key, and says where the meaning is not plain. */
export function respell(written: readonly WrittenEntry[]): { entries: WrittenEntry[]; doubts: Doubt[] } {
  const exact = new Set(written.filter((each) => isExact(each) && isSet(each)).map(({ key }) => nameOf(key)));
  const entries: WrittenEntry[] = [];
  const lists = new Map<string, WrittenEntry>();
  const doubts: Doubt[] = [];
  for (const entry of written) {
    const { key, value, section, file, line } = entry;
    if (isExact(entry) || entry.heads) {
      if (!entry.nested) entries.push(entry);
      if (RULE_IN_VALUE.test(textOf(value))) doubts.push({ key, file, line, message: SWALLOWED, rule: true });
      continue;
    }
    const path = section === undefined ? key : `${section}.${key}`;
    const meaning = meaningIn(entry, path);
    const rule = meaning !== undefined && GUARD.test(meaning.key);
    const outranked = meaning !== undefined && !rule && exact.has(nameOf(meaning.key));
    const headed = file !== undefined && section !== undefined && exact.size > 0;
    const shared = headed && meaning?.prefix === 'none' && SHARED.test(meaning.key);
    if (meaning && !outranked && !shared && isPlain(meaning, entry)) {
      const renamed = { ...entry, key: meaning.key };
      if (meaning.item) lists.set(meaning.key, withItem(lists.get(meaning.key), renamed));
      else if (isSet(entry) || !exact.has(nameOf(meaning.key))) entries.push(renamed);
      continue;
    }
    if (!entry.nested) entries.push(entry);
    const doubt = (message: string, isRule: boolean) => {
      const shown = entry.unseparated || mayHoldSecret(path) ? undefined : path;
      doubts.push({ key: shown, file, line, message, rule: isRule });
    };
    const meant = meaning?.key ?? (section === undefined ? undefined : suggestKey(path, []));
    if (
      meant &&
      (GUARD.test(plainKey(meant)) || (meaning?.prefix !== 'foreign' && mayBeOurs(meant, entry)))
    ) {
      doubt(`is ignored: if it is meant for secprov, write ${meant}`, GUARD.test(plainKey(meant)));
    } else if (looksLikeRule(path) || looksLikeRule(key) || RULE_IN_VALUE.test(textOf(value))) {
      doubt(NO_RULE, true);
    }
  }
  // `groups.denied:` may stand, with no value, above its items.
  const kept = entries.filter((entry) => isSet(entry) || !lists.has(entry.key));
  return { entries: [...kept, ...lists.values()], doubts };
}

/** A heading says nothing about a key that is whole without it. */
function isExact({ key, nested }: WrittenEntry): boolean {
  return !nested && (isKnownKey(key) || /^chain\.[^.]+\.hosts$/i.test(plainKey(key)));
}

function meaningIn({ key, nested }: WrittenEntry, path: string): Meaning | undefined {
  const whole = meaningOf(path);
  return nested || (whole && whole.prefix !== 'foreign') ? whole : (meaningOf(key) ?? whole);
}

function isPlain({ key, prefix, item }: Meaning, entry: WrittenEntry): boolean {
  if (prefix === 'foreign') return false;
  // A near miss such as `groups_denied` is refused, with the right spelling.
  if (!entry.nested && !item && !/["']/.test(entry.key) && suggestKey(entry.key, [])) return false;
  if (/^log\.level/i.test(key))
    return /^\d$/.test(textOf(entry.value)) && (prefix === 'ours' || !!entry.nested);
  return prefix === 'ours' || !COMMON.test(key) || (entry.section === undefined && entry.key.includes(key));
}

function mayBeOurs(meant: string, entry: WrittenEntry): boolean {
  return isSet(entry) && !meant.startsWith('log.');
}

function withItem(list: WrittenEntry | undefined, item: WrittenEntry): WrittenEntry {
  const fault = typeof item.value === 'string' ? item.fault : 'has an item that is not text';
  const text = textOf(item.value);
  const value = isGroupRule(item.key) && /^[\w.-]+\s*=/.test(text) ? `"${text}"` : text;
  if (!list) return { ...item, value, fault };
  const emptied = list.emptied || item.emptied;
  return { ...list, value: `${list.value}, ${value}`, fault: list.fault ?? fault, emptied };
}

function nameOf(key: string): string {
  return baseKey(plainKey(key)).toLowerCase();
}

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

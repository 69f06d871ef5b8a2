import type { ConfigurationProblem } from '../errors.js';
import { looksLikeInclude, looksLikeRule, type Meaning, meaningOf } from './key-meaning.js';
import { suggestKey } from './key-suggestion.js';
import { baseKey, elementKey, mayHoldSecret, plainKey } from './property-names.js';
import type { Vocabulary } from './vocabulary.js';
import { isSet, type WrittenEntry } from './written-entry.js';

/** A key that is ignored, though it may have been meant for us. */
export interface Doubt extends ConfigurationProblem {
  /** It may have been meant to keep somebody out. */
  readonly rule: boolean;
}

const SWALLOWED = 'has a group rule in its value, where it is ignored: give the rule a line of its own';

/** Gives each entry that plainly means one of our keys that key, and says where the meaning is not plain. */
export function respell(
  written: readonly WrittenEntry[],
  vocabulary: Vocabulary,
): { entries: WrittenEntry[]; doubts: Doubt[] } {
  // A heading says nothing about a key that is whole without it.
  const isExact = ({ key, nested }: WrittenEntry) => !nested && vocabulary.knows(key);
  const ruleInValue = rulePattern(vocabulary);
  const exact = new Set(written.filter((each) => isExact(each) && isSet(each)).map(({ key }) => nameOf(key)));
  const entries: WrittenEntry[] = [];
  const lists = new Map<string, WrittenEntry>();
  const doubts: Doubt[] = [];
  for (const entry of written) {
    const { key, value, section, file, line } = entry;
    if (isExact(entry) || entry.heads) {
      if (!entry.nested) entries.push(entry);
      if (ruleInValue?.test(textOf(value))) doubts.push({ key, file, line, message: SWALLOWED, rule: true });
      continue;
    }
    const path = section === undefined ? key : `${section}.${key}`;
    const meaning = meaningIn(entry, path, vocabulary);
    const rule = meaning !== undefined && isGuard(meaning.key, vocabulary);
    const outranked = meaning !== undefined && !rule && exact.has(nameOf(meaning.key));
    const headed = file !== undefined && section !== undefined && exact.size > 0;
    const shared =
      headed && meaning?.prefix === 'none' && commonName(meaning.key, vocabulary) === 'under-heading';
    if (meaning && !outranked && !shared && isPlain(meaning, entry, vocabulary)) {
      const renamed = { ...entry, key: meaning.key };
      if (meaning.item) lists.set(meaning.key, withItem(lists.get(meaning.key), renamed, vocabulary));
      else if (isSet(entry) || !exact.has(nameOf(meaning.key))) entries.push(renamed);
      continue;
    }
    if (!entry.nested) entries.push(entry);
    const doubt = (message: string, isRule: boolean) => {
      const shown = entry.unseparated || mayHoldSecret(path) ? undefined : path;
      doubts.push({ key: shown, file, line, message, rule: isRule });
    };
    const meant = meaning?.key ?? (section === undefined ? undefined : suggestKey(path, vocabulary));
    if (meant && (isGuard(meant, vocabulary) || (meaning?.prefix !== 'foreign' && mayBeOurs(meant, entry)))) {
      doubt(`is ignored: if it is meant for secprov, write ${meant}`, isGuard(meant, vocabulary));
    } else if (looksLikeInclude(key, textOf(value))) {
      doubt('is ignored, with any rules in the file that it names: write properties.path', true);
    } else if (looksLikeRule(path) || looksLikeRule(key, textOf(value)) || ruleInValue?.test(textOf(value))) {
      doubt(
        `looks like an access rule, but is ignored: the rules are ${vocabulary.rules.join(' and ')}`,
        true,
      );
    }
  }
  // `groups.denied:` may stand, with no value, above its items.
  const kept = entries.filter((entry) => isSet(entry) || !lists.has(entry.key));
  return { entries: [...kept, ...lists.values()], doubts };
}

/** Finds a rule, with any marks between its words, and then `=` or `:`. */
function rulePattern({ rules }: Vocabulary): RegExp | undefined {
  const names = rules.map((name) => name.replace(/[\W_]+/g, '[\\W_]{1,8}'));
  return names.length > 0 ? new RegExp(`(?:${names.join('|')})["']?\\s*[=:]`, 'i') : undefined;
}

function isGuard(key: string, vocabulary: Vocabulary): boolean {
  return isTopLevel(key) && vocabulary.isGuard(key);
}

function commonName(key: string, vocabulary: Vocabulary): string | undefined {
  return isTopLevel(key) ? vocabulary.trait(key, 'commonName') : undefined;
}

/** A key under an element is plainly ours, whatever it ends in. */
function isTopLevel(key: string): boolean {
  return elementKey(key) === plainKey(key);
}

function meaningIn({ key, nested }: WrittenEntry, path: string, vocabulary: Vocabulary): Meaning | undefined {
  const whole = meaningOf(path, vocabulary);
  return nested || (whole && whole.prefix !== 'foreign') ? whole : (meaningOf(key, vocabulary) ?? whole);
}

function isPlain({ key, prefix, item }: Meaning, entry: WrittenEntry, vocabulary: Vocabulary): boolean {
  if (prefix === 'foreign') return false;
  // A near miss such as `groups_denied` is refused, with the right spelling.
  if (!entry.nested && !item && !/["']/.test(entry.key) && suggestKey(entry.key, vocabulary)) return false;
  if (/^log\.level/i.test(key))
    return /^\d$/.test(textOf(entry.value)) && (prefix === 'ours' || !!entry.nested);
  return (
    prefix === 'ours' ||
    commonName(key, vocabulary) !== 'always' ||
    (entry.section === undefined && entry.key.includes(key))
  );
}

function mayBeOurs(meant: string, entry: WrittenEntry): boolean {
  return isSet(entry) && !meant.startsWith('log.');
}

function withItem(list: WrittenEntry | undefined, item: WrittenEntry, vocabulary: Vocabulary): WrittenEntry {
  const fault = typeof item.value === 'string' ? item.fault : 'has an item that is not text';
  const text = textOf(item.value);
  const value = vocabulary.isAccessRule(item.key) && /^[\w.-]+\s*=/.test(text) ? `"${text}"` : text;
  if (!list) return { ...item, value, fault, quoted: undefined };
  const emptied = list.emptied || item.emptied;
  return { ...list, value: `${list.value}, ${value}`, fault: list.fault ?? fault, emptied };
}

function nameOf(key: string): string {
  return baseKey(plainKey(key)).toLowerCase();
}

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

import type { ConfigurationProblem } from '../errors.js';
import { suggestElement, suggestKey } from './key-suggestion.js';
import { elementKey, isBareKey, looksSecret, mayHoldSecret } from './property-names.js';
import type { Vocabulary } from './vocabulary.js';
import type { WrittenEntry } from './written-entry.js';

interface Reader {
  readonly vocabulary: Vocabulary;
  /** The keys that it reads itself. */
  readonly names: readonly string[];
  /** What stood before each key, in a subset. */
  readonly prefix: string;
  /** The elements of its chain. */
  readonly listed: readonly string[];
}

/** The keys that are misspelt or misplaced. */
export function reviewKeys(
  entries: Iterable<WrittenEntry>,
  { vocabulary, names, prefix, listed }: Reader,
): { problems: ConfigurationProblem[]; warnings: ConfigurationProblem[] } {
  const problems: ConfigurationProblem[] = [];
  const warnings: ConfigurationProblem[] = [];
  for (const { key, file, line, ours, secretWarning, unseparated } of entries) {
    const ofElement = elementKey(key) !== key;
    const inElement = ofElement || prefix !== '';
    const place = { file, line, key: unseparated || mayHoldSecret(key) ? undefined : prefix + key };
    const element = ofElement ? key.split('.')[1]?.toLowerCase() : undefined;
    if (element && listed.length > 0 && !listed.some((each) => each.toLowerCase() === element)) {
      const meant = suggestElement(element, listed);
      const message = `is for an element that is not in ${vocabulary.listKey}`;
      if (meant)
        problems.push({
          ...place,
          message: `${message}: did you mean ${meant}?`,
          reasonCode: 'MISSPELT_KEY',
        });
      else warnings.push({ ...place, message: `${message}, and is ignored` });
    }
    if (ofElement && vocabulary.isForWholeChain(key)) {
      problems.push({
        ...place,
        message: `cannot be set for one element: set ${elementKey(key)} for the whole chain`,
      });
    }
    if (vocabulary.knows(key, inElement)) {
      if (secretWarning && looksSecret(key) && !ofElement)
        warnings.push({ ...place, message: secretWarning });
      continue;
    }
    const meant = suggestKey(key, vocabulary, inElement ? [...names, ...vocabulary.elementNames] : names);
    // Without a key or a line, the message would have no subject.
    const subject = (place.key ?? line) === undefined ? 'A key that may hold a secret ' : '';
    if (meant)
      problems.push({
        ...place,
        message: `${subject}is not a property: did you mean ${prefix}${meant}?`,
        reasonCode: 'MISSPELT_KEY',
      });
    else if (ours && !ofElement && !mayBeOfAnotherLayer(key, vocabulary))
      warnings.push({ ...place, message: 'is not a property, and is ignored' });
  }
  return { problems, warnings };
}

/** A provider that is made alone shares its file with layers whose schemas it has never seen. */
function mayBeOfAnotherLayer(key: string, { isWhole, names }: Vocabulary): boolean {
  if (isWhole) return false;
  const family = (name: string) => name.slice(0, name.lastIndexOf('.') + 1).toLowerCase();
  // Whichever layer loads the file may have keys about the file itself.
  if (isBareKey(key) || family(key) === 'properties.') return true;
  return !names.some((name) => family(name) === family(key));
}

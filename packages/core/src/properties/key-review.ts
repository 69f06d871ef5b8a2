import type { ConfigurationProblem } from '../errors.js';
import {
  elementKey,
  isHttpKey,
  isKnownKey,
  looksSecret,
  mayHoldSecret,
  suggestElement,
  suggestKey,
} from './property-names.js';
import type { WrittenEntry } from './written-entry.js';

interface Reader {
  /** The keys that it knows. */
  readonly names: readonly string[];
  /** What stood before each key, in a subset. */
  readonly prefix: string;
  /** The elements of its chain. */
  readonly listed: readonly string[];
}

/** The keys that are misspelt or misplaced. */
export function reviewKeys(
  entries: Iterable<WrittenEntry>,
  { names, prefix, listed }: Reader,
): { problems: ConfigurationProblem[]; warnings: ConfigurationProblem[] } {
  const problems: ConfigurationProblem[] = [];
  const warnings: ConfigurationProblem[] = [];
  for (const { key, file, line, ours, secretWarning, unseparated } of entries) {
    const ofElement = elementKey(key) !== key;
    const known = ofElement || prefix !== '' ? [...names, 'hosts'] : names;
    const place = { file, line, key: unseparated || mayHoldSecret(key) ? undefined : prefix + key };
    const element = ofElement ? key.split('.')[1]?.toLowerCase() : undefined;
    if (element && listed.length > 0 && !listed.some((each) => each.toLowerCase() === element)) {
      const meant = suggestElement(element, listed);
      const message = 'is for an element that is not in chain.names';
      if (meant) problems.push({ ...place, message: `${message}: did you mean ${meant}?` });
      else warnings.push({ ...place, message: `${message}, and is ignored` });
    }
    if (ofElement && isHttpKey(key)) {
      problems.push({
        ...place,
        message: `cannot be set for one element: set ${elementKey(key)} for the whole chain`,
      });
    }
    if (isKnownKey(key, known)) {
      if (secretWarning && looksSecret(key) && !ofElement)
        warnings.push({ ...place, message: secretWarning });
      continue;
    }
    const meant = suggestKey(key, known);
    if (meant) problems.push({ ...place, message: `is not a property: did you mean ${prefix}${meant}?` });
    else if (ours && !ofElement) warnings.push({ ...place, message: 'is not a property, and is ignored' });
  }
  return { problems, warnings };
}

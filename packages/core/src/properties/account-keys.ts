import type { ConfigurationProblem } from '../errors.js';
import { foldName, parseName } from '../identity/names.js';
import { PropertySet } from './property-set.js';

const OF_AN_ACCOUNT =
  /^(?:(?:users?|accounts?)\.)?(.+)\.(?:disabled?|enabled|active|locked|blocked|banned|deny|denied|allowed|groups?)$/i;
const MESSAGE =
  "is ignored, though it names a user: an account's fields go in the file of accounts.path, and groups.denied keeps users out";

/**
 * Keys such as `bob.disabled`, with the folded name in each. They look like another program's `cache.disabled`,
 * so the warning is due only from whoever knows that the name is a user's.
 */
export function accountKeys(source: unknown): { name: string; warning: ConfigurationProblem }[] {
  const properties = PropertySet.adopt(source);
  if (!properties) return [];
  return properties.foreignKeys().flatMap((key) => {
    const written = OF_AN_ACCOUNT.exec(key)?.[1];
    return written
      ? [{ name: foldName(parseName(written).name), warning: properties.problem(key, MESSAGE) }]
      : [];
  });
}

import { type Attributes, ConfigurationError, type Log, type PropertySet } from '@secprov/core';
import { SECRETS } from './attribute-types.js';
import { decodeAttributes, type RawEntry } from './decode-attributes.js';

const KEY = 'account.attributes';
const MAX_NAMES = 32;
/** Of one account's values together. They go into each of its sessions. */
const MAX_BYTES = 8192;
const BYTES_PER_VALUE = 4;

/** What a logon may tell by itself. */
export const VOUCHED = ['displayName', 'userPrincipalName', 'sAMAccountName', 'objectSid'];
/** Others rely on the spelling of these. */
const SPELLINGS = [...VOUCHED, 'mail', 'distinguishedName'];
const UNFIT: readonly [RegExp, string][] = [
  [/^(tokenGroups.*|groups)$/i, 'the logon gives the groups'],
  [/^(jpegPhoto|thumbnailPhoto|photo|audio)$/i, 'it is too large for a session'],
  [/^dn$/i, 'write distinguishedName'],
  [/^email$/i, 'write mail'],
  [/^(constructor|prototype|toString|toJSON|valueOf|hasOwnProperty)$/i, 'it is no attribute'],
];

/** The names in `account.attributes`, each once. Throws for those that an account must not or cannot have. */
export function wantedAttributes(
  settings: { readonly [KEY]?: readonly string[] | undefined },
  properties: PropertySet,
): readonly string[] {
  const written = settings[KEY] ?? [];
  const faults = written.flatMap((name) => {
    const why = SECRETS.has(name.toLowerCase())
      ? 'it is a secret'
      : UNFIT.find(([unfit]) => unfit.test(name))?.[1];
    return why ? [`cannot have ${name}: ${why}`] : [];
  });
  if (written.length > MAX_NAMES) faults.push(`can have at most ${MAX_NAMES} names`);
  if (faults.length > 0) throw new ConfigurationError(faults.map((fault) => properties.problem(KEY, fault)));
  const spell = (name: string) =>
    [...SPELLINGS, ...written].find((each) => each.toLowerCase() === name.toLowerCase());
  return [...new Set(written.map((name) => spell(name) ?? name))];
}

/** The `wanted` attributes of an entry. One that there is no room for is left out whole, never cut. */
export function fittingAttributes(entry: RawEntry, wanted: readonly string[], log: Log): Attributes {
  const attributes: RawEntry['attributes'] = new Map();
  let room = MAX_BYTES;
  for (const name of wanted) {
    const key = name.toLowerCase();
    const found = entry.attributes.get(key);
    const size = found?.values.reduce((sum, value) => sum + value.length + BYTES_PER_VALUE, 0) ?? 0;
    // [MS-ADTS] 3.1.1.3.1.3.3: a long list comes in parts.
    if (size > room || [...entry.attributes.keys()].some((each) => each.startsWith(`${key};range=`))) {
      log.warn(
        { dn: entry.dn },
        `${KEY}: ${name} is left out, as an account has room for ${MAX_BYTES} bytes`,
      );
    } else if (found) {
      attributes.set(key, found);
      room -= size;
    }
  }
  const decoded = decodeAttributes({ dn: entry.dn, attributes }, wanted);
  for (const value of Object.values(decoded)) if (Array.isArray(value)) Object.freeze(value);
  return decoded;
}

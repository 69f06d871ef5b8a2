import { ConfigurationError } from '../errors.js';
import type { FlagName } from './security-provider.js';

const FLAG_NAMES: readonly FlagName[] = ['integrity', 'confidentiality', 'sequenceDetection'];

/** An answer for a misspelt name would vouch for protection that a context may lack. */
export function checkFlagName(name: FlagName): void {
  if (FLAG_NAMES.includes(name)) return;
  const message = `is not a flag: use one of ${FLAG_NAMES.join(', ')}`;
  throw new ConfigurationError([{ key: `flags.${String(name)}`, message }]);
}

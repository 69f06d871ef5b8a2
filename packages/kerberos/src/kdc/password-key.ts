import { requireEncryptionType } from '../crypto/encryption-types.js';
import { Key } from '../crypto/key.js';
import { stringToKey } from '../crypto/key-derivation.js';
import { refused } from '../refusal.js';
import type { Preauthentication } from './as-exchange.js';

/** RFC 3962 4 warns of both ends: a forged count can make a password cheap to guess, or keep us busy. */
const ITERATIONS = { least: 4096, most: 1 << 20 };

/** The long-term key that the KDC has for this password. */
export async function passwordKey(
  password: string,
  { etype, salt, parameters }: Preauthentication['keys'][number],
): Promise<Key> {
  const type = requireEncryptionType(etype, 'account');
  const count = parameters && (parameters.length === 4 ? parameters.readUInt32BE() : 0);
  if (count !== undefined && (count < ITERATIONS.least || count > ITERATIONS.most)) {
    throw refused(`The KDC asks for a key of ${count} iterations, which is out of bounds`);
  }
  return new Key(type, await stringToKey(type, password, salt, count));
}

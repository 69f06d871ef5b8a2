import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { ConfigurationError } from '../errors.js';
import { baseKey, elementKey } from './property-names.js';

/** Version 1 is `v1.` and then, in base64url: salt, nonce, AES-256-GCM ciphertext, tag. */
const PREFIX = 'v1.';
const SALT = 16;
const HEADER = SALT + 12;
const TAG = 16;
const MIN_KEY_LENGTH = 16;

/**
 * Encrypts a value for a property file, where it goes under `<name>.encrypted`. `key` is the value of
 * `properties.key`. The text opens under that name alone, in any element of a chain.
 *
 * @example
 * const text = encryptProperty('service.password', 'a password', process.env.PROPERTIES_KEY!);
 * console.log(`service.password.encrypted = ${text}`);
 */
export function encryptProperty(
  name: string,
  value: string,
  key: string,
  random: (length: number) => Uint8Array = randomBytes,
): string {
  if (key.length < MIN_KEY_LENGTH) {
    const message = `must have at least ${MIN_KEY_LENGTH} characters`;
    throw new ConfigurationError([{ key: 'properties.key', message }]);
  }
  const header = random(HEADER);
  const cipher = createCipheriv('aes-256-gcm', derive(key, header), header.subarray(SALT));
  cipher.setAAD(binding(name));
  const sealed = [header, cipher.update(value, 'utf8'), cipher.final(), cipher.getAuthTag()];
  return PREFIX + Buffer.concat(sealed).toString('base64url');
}

/** Why no key could open `text`, if that is so. */
export function foreignFormat(text: string): string | undefined {
  if (/^v\d+\./.test(text)) return undefined;
  return "is not in a format that this version reads, and may be Jespa's own: encrypt the clear value again, with `secprov encrypt`";
}

export function decryptProperty(
  name: string,
  text: string,
  key: string,
): { value: string } | { fault: string } {
  const bytes = Buffer.from(text.slice(PREFIX.length), 'base64url');
  if (!text.startsWith(PREFIX) || bytes.length < HEADER + TAG) {
    return { fault: 'is not in a format that this version reads: encrypt the value again' };
  }
  const decipher = createDecipheriv('aes-256-gcm', derive(key, bytes), bytes.subarray(SALT, HEADER));
  decipher.setAAD(binding(name)).setAuthTag(bytes.subarray(-TAG));
  try {
    return {
      value: Buffer.concat([decipher.update(bytes.subarray(HEADER, -TAG)), decipher.final()]).toString(),
    };
  } catch {
    return { fault: 'cannot be decrypted: it was changed, or made for another name or properties.key' };
  }
}

/** RFC 7914. Slow, because the key may be a phrase that a person chose. */
function derive(key: string, header: Uint8Array): Buffer {
  return scryptSync(key, header.subarray(0, SALT), 32, { N: 2 ** 15, r: 8, p: 1, maxmem: 2 ** 26 });
}

function binding(name: string): Buffer {
  return Buffer.from(`secprov property ${PREFIX}${baseKey(elementKey(name)).toLowerCase()}`);
}

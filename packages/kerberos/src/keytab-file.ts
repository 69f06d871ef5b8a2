import { readBinaryFile } from '@secprov/core';
import { readKeytab } from './keytab.js';

const MAX_KEYTAB_BYTES = 1 << 20;
const COPY_AGAIN = 'copy it again as a binary file, or in base64';

/** What is given in place of a keytab, by its first bytes in hex. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:fffe0500|feff0005|efbbbf05|05000200)/,
    `was saved as text, as PowerShell's > does, which changes its keys: ${COPY_AGAIN}`,
  ],
  [
    /^(?:050[34]|768)/,
    "is a credential cache, with a user's tickets: give the service's keytab, from ktpass or ktutil",
  ],
  [/^0501/, 'is a keytab of the old format 0x501: write it again with ktpass or ktutil'],
  [/^308/, 'looks like a certificate or its key, not a keytab'],
  [/^(?!0502)/, 'is not a keytab, in binary, base64 or hex: make one with ktpass or ktutil'],
];

/** The bytes of a keytab that has an AES key. Throws a `ConfigurationError` with the file and the cause. */
export function readKeytabFile(file: string): Uint8Array {
  return readBinaryFile(file, MAX_KEYTAB_BYTES, ([part, second], refuse) => {
    if (!part || second) throw refuse('has several PEM blocks, so it is not a keytab');
    const { bytes } = part;
    const mistake = MISTAKES.find(([start]) => start.test(bytes.toString('hex', 0, 4)));
    if (mistake) throw refuse(mistake[1]);
    try {
      if (readKeytab(bytes).length > 0) return bytes;
    } catch {
      throw refuse(`is damaged or cut short: ${COPY_AGAIN}`);
    }
    if (bytes.length === 2) throw refuse('is a keytab without any key');
    throw refuse(
      'has no AES key, and RC4 and DES are not accepted: write it again with ktpass /crypto AES256-SHA1',
    );
  });
}

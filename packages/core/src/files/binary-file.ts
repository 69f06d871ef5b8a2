import { ConfigurationError } from '../errors.js';
import { readBounded } from '../properties/text-file.js';

/** Some bytes of a file, with the label of their PEM block if they had one. */
export interface FilePart {
  readonly bytes: Buffer;
  readonly label?: string | undefined;
}

/** `certutil -encode` of a PEM file, saved in base64 by a secret store, has three. */
const MAX_LAYERS = 3;
/** A line of `certutil -encodehex`: an offset, up to sixteen bytes, and the same as text. */
const DUMP_LINE = /^[\da-f]{4,8}\t((?:[\da-f]{2} {1,2}){0,15}[\da-f]{2})/gim;
/** The start of a PEM block, or of a keytab in base64 or hex. */
const CONTENT = /-----BEGIN|[\\/](?:BQIAA[\w+/]{20}|05020000[\da-f]{20})/i;

/**
 * Reads a binary file that may have been saved as PEM, base64 or hex, in any encoding. `read` gets what was
 * inside, and `refuse`, which makes an error from words that follow the file's name.
 * @throws ConfigurationError, whose one problem has the file and the cause in its message.
 */
export function readBinaryFile<T>(
  file: string,
  maxBytes: number,
  read: (parts: readonly FilePart[], refuse: (cause: string) => Error) => T,
): T {
  const refuse = (cause: string) => {
    // Keys that were pasted in place of a path must not reach the log.
    const what = CONTENT.test(file) ? "it must be a file's path, not its content" : `${file} ${cause}`;
    return new ConfigurationError([{ message: `cannot be read: ${what}` }]);
  };
  const bytes = readBounded(file, maxBytes, refuse);
  if (asciiOf(bytes).trim() === '') throw refuse('is empty');
  return read(unwrap({ bytes }, MAX_LAYERS), refuse);
}

function unwrap(part: FilePart, layers: number): FilePart[] {
  const inner = layers > 0 ? decode(asciiOf(part.bytes)) : [];
  return inner.length > 0
    ? inner.flatMap((each) => unwrap({ label: part.label, ...each }, layers - 1))
    : [part];
}

/** Only ASCII matters here, so dropping zeros and marks reads UTF-16, and files joined from several encodings. */
function asciiOf(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/\0|\xff\xfe|\xfe\xff|\xef\xbb\xbf|\xe2\x80[\x8b-\x8f]|\xc2?\xa0/g, '');
}

function decode(text: string): FilePart[] {
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z\d #]{1,40})-----([^-]*)/g)];
  if (blocks.length > 0) {
    // A block that was copied from JSON has its line ends as escapes.
    return blocks.map(([, label, body = '']) => ({
      label,
      bytes: Buffer.from(body.replace(/\\[rn]/g, ''), 'base64'),
    }));
  }
  const dump = /^0{4,8}\t/.test(text) && [...text.matchAll(DUMP_LINE)].map(([, hex]) => hex).join('');
  const bare = (dump || text.replace(/^[ \t]*#.*/gm, ''))
    .replace(/\s/g, '')
    .replaceAll('\x1a', '')
    .replace(/^(["'])(.*)\1$/, '$2');
  const hex = bare.replace(/0x|[:,-]/g, '');
  if (/^[\da-f]+$/i.test(hex)) return [{ bytes: Buffer.from(hex, 'hex') }];
  return /^[\w+/-]+={0,2}$/.test(bare) ? [{ bytes: Buffer.from(bare, 'base64') }] : [];
}

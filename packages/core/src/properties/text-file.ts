import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { ConfigurationError } from '../errors.js';

const MAX_FILE_BYTES = 8 * 1024 * 1024;
/** Windows-1252 from 0x80 to 0x9F. Node 20's TextDecoder reads these as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** Damaged UTF-8, or a longer run of non-ASCII characters than a Western word has. */
const NOT_WINDOWS_1252 = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]|[\x80-\x9f\xa1-\xff]{10}/;

/** Reads a file that an operator wrote, in whichever encoding it was saved. */
export function readText(file: string): string {
  const bytes = readBounded(file, MAX_FILE_BYTES, (message) => new ConfigurationError([{ file, message }]));
  const text = decode(bytes, file)?.replace(/^\uFEFF/, '');
  if (text === undefined || text.includes('\0')) {
    const message = 'is not text in one encoding (UTF-8, UTF-16 or Windows-1252): save it as UTF-8';
    throw new ConfigurationError([{ file, message }]);
  }
  // DOS tools end a file with Ctrl-Z.
  const end = text.trimEnd();
  return end.endsWith('\x1a') ? end.slice(0, -1) : text;
}

/** The same as lines, without the invisible marks that pasting and joining files leave at their ends. */
export function readLines(file: string): string[] {
  return readText(file)
    .split(/\r\r\n|\r\n|\r|\n/)
    .map((line) => line.replace(/^[\uFEFF\u200B]|[\uFEFF\u200B]$/g, ''));
}

function decode(bytes: Buffer, file: string): string | undefined {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    if (bytes.length % 2 !== 0) return undefined;
    return (order === 'big' ? bytes.swap16() : bytes).toString('utf16le');
  }
  if (isUtf8(bytes)) return bytes.toString('utf8');
  // Line by line: two editors may have left two encodings in one file.
  const lines = bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .split(/(?<=\n|\r(?!\r?\n))/);
  return lines
    .map((line, index) => {
      const raw = Buffer.from(line, 'latin1');
      if (isUtf8(raw)) return raw.toString('utf8');
      if (!/^\s*[#!;]/.test(line) && NOT_WINDOWS_1252.test(line)) {
        const message = 'is neither UTF-8 nor Windows-1252: type it again, and save the file as UTF-8';
        throw new ConfigurationError([{ file, line: index + 1, message }]);
      }
      return line.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
    })
    .join('');
}

/** Without a mark, the zero halves of ASCII characters tell the order. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const head = bytes.subarray(0, 4096);
  if (!bytes.includes(0)) return undefined;
  // Eight-bit text with UTF-16 appended has a line end that no zero touches.
  if (/[ -~]{2}\r?\n/.test(head.toString('latin1'))) return undefined;
  const balance = head.reduce((sum, byte, at) => (byte === 0 ? sum + (at % 2 === 1 ? 1 : -1) : sum), 0);
  if (balance === 0) return undefined;
  return balance > 0 ? 'little' : 'big';
}

export function readBounded(file: string, maxBytes: number, refuse: (cause: string) => Error): Buffer {
  let message: string;
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= maxBytes) return readFileSync(file);
    message = stats.isFile() ? `is larger than ${maxBytes} bytes` : 'is not a file';
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    message = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
  }
  throw refuse(message);
}

import { contextTag, Tag } from './tags.js';

/** One DER element, X.690 10.1. */
export function element(tag: number, ...contents: readonly Uint8Array[]): Buffer {
  const length = contents.reduce((sum, part) => sum + part.length, 0);
  const digits = length < 0x80 ? 0 : digitsOf(length);
  const bytes = Buffer.allocUnsafe(2 + digits + length);
  bytes[0] = tag;
  bytes[1] = digits === 0 ? length : 0x80 | digits;
  if (digits > 0) bytes.writeUIntBE(length, 2, digits);
  let index = 2 + digits;
  for (const part of contents) {
    bytes.set(part, index);
    index += part.length;
  }
  return bytes;
}

/** A SEQUENCE whose fields are tagged `[0]`, `[1]` and so on by position. `undefined` leaves one out. */
export function fields(...values: readonly (Uint8Array | undefined)[]): Buffer {
  const tagged = values.map((value, number) => value && element(contextTag(number), value));
  return element(Tag.SEQUENCE, ...tagged.filter((field) => field !== undefined));
}

/** For values from zero up. */
export function integer(value: number, tag: number = Tag.INTEGER): Buffer {
  // Doubled, to leave room for the sign.
  const bytes = Buffer.allocUnsafe(digitsOf(value * 2));
  for (let at = bytes.length - 1, rest = value; at >= 0; at--, rest = Math.floor(rest / 256))
    bytes[at] = rest % 256;
  return element(tag, bytes);
}

export function octets(bytes: Uint8Array): Buffer {
  return element(Tag.OCTET_STRING, bytes);
}

/** A GeneralizedTime in whole seconds, from milliseconds since 1970. */
export function time(milliseconds: number): Buffer {
  const date = new Date(milliseconds);
  const day = date.getUTCFullYear() * 10_000 + (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
  const clock = date.getUTCHours() * 10_000 + date.getUTCMinutes() * 100 + date.getUTCSeconds();
  return element(Tag.GENERALIZED_TIME, Buffer.from(`${day}${String(clock).padStart(6, '0')}Z`, 'latin1'));
}

/** In base 256, and at least one. */
function digitsOf(value: number): number {
  let digits = 1;
  for (let rest = value; rest >= 256; rest /= 256) digits++;
  return digits;
}

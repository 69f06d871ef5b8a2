import { contextTag, Tag } from './tags.js';

/** One DER element, X.690 10.1. */
export function element(tag: number, ...contents: readonly Uint8Array[]): Buffer {
  const length = contents.reduce((sum, part) => sum + part.length, 0);
  const header = length < 0x80 ? [tag, length] : [tag, ...longLength(length)];
  const bytes = Buffer.allocUnsafe(header.length + length);
  bytes.set(header);
  let index = header.length;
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
  const digits = bigEndian(value);
  return element(tag, Buffer.from((digits[0] ?? 0x80) >= 0x80 ? [0, ...digits] : digits));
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

function longLength(length: number): number[] {
  const digits = bigEndian(length);
  return [0x80 | digits.length, ...digits];
}

function bigEndian(value: number): number[] {
  const digits: number[] = [];
  for (let rest = value; rest > 0; rest = Math.floor(rest / 256)) digits.unshift(rest % 256);
  return digits;
}

import { isUtf8 } from 'node:buffer';
import { type Attributes, type AttributeValue, formatGuid, Sid } from '@secprov/core';
import { LISTS, SECRETS, SYNTAXES, type Syntax } from './attribute-types.js';

type Value = Exclude<AttributeValue, readonly unknown[]>;

/** An entry as it came, by lower-case attribute description. */
export interface RawEntry {
  readonly dn: string;
  readonly attributes: Map<string, { readonly name: string; readonly values: readonly Buffer[] }>;
}

export const MS_FROM_1601_TO_1970 = 11_644_473_600_000n;
const NEVER = 2n ** 63n - 1n;
const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:[.,](\d+))?(Z|[+-]\d{4})$/;

/** Typed values of the `wanted` attributes, under the names as they are spelt there. */
export function decodeAttributes(entry: RawEntry, wanted: readonly string[]): Attributes {
  const spellings = new Map(wanted.map((name) => [name.toLowerCase(), name]));
  const decoded: [string, AttributeValue][] = [];
  for (const [key, { name, values }] of entry.attributes) {
    const type = typeOf(key);
    if (SECRETS.has(type)) continue;
    const syntax = key.endsWith(';binary') ? 'bytes' : SYNTAXES.get(type);
    const typed = values.flatMap((bytes) => decodeValue(bytes, syntax) ?? []);
    const [first] = typed;
    if (first === undefined) continue;
    decoded.push([spellings.get(key) ?? name, typed.length > 1 || LISTS.has(type) ? typed : first]);
  }
  return Object.fromEntries(decoded);
}

export function syntaxOf(name: string): Syntax | undefined {
  return SYNTAXES.get(typeOf(name.toLowerCase()));
}

function typeOf(description: string): string {
  return description.replace(/;.*/, '');
}

/** A value that does not fit its syntax stays text or bytes. A time that means "never" is no value. */
function decodeValue(bytes: Buffer, syntax: Syntax | undefined): Value | undefined {
  if (syntax === 'sid' && bytes[0] === 1 && bytes.length === 8 + 4 * (bytes[1] ?? 0))
    return Sid.fromBytes(bytes);
  if (syntax === 'guid' && bytes.length === 16) return formatGuid(bytes);
  if (syntax === 'bytes' || !isUtf8(bytes)) return Buffer.from(bytes);
  const text = bytes.toString();
  if (syntax === 'boolean') return text === 'TRUE';
  if (syntax === 'time') return decodeTime(text) ?? text;
  if (syntax === undefined || !/^-?\d{1,20}$/.test(text)) return text;
  const number = BigInt(text);
  if (syntax !== 'fileTime') return Number.isSafeInteger(Number(number)) ? Number(number) : number;
  return number <= 0n || number >= NEVER
    ? undefined
    : new Date(Number(number / 10_000n - MS_FROM_1601_TO_1970));
}

/** RFC 4517 3.3.13. */
function decodeTime(text: string): Date | undefined {
  const [, year, month, day, hour, minute, second, fraction = '', zone = ''] = TIME.exec(text) ?? [];
  const rest = `${fraction.padEnd(3, '0').slice(0, 3)}${zone.replace(/\d\d$/, ':$&')}`;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}.${rest}`);
  return year === undefined || Number.isNaN(date.getTime()) ? undefined : date;
}

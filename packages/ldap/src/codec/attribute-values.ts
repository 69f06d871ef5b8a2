import { type AttributeValue, SecurityProviderError, Sid } from '@secprov/core';
import { MS_FROM_1601_TO_1970, type RawEntry, type Syntax, syntaxOf } from '@secprov/domain';

export { decodeAttributes, type RawEntry } from '@secprov/domain';

type Value = Exclude<AttributeValue, readonly unknown[]>;

export function bytesOf(entry: RawEntry | undefined, name: string): readonly Buffer[] {
  return entry?.attributes.get(name.toLowerCase())?.values ?? [];
}

export function textsOf(entry: RawEntry | undefined, name: string): string[] {
  return bytesOf(entry, name).map(String);
}

export function encodeValues(name: string, value: AttributeValue): Buffer[] {
  const syntax = syntaxOf(name);
  return [value].flat().map((each) => encodeValue(each, syntax));
}

function encodeValue(value: Value, syntax: Syntax | undefined): Buffer {
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (value instanceof Sid) return Buffer.from(value.toBytes());
  if (value instanceof Date) {
    if (syntax === 'fileTime')
      return Buffer.from(String((BigInt(value.getTime()) + MS_FROM_1601_TO_1970) * 10_000n));
    return Buffer.from(
      value
        .toISOString()
        .replace(/[-:T]|\..*/g, '')
        .concat('.0Z'),
    );
  }
  if (typeof value === 'boolean') return Buffer.from(value ? 'TRUE' : 'FALSE');
  if (typeof value === 'number' || typeof value === 'bigint') return Buffer.from(String(value));
  if (typeof value !== 'string') {
    throw new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      'An attribute cannot hold a value of this type',
    );
  }
  if (syntax === 'sid') return Buffer.from(Sid.parse(value).toBytes());
  if (syntax !== 'guid') return Buffer.from(value);
  // [MS-DTYP] 2.3.4.2: the first three fields are little-endian.
  const fields = value.split('-').map((field) => Buffer.from(field, 'hex'));
  return Buffer.concat(fields.map((field, index) => (index < 3 ? field.reverse() : field)));
}

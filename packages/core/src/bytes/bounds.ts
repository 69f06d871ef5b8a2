import { SecurityProviderError } from '../errors.js';

/** `count`, if it is a whole number from 0 to `limit`. */
export function checked(count: number, limit: number): number {
  if (Number.isInteger(count) && count >= 0 && count <= limit) return count;
  throw malformed(count, limit);
}

function malformed(count: number, limit: number): SecurityProviderError {
  // What is not a number stays out of the message: it may be bytes, and those may be secret.
  const fault =
    Number.isInteger(count) && count > 0
      ? `bytes are called for and ${limit} are there`
      : 'is not a count of bytes';
  const message =
    typeof count === 'number'
      ? `Truncated or malformed data: ${count} ${fault}`
      : 'A count or a position must be a number';
  return new SecurityProviderError('STATUS_INVALID_TOKEN', message);
}

export function checkBoundary(boundary: number): number {
  if (Number.isInteger(boundary) && boundary > 0) return boundary;
  throw new SecurityProviderError('STATUS_INVALID_TOKEN', 'A boundary must be a whole number, 1 or more');
}

/** `Buffer` checks the range, but writes 0 for `null`, `undefined`, `NaN` and most text. */
export function checkNumber(value: number): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new TypeError('An integer of 8, 16 or 32 bits must be a number, and not NaN');
}

export function checkBigInt(value: bigint): bigint {
  if (typeof value === 'bigint') return value;
  throw new TypeError('An integer of 64 bits must be a bigint');
}

/** A typed array would take each letter of a text for a zero, and cut wider elements down to a byte. */
export function checkBytes(bytes: Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(bytes) && bytes.BYTES_PER_ELEMENT === 1) return bytes;
  if (Array.isArray(bytes)) return Uint8Array.from(bytes);
  throw new TypeError('Bytes must be a Uint8Array: convert text or an ArrayBuffer with Buffer.from');
}

/** A view of `length` bytes from `offset`. Unlike `subarray`, it refuses a range that is not all there. */
export function rangeOf(bytes: Uint8Array, offset?: number, length?: number): Uint8Array {
  if (offset === undefined && length === undefined) return bytes;
  const start = checked(offset ?? 0, bytes.length);
  const rest = bytes.length - start;
  return bytes.subarray(start, start + checked(length ?? rest, rest));
}

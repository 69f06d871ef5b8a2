import { SecurityProviderError } from '../errors.js';

/** `count`, if it is a whole number from 0 to `limit`. */
export function checked(count: number, limit: number): number {
  if (Number.isInteger(count) && count >= 0 && count <= limit) return count;
  throw new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    `Truncated or malformed data: ${count} bytes are called for and ${limit} are there`,
  );
}

/** Text is refused, because a typed array would take each of its letters for a zero. */
export function checkBytes(bytes: Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(bytes) || Array.isArray(bytes)) return bytes;
  throw new TypeError('Bytes must be a Uint8Array: convert text or an ArrayBuffer with Buffer.from');
}

/** A view of `length` bytes from `offset`. Unlike `subarray`, it refuses a range that is not all there. */
export function rangeOf(bytes: Uint8Array, offset?: number, length?: number): Uint8Array {
  if (offset === undefined && length === undefined) return bytes;
  const start = checked(offset ?? 0, bytes.length);
  const rest = bytes.length - start;
  return bytes.subarray(start, start + checked(length ?? rest, rest));
}

import { timingSafeEqual } from 'node:crypto';

/**
 * Compares secrets in time that depends on their lengths alone. Use it for every proof, signature or hash
 * that a client sends. Arrays of different lengths are unequal.
 *
 * @example
 * function checkProof(sent: Uint8Array, expected: Uint8Array) {
 *   if (!constantTimeEqual(sent, expected))
 *     throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'Wrong name or password');
 * }
 */
export function constantTimeEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && timingSafeEqual(a, b);
}

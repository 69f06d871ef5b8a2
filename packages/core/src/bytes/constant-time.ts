import { timingSafeEqual } from 'node:crypto';

/**
 * Compares secrets in time that depends on their lengths alone. Use it for every proof, signature or hash
 * that a client sends. Arrays of different lengths are unequal.
 */
export function constantTimeEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && timingSafeEqual(a, b);
}

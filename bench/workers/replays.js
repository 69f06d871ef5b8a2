import { ok } from 'node:assert/strict';
import { hash } from 'node:crypto';
import { MemoryHandshakeStore } from 'secprov/node';

/** The acceptor's key is this digest of an authenticator's ciphertext. */
const keyOf = (/** @type {number} */ index) => hash('sha256', String(index), 'base64url');

/** @param {{ rate: number, users: number, ttl: number }} options */
export function open({ rate, users, ttl }) {
  let count = 0;
  const store = new MemoryHandshakeStore({ now: () => (count * 1000) / rate });
  const remember = (/** @type {number} */ index) =>
    store.remember(keyOf(index), ttl, `USER${index % users}@CORP.TEST`);
  return {
    /** @param {{ seconds: number }} options On the store's clock. */
    async round({ seconds }) {
      let refused = 0;
      for (const end = count + seconds * rate; count < end; count++) {
        if (!(await remember(count).catch(() => false))) refused++;
        const oldest = count - (ttl / 1000) * rate;
        if (oldest >= 0 && count % 1000 === 0) ok(!(await remember(oldest)), 'A replay was accepted');
      }
      return refused;
    },
  };
}

import { createHmac } from 'node:crypto';
import { constantTimeEqual } from '@secprov/core';
import { encrypt } from './cfb8.js';

/** [MS-NRPC] 3.1.4.3.1. */
export function computeSessionKey(passwordHash: Uint8Array, client: Uint8Array, server: Uint8Array): Buffer {
  return createHmac('sha256', passwordHash).update(client).update(server).digest().subarray(0, 16);
}

/** [MS-NRPC] 3.1.4.4.1. */
export function computeCredential(sessionKey: Uint8Array, input: Uint8Array): Buffer {
  return encrypt(sessionKey, new Uint8Array(16), input);
}

export interface Authenticator {
  credential: Uint8Array;
  timestamp: number;
}

/** [MS-NRPC] 3.1.4.5. The chain moves on only when the server shows that its own has. */
export class AuthenticatorChain {
  readonly #sessionKey: Uint8Array;
  #stored: Uint8Array;

  constructor(sessionKey: Uint8Array, clientCredential: Uint8Array) {
    this.#sessionKey = sessionKey;
    this.#stored = clientCredential;
  }

  next(timestamp: number): Authenticator {
    return { credential: computeCredential(this.#sessionKey, this.#plus(timestamp)), timestamp };
  }

  accept(sent: Authenticator, returned: Uint8Array): boolean {
    const stored = this.#plus(sent.timestamp + 1);
    if (!constantTimeEqual(computeCredential(this.#sessionKey, stored), returned)) return false;
    this.#stored = stored;
    return true;
  }

  #plus(amount: number): Buffer {
    const sum = Buffer.from(this.#stored);
    sum.writeUInt32LE((sum.readUInt32LE(0) + amount) >>> 0);
    return sum;
  }
}

import { scryptSync } from 'node:crypto';
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { SecurityProviderError } from '../errors.js';
import type { ProviderSettings } from '../provider/provider-schema.js';

/** The seal is the same in each. The version tells how to read what is inside. */
const VERSIONS: readonly unknown[] = [1, 2];
const NONCE_BYTES = 24;
const HEADER_BYTES = 1 + NONCE_BYTES;
export const TAG_BYTES = 16;
const MAX_STATE_BYTES = 4 * 1024 * 1024;

// State can reach a browser in a cookie, so each guess at the secret behind it must be slow.
const SCRYPT = { N: 2 ** 15, r: 8, p: 1, maxmem: 64 * 1024 * 1024 };

/** The settings from which the keys come. */
export type SealSettings = Pick<ProviderSettings, 'state.secret' | 'service.password' | 'service.acctname'>;

/** Exported state on the outside: a version byte, a nonce, then XChaCha20-Poly1305 with the version as AAD. */
export class StateSeal {
  /** The first seals and all open. Each is derived when first needed, once. */
  readonly #keys: readonly [() => Uint8Array, ...(() => Uint8Array)[]];
  readonly #randomBytes: (length: number) => Uint8Array;
  readonly #purpose: Uint8Array;

  /** What is sealed for one `purpose` opens for no other. Exported state has none. */
  constructor(settings: SealSettings, randomBytes: (length: number) => Uint8Array, purpose = '') {
    this.#purpose = Buffer.from(purpose);
    const [first, ...others] = settings['state.secret'] ?? [];
    const password = settings['service.password'];
    if (first !== undefined) {
      this.#keys = [derived(first, ''), ...others.map((secret) => derived(secret, ''))];
    } else if (password !== undefined) {
      this.#keys = [derived(password, settings['service.acctname']?.toLowerCase() ?? '')];
    } else {
      this.#keys = [processKey];
    }
    this.#randomBytes = randomBytes;
  }

  seal(plain: Uint8Array, format = 1): Uint8Array {
    const version = Uint8Array.of(format);
    const nonce = this.#randomBytes(NONCE_BYTES);
    return Buffer.concat([
      version,
      nonce,
      xchacha20poly1305(this.#keys[0](), nonce, Buffer.concat([version, this.#purpose])).encrypt(plain),
    ]);
  }

  open(state: Uint8Array): Uint8Array {
    const sized = (length: number) => length >= HEADER_BYTES + TAG_BYTES && length <= MAX_STATE_BYTES;
    if (!(state instanceof Uint8Array) || !sized(state.length))
      throw invalidState('This is not exported state');
    if (!VERSIONS.includes(state[0]))
      throw invalidState(`The state has the unknown format version ${state[0]}`);
    const associated = Buffer.concat([state.subarray(0, 1), this.#purpose]);
    for (const key of this.#keys) {
      const cipher = xchacha20poly1305(key(), state.subarray(1, HEADER_BYTES), associated);
      try {
        return cipher.decrypt(state.subarray(HEADER_BYTES));
      } catch {
        // Sealed under another key, or changed.
      }
    }
    throw invalidState('The state was changed, or sealed under another state.secret or service.password');
  }
}

export function invalidState(message: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_STATE', message);
}

function derived(secret: string, salt: string): () => Uint8Array {
  let key: Uint8Array | undefined;
  return () => {
    key ??= scryptSync(secret, `secprov state 1\0${salt}`, 32, SCRYPT);
    return key;
  };
}

/** With no secret configured, state lives as long as the process, through any reload of the properties. */
const PROCESS_KEY = crypto.getRandomValues(new Uint8Array(32));

function processKey(): Uint8Array {
  return PROCESS_KEY;
}

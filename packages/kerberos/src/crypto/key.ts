import { createHmac } from 'node:crypto';
import { constantTimeEqual } from '@secprov/core';
import { malformed } from '../der/index.js';
import { BLOCK, ctsDecrypter, ctsEncrypter } from './aes-cts.js';
import type { EncryptionType } from './encryption-types.js';
import { type Derive, keyDeriver, Purpose } from './key-derivation.js';

/** A protocol key, RFC 3961 3. It keeps the keys that it derives. */
export class Key {
  readonly type: EncryptionType;
  readonly #bytes: Uint8Array;
  readonly #derived = new Map<number, Buffer>();
  readonly #encrypters = new Map<number, (plain: Uint8Array) => Buffer>();
  readonly #decrypters = new Map<number, (encrypted: Uint8Array) => Buffer>();
  #deriver: Derive | undefined;

  constructor(type: EncryptionType, bytes: Uint8Array) {
    if (bytes.length !== type.keyBytes) throw malformed('a key has the wrong length');
    this.type = type;
    this.#bytes = bytes;
  }

  /** For a context that must outlive this process. The copy is a secret. */
  copyBytes(): Uint8Array {
    return Uint8Array.from(this.#bytes);
  }

  /** `confounder` is one block of random bytes. */
  encrypt(usage: number, confounder: Uint8Array, ...parts: readonly Uint8Array[]): Buffer {
    const plain = Buffer.concat([confounder, ...parts]);
    const encrypt = this.#encrypters.get(usage) ?? ctsEncrypter(this.#derive(usage, Purpose.ENCRYPTION));
    this.#encrypters.set(usage, encrypt);
    const encrypted = encrypt(plain);
    return Buffer.concat([encrypted, this.#integrity(usage, plain, encrypted)]);
  }

  /** Undefined if the message was changed, or is for another key. */
  decrypt(usage: number, message: Uint8Array): Buffer | undefined {
    const end = message.length - this.type.macBytes;
    if (end < BLOCK) return undefined;
    const encrypted = message.subarray(0, end);
    const decrypt = this.#decrypters.get(usage) ?? ctsDecrypter(this.#derive(usage, Purpose.ENCRYPTION));
    this.#decrypters.set(usage, decrypt);
    const plain = decrypt(encrypted);
    if (constantTimeEqual(this.#integrity(usage, plain, encrypted), message.subarray(end))) {
      return plain.subarray(BLOCK);
    }
    plain.fill(0);
    return undefined;
  }

  checksum(usage: number, ...parts: readonly Uint8Array[]): Buffer {
    return this.#mac(this.#derive(usage, Purpose.CHECKSUM), parts);
  }

  /** RFC 3962 covers the plain text. RFC 8009 covers the IV and the encrypted text. */
  #integrity(usage: number, plain: Uint8Array, encrypted: Uint8Array): Buffer {
    const covered = this.type.hash === 'sha1' ? [plain] : [Buffer.alloc(BLOCK), encrypted];
    return this.#mac(this.#derive(usage, Purpose.INTEGRITY), covered);
  }

  #mac(key: Uint8Array, parts: readonly Uint8Array[]): Buffer {
    const hmac = createHmac(this.type.hash, key);
    for (const part of parts) hmac.update(part);
    return hmac.digest().subarray(0, this.type.macBytes);
  }

  #derive(usage: number, purpose: number): Buffer {
    const id = usage * 256 + purpose;
    this.#deriver ??= keyDeriver(this.type, this.#bytes);
    const key = this.#derived.get(id) ?? this.#deriver(usage, purpose);
    this.#derived.set(id, key);
    return key;
  }
}

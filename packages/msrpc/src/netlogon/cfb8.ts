// AES-128 in 8-bit cipher feedback mode, NIST SP 800-38A 6.3. Node.js has it; Bun and Deno have only the block cipher.
import { createCipheriv, createDecipheriv, getCiphers } from 'node:crypto';

const BLOCK = 16;
const NATIVE = getCiphers().includes('aes-128-cfb8');

// CFB8 is a stream mode: `update` returns every byte.
export function encrypt(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Buffer {
  return NATIVE ? createCipheriv('aes-128-cfb8', key, iv).update(data) : byBlocks('encrypt', key, iv, data);
}

export function decrypt(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Buffer {
  return NATIVE ? createDecipheriv('aes-128-cfb8', key, iv).update(data) : byBlocks('decrypt', key, iv, data);
}

/** Each byte is masked by the first byte of the encryption of the 16 bytes of ciphertext before it. */
function byBlocks(
  direction: 'encrypt' | 'decrypt',
  key: Uint8Array,
  iv: Uint8Array,
  data: Uint8Array,
): Buffer {
  if (iv.length !== BLOCK) throw new RangeError('An initialization vector has 16 bytes');
  const aes = createCipheriv('aes-128-ecb', key, null);
  const feedback = Buffer.alloc(BLOCK + data.length);
  feedback.set(iv);
  const result = Buffer.alloc(data.length);
  for (const [at, byte] of data.entries()) {
    const masked = byte ^ aes.update(feedback.subarray(at, at + BLOCK)).readUInt8(0);
    result[at] = masked;
    feedback[BLOCK + at] = direction === 'encrypt' ? masked : byte;
  }
  return result;
}

// RFC 3962 5: CBC with ciphertext stealing and a zero IV. Input is at least one block.
import { createCipheriv, createDecipheriv } from 'node:crypto';

export const BLOCK = 16;

/** Plain CBC of whole blocks, which it overwrites. Each call starts from a zero IV, on one shared cipher. */
export function cbcEncrypter(key: Uint8Array): (blocks: Uint8Array) => Buffer {
  const chain = new Uint8Array(BLOCK);
  const cipher = createCipheriv(`aes-${key.length * 8}-cbc`, key, chain);
  return (blocks) => {
    if (blocks.length === 0 || blocks.length % BLOCK) throw new RangeError('CBC takes whole blocks');
    // The cipher will add its last output to the first block. Adding it here too cancels that.
    for (let at = 0; at < BLOCK; at++) blocks[at] = (blocks[at] as number) ^ (chain[at] as number);
    const encrypted = cipher.update(blocks);
    blocks.fill(0);
    for (let at = 0; at < BLOCK; at++) chain[at] = encrypted[encrypted.length - BLOCK + at] as number;
    return encrypted;
  };
}

/** For many messages. They share one cipher, which costs more to make than to use. */
export function ctsEncrypter(key: Uint8Array): (plain: Uint8Array) => Buffer {
  const encrypt = cbcEncrypter(key);
  return (plain) => {
    const blocks = encrypt(Buffer.concat([plain], plain.length + (-plain.length & (BLOCK - 1))));
    if (blocks.length === BLOCK) return blocks;
    const last = blocks.length - BLOCK;
    return Buffer.concat(
      [blocks.subarray(0, last - BLOCK), blocks.subarray(last), blocks.subarray(last - BLOCK, last)],
      plain.length,
    );
  };
}

/** For many messages. They share one decipher, which costs more to make than to use. */
export function ctsDecrypter(key: Uint8Array): (encrypted: Uint8Array) => Buffer {
  const zeros = Buffer.alloc(BLOCK);
  const decipher = createDecipheriv(`aes-${key.length * 8}-cbc`, key, zeros).setAutoPadding(false);
  // A block of zeros resets the chain, so nothing carries over from one call to the next.
  const decrypt = (...blocks: Uint8Array[]) => decipher.update(Buffer.concat([zeros, ...blocks]));
  return (encrypted) => {
    if (encrypted.length < BLOCK) throw new RangeError('Less than a block cannot be decrypted');
    if (encrypted.length === BLOCK) return decrypt(encrypted).subarray(BLOCK);
    const tail = encrypted.length % BLOCK || BLOCK;
    const cut = encrypted.length - tail;
    const swapped = encrypted.subarray(cut - BLOCK, cut);
    const stolen = decrypt(swapped).subarray(BLOCK + tail);
    // Back in CBC's order.
    const plain = decrypt(encrypted.subarray(0, cut - BLOCK), encrypted.subarray(cut), stolen, swapped);
    return plain.subarray(BLOCK, BLOCK + encrypted.length);
  };
}

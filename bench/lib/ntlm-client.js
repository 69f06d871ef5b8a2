import { createHmac, randomInt } from 'node:crypto';
import { ntHash } from 'secprov';

/** [MS-NLMP] 2.2.2.5: what a browser offers. It asks for neither signing nor sealing. */
const FLAGS = 0xa208_8207;
const VERSION = '0a0063450000000f';
const MIC_OFFSET = 72;
const HEADER_BYTES = 88;
const TIMESTAMP = 7;
/** [MS-NLMP] 2.2.2.1: there is a MIC; no channel bindings; no target name; the end. Then the blob's padding. */
const OWN_PAIRS = Buffer.from(`06000400020000000a001000${'00'.repeat(16)}090000000000000000000000`, 'hex');

/** @param {string} text */
const wide = (text) => Buffer.from(text, 'utf16le');

/** @param {Uint8Array} key @param {Uint8Array[]} parts */
const hmacMd5 = (key, ...parts) => createHmac('md5', key).update(Buffer.concat(parts)).digest();

/** @param {number} type @param {number} length */
function header(type, length) {
  const bytes = Buffer.alloc(length);
  bytes.write('NTLMSSP');
  bytes.writeUInt32LE(type, 8);
  return bytes;
}

/**
 * The least NTLMv2 client that will do: it shares the cores with the server that it measures. It derives the user's
 * key once and trusts the challenge. Each answer is new and has a MIC, so the server has all of its usual work.
 */
export class NtlmClient {
  negotiate = header(1, 40);
  #key;
  #names;

  /** @param {{ name: string, password: string }} user @param {string} domain */
  constructor({ name, password }, domain) {
    this.negotiate.writeUInt32LE(FLAGS, 12);
    this.negotiate.write(VERSION, 32, 'hex');
    this.#key = hmacMd5(ntHash(password), wide(name.toUpperCase() + domain));
    this.#names = [domain, name, 'DESK'].map(wide);
  }

  /** [MS-NLMP] 2.2.1.3. @param {Buffer} challenge */
  answer(challenge) {
    const blob = blobFor(challenge);
    const proof = hmacMd5(this.#key, challenge.subarray(24, 32), blob);
    const fields = [Buffer.alloc(24), Buffer.concat([proof, blob]), ...this.#names, Buffer.alloc(0)];
    const token = Buffer.concat([header(3, HEADER_BYTES), ...fields]);
    let offset = HEADER_BYTES;
    for (const [index, { length }] of fields.entries()) {
      token.writeUInt16LE(length, 12 + 8 * index);
      token.writeUInt16LE(length, 14 + 8 * index);
      token.writeUInt32LE(offset, 16 + 8 * index);
      offset += length;
    }
    token.writeUInt32LE((challenge.readUInt32LE(20) & FLAGS) >>> 0, 60);
    token.write(VERSION, 64, 'hex');
    token.set(hmacMd5(hmacMd5(this.#key, proof), this.negotiate, challenge, token), MIC_OFFSET);
    return token;
  }
}

/** [MS-NLMP] 2.2.2.7: the server's pairs and its timestamp, with a nonce. @param {Buffer} challenge */
function blobFor(challenge) {
  const start = challenge.readUInt32LE(44);
  const fixed = Buffer.alloc(28);
  fixed.writeUInt16LE(0x0101);
  fixed.writeUIntLE(randomInt(2 ** 47), 16, 6);
  let at = start;
  for (; challenge.readUInt16LE(at) !== 0; at += 4 + challenge.readUInt16LE(at + 2)) {
    if (challenge.readUInt16LE(at) === TIMESTAMP) challenge.copy(fixed, 8, at + 4, at + 12);
  }
  return Buffer.concat([fixed, challenge.subarray(start, at), OWN_PAIRS]);
}

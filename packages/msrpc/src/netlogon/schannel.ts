import { createHmac } from 'node:crypto';
import { ByteBuffer, constantTimeEqual } from '@secprov/core';
import { malformed } from '../ndr/ndr-reader.js';
import type { PduSecurity } from '../rpc/pdu.js';
import { decrypt, encrypt } from './cfb8.js';

const AuthLevel = { integrity: 5, privacy: 6 } as const;
const Name = { netbiosDomain: 0x01, netbiosComputer: 0x02, dnsDomain: 0x04, utf8Computer: 0x10 } as const;

export interface SchannelOptions {
  computerName: string;
  domainName: string;
  sealing: boolean;
  randomBytes: (n: number) => Uint8Array;
}

/** Netlogon as a security provider, [MS-NRPC] 3.3, with AES alone: the state of one connection. */
export class Schannel implements PduSecurity {
  readonly level: number;
  /** NL_AUTH_SHA2_SIGNATURE, [MS-NRPC] 2.2.1.3.3. */
  readonly tokenSize = 56;
  readonly bindToken: Uint8Array;
  readonly #sessionKey: Uint8Array;
  readonly #sealingKey: Uint8Array | undefined;
  readonly #algorithms: Buffer;
  readonly #randomBytes: (n: number) => Uint8Array;
  /** One count serves both directions. */
  #sequence = 0;

  constructor(sessionKey: Uint8Array, { computerName, domainName, sealing, randomBytes }: SchannelOptions) {
    this.level = sealing ? AuthLevel.privacy : AuthLevel.integrity;
    this.bindToken = encodeAuthMessage(computerName, domainName);
    this.#sessionKey = sessionKey;
    this.#sealingKey = sealing ? sessionKey.map((byte) => byte ^ 0xf0) : undefined;
    this.#algorithms = Buffer.from(sealing ? '13001a00ffff0000' : '1300ffffffff0000', 'hex');
    this.#randomBytes = randomBytes;
  }

  /** [MS-NRPC] 3.3.4.1.4. */
  acceptBindToken(token: Uint8Array): void {
    if (token.length < 12 || new ByteBuffer(token).readUint32LE() !== 1) throw malformed('NL_AUTH_MESSAGE');
  }

  /** [MS-NRPC] 3.3.4.2.1. */
  protect(signed: Uint8Array, body: Uint8Array): Uint8Array {
    const token = Buffer.alloc(this.tokenSize);
    const sequence = this.#nextSequence(true);
    const confounder = this.#sealingKey ? this.#randomBytes(8) : new Uint8Array(0);
    const checksum = this.#checksum(this.#algorithms, confounder, signed);
    if (this.#sealingKey) {
      const sealed = encrypt(this.#sealingKey, twice(sequence), Buffer.concat([confounder, body]));
      sealed.copy(token, 24, 0, 8);
      sealed.copy(body, 0, 8);
    }
    token.set(this.#algorithms, 0);
    token.set(encrypt(this.#sessionKey, twice(checksum), sequence), 8);
    token.set(checksum, 16);
    return token;
  }

  /** [MS-NRPC] 3.3.4.2.4. */
  verify(signed: Uint8Array, body: Uint8Array, token: Uint8Array): void {
    const reader = new ByteBuffer(token);
    const algorithms = reader.readBytes(8);
    const sealedSequence = reader.readBytes(8);
    const checksum = reader.readBytes(8);
    const sequence = this.#nextSequence(false);
    let confounder: Uint8Array = new Uint8Array(0);
    if (this.#sealingKey) {
      const plain = decrypt(this.#sealingKey, twice(sequence), Buffer.concat([reader.readBytes(8), body]));
      confounder = plain.subarray(0, 8);
      plain.copy(body, 0, 8);
    }
    const inOrder = constantTimeEqual(decrypt(this.#sessionKey, twice(checksum), sealedSequence), sequence);
    const intact = constantTimeEqual(this.#checksum(algorithms, confounder, signed), checksum);
    // The last two of the eight bytes are flags, which a receiver ignores.
    if (!inOrder || !intact || algorithms.compare(this.#algorithms, 0, 6, 0, 6) !== 0) {
      throw malformed('the signature of the reply is wrong');
    }
  }

  #checksum(algorithms: Uint8Array, confounder: Uint8Array, message: Uint8Array): Buffer {
    const hmac = createHmac('sha256', this.#sessionKey).update(algorithms).update(confounder);
    return hmac.update(message).digest().subarray(0, 8);
  }

  #nextSequence(fromClient: boolean): Buffer {
    const bytes = Buffer.alloc(8);
    bytes.writeUInt32BE(this.#sequence >>> 0, 0);
    bytes.writeUInt32BE(Math.floor(this.#sequence / 2 ** 32) + (fromClient ? 2 ** 31 : 0), 4);
    this.#sequence++;
    return bytes;
  }
}

function twice(half: Uint8Array): Buffer {
  return Buffer.concat([half, half]);
}

/** NL_AUTH_MESSAGE, [MS-NRPC] 2.2.1.3.1. The server's OEM code page is unknown, so only ASCII goes in it. */
function encodeAuthMessage(computerName: string, domainName: string): Buffer {
  const names = new ByteBuffer();
  let flags = 0;
  const add = (flag: number, ...parts: Uint8Array[]) => {
    flags |= flag;
    names.writeBytes(Buffer.concat(parts)).writeUint8(0);
  };
  const label = (text: string) => Buffer.from([Buffer.byteLength(text), ...Buffer.from(text)]);
  const isDns = domainName.includes('.');
  if (!isDns) add(Name.netbiosDomain, Buffer.from(domainName));
  if (/^[ -~]+$/.test(computerName)) add(Name.netbiosComputer, Buffer.from(computerName));
  if (isDns) add(Name.dnsDomain, ...domainName.split('.').filter(Boolean).map(label));
  add(Name.utf8Computer, label(computerName));
  return new ByteBuffer().writeUint32LE(0).writeUint32LE(flags).writeBytes(names.toBytes()).toBytes();
}

import { ByteBuffer } from '../bytes/byte-buffer.js';
import { SecurityProviderError } from '../errors.js';

const MAX_SUB_AUTHORITIES = 15;
const TEXT_FORM = /^S-1-(\d{1,15}|0x[0-9a-f]{1,12})((?:-\d{1,10}){0,15})$/i;

/**
 * A Windows security identifier: the number of a user, a group or a domain, which stays the same when its name
 * changes. Immutable. [MS-DTYP] 2.4.2.
 *
 * @example
 * const domainAdmins = Sid.parse('S-1-5-21-1-2-3').withRid(512);
 * console.log(domainAdmins.toString()); // S-1-5-21-1-2-3-512
 */
export class Sid {
  readonly identifierAuthority: number;
  readonly subAuthorities: readonly number[];
  #text: string | undefined;

  constructor(identifierAuthority: number, subAuthorities: readonly number[]) {
    if (!inRange(identifierAuthority, subAuthorities)) throw malformed();
    this.identifierAuthority = identifierAuthority;
    this.subAuthorities = Object.freeze([...subAuthorities]);
  }

  /** Reads the text form, such as `S-1-5-32-544`. */
  static parse(text: string): Sid {
    const sid = Sid.tryParse(text);
    if (!sid) throw malformed();
    return sid;
  }

  /** As `parse`, but gives `undefined` for text that is not a SID. */
  static tryParse(text: string): Sid | undefined {
    const match = TEXT_FORM.exec(text);
    if (!match) return undefined;
    const authority = Number(match[1]);
    const subAuthorities = (match[2] ?? '').split('-').slice(1).map(Number);
    return inRange(authority, subAuthorities) ? new Sid(authority, subAuthorities) : undefined;
  }

  /** Reads the binary form, which must fill `bytes`. */
  static fromBytes(bytes: Uint8Array): Sid {
    const reader = new ByteBuffer(bytes);
    const sid = Sid.read(reader);
    if (reader.remaining !== 0) throw malformed();
    return sid;
  }

  /** Reads the binary form at the cursor. */
  static read(reader: ByteBuffer): Sid {
    if (reader.readUint8() !== 1) throw malformed();
    const length = reader.readUint8();
    const authority = reader.readBytes(6).readUIntBE(0, 6);
    const subAuthorities: number[] = [];
    while (subAuthorities.length < length) subAuthorities.push(reader.readUint32LE());
    return new Sid(authority, subAuthorities);
  }

  /** The last sub-authority: an account's number in its domain. */
  get rid(): number | undefined {
    return this.subAuthorities.at(-1);
  }

  /** The SID of account `rid` in the domain that this SID names. */
  withRid(rid: number): Sid {
    const sid = new Sid(this.identifierAuthority, [...this.subAuthorities, rid]);
    sid.#text = `${this.toString()}-${rid}`;
    return sid;
  }

  equals(other: Sid | string): boolean {
    return this.toString() === (typeof other === 'string' ? Sid.tryParse(other) : other)?.toString();
  }

  toBytes(): Uint8Array {
    const writer = new ByteBuffer(8 + 4 * this.subAuthorities.length);
    writer.writeUint8(1).writeUint8(this.subAuthorities.length);
    writer.writeUint16BE(Math.floor(this.identifierAuthority / 2 ** 32));
    writer.writeUint32BE(this.identifierAuthority % 2 ** 32);
    for (const value of this.subAuthorities) writer.writeUint32LE(value);
    return writer.toBytes();
  }

  toString(): string {
    if (this.#text !== undefined) return this.#text;
    const authority =
      this.identifierAuthority < 2 ** 32
        ? this.identifierAuthority
        : `0x${this.identifierAuthority.toString(16).toUpperCase().padStart(12, '0')}`;
    this.#text = ['S-1', authority, ...this.subAuthorities].join('-');
    return this.#text;
  }

  toJSON(): string {
    return this.toString();
  }
}

function inRange(authority: number, subAuthorities: readonly number[]): boolean {
  const fits = (value: number, limit: number) => Number.isInteger(value) && value >= 0 && value < limit;
  return (
    fits(authority, 2 ** 48) &&
    subAuthorities.length <= MAX_SUB_AUTHORITIES &&
    subAuthorities.every((value) => fits(value, 2 ** 32))
  );
}

function malformed(): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_TOKEN', 'Malformed SID');
}

import { isUtf8 } from 'node:buffer';
import { ByteBuffer, SecurityProviderError } from '@secprov/core';
import { contextTag, Tag } from './tags.js';

const TIME = /^[1-9]\d{3}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])[0-5]\d[0-5]\dZ$/;

export function malformed(what: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_TOKEN', `Malformed token: ${what}`);
}

/**
 * Reads definite-length ASN.1 (X.690) in the order that the caller expects. It descends only where it is
 * told to and copies nothing, so input decides neither depth nor memory. Throws `STATUS_INVALID_TOKEN`.
 */
export class DerReader {
  readonly #bytes: Buffer;
  #index = 0;
  /** Where the element that is being read ends. */
  #end: number;

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.isBuffer(bytes) ? bytes : new ByteBuffer(bytes).toBytes();
    this.#end = bytes.length;
  }

  /** Runs `read`, which must use up `bytes`. */
  static parse<T>(bytes: Uint8Array, read: (reader: DerReader) => T): T {
    const reader = new DerReader(bytes);
    const value = read(reader);
    if (!reader.done) throw malformed('bytes follow its end');
    return value;
  }

  /** Whether the current element has been used up. */
  get done(): boolean {
    return this.#index >= this.#end;
  }

  peekTag(): number | undefined {
    return this.done ? undefined : this.#bytes[this.#index];
  }

  /** Runs `read` inside the next element, which it must use up. */
  within<T>(tag: number, read: (reader: DerReader) => T): T {
    const length = this.#header(tag);
    const outer = this.#end;
    this.#end = this.#index + length;
    const value = read(this);
    if (!this.done) throw malformed('an element has unexpected contents');
    this.#end = outer;
    return value;
  }

  sequence<T>(read: (reader: DerReader) => T): T {
    return this.within(Tag.SEQUENCE, read);
  }

  sequenceOf<T>(read: (reader: DerReader) => T, limit = 64): T[] {
    return this.sequence(() => {
      const items: T[] = [];
      while (!this.done) {
        if (items.length === limit) throw malformed('a list is too long');
        items.push(read(this));
      }
      return items;
    });
  }

  /** The explicitly tagged field `[number]`. */
  field<T>(number: number, read: (reader: DerReader) => T): T {
    return this.within(contextTag(number), read);
  }

  optional<T>(number: number, read: (reader: DerReader) => T): T | undefined {
    return this.peekTag() === contextTag(number) ? this.field(number, read) : undefined;
  }

  /** A view of the next element's contents. */
  contents(tag: number): Buffer {
    return this.#take(this.#header(tag));
  }

  /** A view of all that is left of the current element. */
  rest(): Buffer {
    return this.#take(this.#end - this.#index);
  }

  octets(): Buffer {
    return this.contents(Tag.OCTET_STRING);
  }

  /** Up to five bytes: enough for any 32-bit value, signed or not. */
  integer(tag: number = Tag.INTEGER): number {
    const length = this.#header(tag);
    if (length === 0 || length > 5) throw malformed('an integer is out of range');
    let value = (this.#byte() << 24) >> 24;
    for (let index = 1; index < length; index++) value = value * 256 + this.#byte();
    return value;
  }

  /** The first 32 bits of a BIT STRING. Bit 0 is the highest. */
  bits(): number {
    const bytes = this.contents(Tag.BIT_STRING);
    if (bytes.length === 0) throw malformed('a bit string is empty');
    let value = 0;
    for (let index = 1; index <= 4; index++) value = value * 256 + (bytes[index] ?? 0);
    return value;
  }

  /** A GeneralString, as UTF-8. Other bytes are refused, or two names could read as one. */
  string(): string {
    const bytes = this.contents(Tag.GENERAL_STRING);
    if (!isUtf8(bytes)) throw malformed('a string is not UTF-8');
    return bytes.toString();
  }

  /** A GeneralizedTime in whole seconds of UTC (RFC 4120 5.2.3), as milliseconds since 1970. */
  time(): number {
    const text = this.contents(Tag.GENERALIZED_TIME).toString('latin1');
    if (!TIME.test(text)) throw malformed('a time is not valid');
    const pair = (at: number) => (text.charCodeAt(at) - 0x30) * 10 + text.charCodeAt(at + 1) - 0x30;
    return Date.UTC(pair(0) * 100 + pair(2), pair(4) - 1, pair(6), pair(8), pair(10), pair(12));
  }

  /** `#header` has checked that they are there. */
  #take(count: number): Buffer {
    this.#index += count;
    return this.#bytes.subarray(this.#index - count, this.#index);
  }

  #byte(): number {
    if (this.done) throw malformed('an element is cut short');
    return this.#bytes[this.#index++] as number;
  }

  #header(tag: number): number {
    if (this.done || this.#byte() !== tag) throw malformed(`tag 0x${tag.toString(16)} is expected`);
    let length = this.#byte();
    if (length >= 0x80) {
      const count = length & 0x7f;
      if (count === 0 || count > 4) throw malformed('a length is indefinite or too long');
      length = 0;
      for (let index = 0; index < count; index++) length = length * 256 + this.#byte();
    }
    if (length > this.#end - this.#index) throw malformed('an element is cut short');
    return length;
  }
}

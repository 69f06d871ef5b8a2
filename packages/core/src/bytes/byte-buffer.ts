import type { Readable, Writable } from 'node:stream';
import { checkBigInt, checkBoundary, checkBytes, checked, checkNumber, rangeOf } from './bounds.js';
import { hexdump } from './hexdump.js';
import { readChunk, writeChunk } from './stream-chunks.js';

/** What derived cursors share, so that growth through one is seen by all. */
interface Store {
  bytes: Buffer;
  length: number;
}

/**
 * A cursor over bytes, for codecs. Writing grows the buffer. Reading past the end throws
 * `STATUS_INVALID_TOKEN`; writing an integer that does not fit throws a `RangeError`.
 *
 * @example
 * const bytes = new ByteBuffer().writeUint16BE(5).writeBytes(Buffer.from('hello')).toBytes();
 * const reader = new ByteBuffer(bytes);
 * console.log(reader.readBytes(reader.readUint16BE()).toString()); // hello
 */
export class ByteBuffer {
  #store: Store;
  // These three count from the first byte of the store, so that no read or write has to add the start.
  #start = 0;
  #index = 0;
  #frame = 0;

  /**
   * Wraps `source` without copying it, or starts empty with room for that many bytes. With `offset` and
   * `length` it holds that part of `source`, and never reads or writes the rest.
   */
  constructor(source: Uint8Array | number = 256, offset?: number, length?: number) {
    if (typeof source === 'number') {
      this.#store = { bytes: Buffer.alloc(source), length: 0 };
    } else {
      const part = rangeOf(checkBytes(source), offset, length);
      this.#store = { bytes: Buffer.from(part.buffer, part.byteOffset, part.length), length: part.length };
    }
  }

  /** The number of bytes held, from the start. */
  get length(): number {
    return this.#store.length - this.#start;
  }

  get remaining(): number {
    return this.#store.length - this.#index;
  }

  /** Where the next read or write happens: from 0 to `length`. */
  get index(): number {
    return this.#index - this.#start;
  }

  set index(index: number) {
    this.#index = this.#place(index);
  }

  /** The frame mark: an index that alignment counts from. */
  get frame(): number {
    return this.#frame - this.#start;
  }

  set frame(index: number) {
    this.#frame = this.#place(index);
  }

  /** Starts a frame at the cursor. */
  markFrame(): this {
    this.#frame = this.#index;
    return this;
  }

  /** Where index 0 lies in `buffer`. */
  get start(): number {
    return this.#start;
  }

  /** Makes the cursor index 0, and starts a frame there. The bytes before it stay in `buffer`. */
  markStart(): this {
    this.#start = this.#frame = this.#index;
    return this;
  }

  /** The underlying bytes, spare room included. Growth replaces them, so ask again after a write. */
  get buffer(): Buffer {
    return this.#store.bytes;
  }

  /** How many bytes can be added at the end before the buffer has to grow. */
  get tailSpace(): number {
    return this.#store.bytes.length - this.#store.length;
  }

  /** Makes room for `count` bytes at the cursor. The length stays as it is. */
  ensureSpace(count: number): this {
    this.#room(checked(count, Number.MAX_SAFE_INTEGER));
    return this;
  }

  /** For a subclass that has put `count` bytes at `buffer[start + index]`: counts them as written. */
  protected commit(count: number): this {
    return this.#wrote(this.#index + checked(count, this.#store.bytes.length - this.#index));
  }

  /** Skips `count` bytes that must be there. */
  advance(count: number): this {
    this.#consume(count);
    return this;
  }

  /** For reading: skips to the next multiple of `boundary` from the frame mark. With `fill`, it is `pad`. */
  align(boundary: number, fill?: number): this {
    return fill === undefined ? this.advance(this.#gap(boundary)) : this.pad(boundary, fill);
  }

  /** For writing: writes the byte `fill` up to the next multiple of `boundary` from the frame mark. */
  pad(boundary: number, fill = 0): this {
    if (fill === 0) return this.writeZeros(this.#gap(boundary));
    for (let left = checked(this.#gap(boundary), boundary); left > 0; left--) this.writeUint8(fill);
    return this;
  }

  /** A second cursor on the same bytes, at `index`, with the same start and frame mark. */
  derive(index: number = this.index): ByteBuffer {
    const derived = new ByteBuffer(0);
    derived.#store = this.#store;
    derived.#start = this.#start;
    derived.#frame = this.#frame;
    derived.index = index;
    return derived;
  }

  /** Drops the bytes before the cursor. Views and derived cursors keep the old bytes. */
  compact(): this {
    const rest = Buffer.alloc(this.remaining);
    this.#store.bytes.copy(rest, 0, this.#index, this.#store.length);
    return this.#hold(rest, rest.length);
  }

  /**
   * Drops the first `count` bytes, and copies nothing. The cursor and the frame mark stay on their bytes, or
   * go to 0 if those were dropped. Derive cursors anew afterwards.
   */
  shift(count: number): this {
    const first = this.#place(count);
    const [index, frame] = [this.#index - first, this.#frame - first];
    this.#hold(this.#store.bytes.subarray(first), this.#store.length - first);
    this.#index = Math.max(index, 0);
    this.#frame = Math.max(frame, 0);
    return this;
  }

  /** Empties the buffer and keeps its room, so later writes change earlier views. */
  reset(): this {
    return this.#hold(this.#store.bytes, 0);
  }

  /** Holds `bytes` in place of what it held, without copying them. The cursor goes to 0. */
  replace(bytes: Uint8Array): this {
    const { buffer, byteOffset, length } = checkBytes(bytes);
    return this.#hold(Buffer.from(buffer, byteOffset, length), length);
  }

  /**
   * Waits for the stream's next bytes, and adds them at the end. The cursor does not move.
   *
   * @returns How many bytes came: 0 once the stream has ended.
   */
  async readFrom(stream: Readable): Promise<number> {
    const chunk = await readChunk(stream);
    this.derive(this.#store.length - this.#start).writeBytes(chunk);
    return chunk.length;
  }

  /**
   * Writes the first `count` bytes to the stream, by default all, and waits until it has taken them. The
   * buffer keeps them: `shift` drops them.
   *
   * @returns `count`.
   */
  async writeTo(stream: Writable, count: number = this.length): Promise<number> {
    await writeChunk(stream, this.#store.bytes.subarray(this.#start, this.#place(count)));
    return count;
  }

  /** A view of all the bytes held, not a copy. */
  toBytes(): Buffer {
    return this.#store.bytes.subarray(this.#start, this.#store.length);
  }

  /** Offsets, hex and ASCII: of all the bytes held, or of `length` bytes from `index`. */
  hexdump(index?: number, length?: number): string {
    return hexdump(rangeOf(this.toBytes(), index, length));
  }

  /** The positions, and none of the bytes, which may be secret. */
  toString(): string {
    return `ByteBuffer(start ${this.start}, index ${this.index}, frame ${this.frame}, length ${this.length})`;
  }

  /** A view of the next `count` bytes, not a copy. */
  readBytes(count: number): Buffer {
    const start = this.#consume(count);
    return this.#store.bytes.subarray(start, start + count);
  }

  /** Writes all of `bytes`, or `length` of them from `offset`. */
  writeBytes(bytes: Uint8Array, offset?: number, length?: number): this {
    const part = rangeOf(checkBytes(bytes), offset, length);
    this.#room(part.length).set(part, this.#index);
    return this.#wrote(this.#index + part.length);
  }

  writeZeros(count: number): this {
    const end = this.#index + checked(count, Number.MAX_SAFE_INTEGER);
    const bytes = this.#room(count);
    // For the few bytes of a padding, a loop is quicker than the call of `fill`.
    if (count > 16) bytes.fill(0, this.#index, end);
    else for (let at = this.#index; at < end; at++) bytes[at] = 0;
    return this.#wrote(end);
  }

  readUint8(): number {
    return this.#store.bytes.readUInt8(this.#consume(1));
  }
  readInt8(): number {
    return this.#store.bytes.readInt8(this.#consume(1));
  }
  readUint16LE(): number {
    return this.#store.bytes.readUInt16LE(this.#consume(2));
  }
  readUint16BE(): number {
    return this.#store.bytes.readUInt16BE(this.#consume(2));
  }
  readInt16LE(): number {
    return this.#store.bytes.readInt16LE(this.#consume(2));
  }
  readInt16BE(): number {
    return this.#store.bytes.readInt16BE(this.#consume(2));
  }
  readUint32LE(): number {
    return this.#store.bytes.readUInt32LE(this.#consume(4));
  }
  readUint32BE(): number {
    return this.#store.bytes.readUInt32BE(this.#consume(4));
  }
  readInt32LE(): number {
    return this.#store.bytes.readInt32LE(this.#consume(4));
  }
  readInt32BE(): number {
    return this.#store.bytes.readInt32BE(this.#consume(4));
  }
  readUint64LE(): bigint {
    return this.#store.bytes.readBigUInt64LE(this.#consume(8));
  }
  readUint64BE(): bigint {
    return this.#store.bytes.readBigUInt64BE(this.#consume(8));
  }
  readInt64LE(): bigint {
    return this.#store.bytes.readBigInt64LE(this.#consume(8));
  }
  readInt64BE(): bigint {
    return this.#store.bytes.readBigInt64BE(this.#consume(8));
  }

  writeUint8(value: number): this {
    return this.#wrote(this.#room(1).writeUInt8(checkNumber(value), this.#index));
  }
  writeInt8(value: number): this {
    return this.#wrote(this.#room(1).writeInt8(checkNumber(value), this.#index));
  }
  writeUint16LE(value: number): this {
    return this.#wrote(this.#room(2).writeUInt16LE(checkNumber(value), this.#index));
  }
  writeUint16BE(value: number): this {
    return this.#wrote(this.#room(2).writeUInt16BE(checkNumber(value), this.#index));
  }
  writeInt16LE(value: number): this {
    return this.#wrote(this.#room(2).writeInt16LE(checkNumber(value), this.#index));
  }
  writeInt16BE(value: number): this {
    return this.#wrote(this.#room(2).writeInt16BE(checkNumber(value), this.#index));
  }
  writeUint32LE(value: number): this {
    return this.#wrote(this.#room(4).writeUInt32LE(checkNumber(value), this.#index));
  }
  writeUint32BE(value: number): this {
    return this.#wrote(this.#room(4).writeUInt32BE(checkNumber(value), this.#index));
  }
  writeInt32LE(value: number): this {
    return this.#wrote(this.#room(4).writeInt32LE(checkNumber(value), this.#index));
  }
  writeInt32BE(value: number): this {
    return this.#wrote(this.#room(4).writeInt32BE(checkNumber(value), this.#index));
  }
  writeUint64LE(value: bigint): this {
    return this.#wrote(this.#room(8).writeBigUInt64LE(checkBigInt(value), this.#index));
  }
  writeUint64BE(value: bigint): this {
    return this.#wrote(this.#room(8).writeBigUInt64BE(checkBigInt(value), this.#index));
  }
  writeInt64LE(value: bigint): this {
    return this.#wrote(this.#room(8).writeBigInt64LE(checkBigInt(value), this.#index));
  }
  writeInt64BE(value: bigint): this {
    return this.#wrote(this.#room(8).writeBigInt64BE(checkBigInt(value), this.#index));
  }

  #place(index: number): number {
    return this.#start + checked(index, this.#store.length - this.#start);
  }

  #hold(bytes: Buffer, length: number): this {
    this.#store = { bytes, length };
    this.#start = this.#index = this.#frame = 0;
    return this;
  }

  #gap(boundary: number): number {
    return (checkBoundary(boundary) - ((this.#index - this.#frame) % boundary)) % boundary;
  }

  #consume(count: number): number {
    const start = this.#index;
    this.#index += checked(count, this.remaining);
    return start;
  }

  #room(count: number): Buffer {
    const store = this.#store;
    if (this.#index + count > store.bytes.length) {
      const grown = Buffer.alloc(Math.max(this.#index + count, store.bytes.length * 2));
      store.bytes.copy(grown, 0, 0, store.length);
      store.bytes = grown;
    }
    return store.bytes;
  }

  #wrote(end: number): this {
    this.#index = end;
    if (end > this.#store.length) this.#store.length = end;
    return this;
  }
}

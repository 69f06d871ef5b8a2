export interface Entry {
  readonly state: Uint8Array;
  readonly expires: number;
}

/** A record: the position of the one before it in its bucket, its expiry, two lengths, the key, the state. */
const FIELD = { previous: 0, expires: 8, keyBytes: 16, stateBytes: 20, key: 24 };
const BYTES_PER_BUCKET = 256;
const NONE = Number.NEGATIVE_INFINITY;

/**
 * Entries in one buffer, the newest written over the oldest. It keeps no object per entry: under a flood
 * those would pile up as garbage to several times the size of the store before they were collected.
 * In the `flood` benchmark, 200,000 handshakes raise peak memory by 45 MB with this, and by 176 MB with a Map.
 */
export class EntryRing {
  readonly #bytes: Buffer;
  /** The position of the newest record, by hash of its key. A position counts all bytes ever written. */
  readonly #buckets: Float64Array;
  #end = 0;

  constructor(size: number) {
    this.#bytes = Buffer.alloc(size);
    this.#buckets = new Float64Array(Math.ceil(size / BYTES_PER_BUCKET)).fill(NONE);
  }

  /** Hides any earlier entry with this key. Gives `false` if the entry can never fit. */
  set(key: string, { state, expires }: Entry): boolean {
    const bytes = this.#bytes;
    const name = encode(key);
    const size = FIELD.key + name.length + state.length;
    if (size > bytes.length) return false;
    const room = bytes.length - (this.#end % bytes.length);
    if (size > room) this.#end += room;
    const at = this.#end % bytes.length;
    const bucket = this.#bucketOf(name);
    bytes.writeDoubleLE(this.#buckets[bucket] ?? NONE, at + FIELD.previous);
    bytes.writeDoubleLE(expires, at + FIELD.expires);
    bytes.writeUInt32LE(name.length, at + FIELD.keyBytes);
    bytes.writeUInt32LE(state.length, at + FIELD.stateBytes);
    bytes.set(name, at + FIELD.key);
    bytes.set(state, at + FIELD.key + name.length);
    this.#buckets[bucket] = this.#end;
    this.#end += size;
    return true;
  }

  get(key: string): Entry | undefined {
    const bytes = this.#bytes;
    const at = this.#find(key);
    if (at === undefined) return undefined;
    const expires = bytes.readDoubleLE(at + FIELD.expires);
    if (expires === NONE) return undefined;
    const start = at + FIELD.key + bytes.readUInt32LE(at + FIELD.keyBytes);
    const end = start + bytes.readUInt32LE(at + FIELD.stateBytes);
    return { state: new Uint8Array(bytes.subarray(start, end)), expires };
  }

  delete(key: string): void {
    const at = this.#find(key);
    if (at !== undefined) this.#bytes.writeDoubleLE(NONE, at + FIELD.expires);
  }

  /** A bucket runs from new to old, so it ends at the first record that may have been written over. */
  #find(key: string): number | undefined {
    const bytes = this.#bytes;
    const name = encode(key);
    let position = this.#buckets[this.#bucketOf(name)] ?? NONE;
    while (position >= this.#end - bytes.length) {
      const at = position % bytes.length;
      const start = at + FIELD.key;
      if (name.compare(bytes, start, start + bytes.readUInt32LE(at + FIELD.keyBytes)) === 0) return at;
      position = bytes.readDoubleLE(at + FIELD.previous);
    }
    return undefined;
  }

  /** FNV-1a. The server chooses the keys that are stored, so no client can crowd a bucket. */
  #bucketOf(name: Uint8Array): number {
    let hash = 0x811c9dc5;
    for (const byte of name) hash = Math.imul(hash ^ byte, 0x01000193);
    return (hash >>> 8) % this.#buckets.length;
  }
}

/** Unlike UTF-8, this keeps any two strings apart. */
function encode(key: string): Buffer {
  return Buffer.from(key, 'utf16le');
}

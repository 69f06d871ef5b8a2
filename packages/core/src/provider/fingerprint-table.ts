/** A cell: two words of fingerprint, and the last time slot in which it counts. 0 there means empty. */
const WORDS = 3;
const MIN_CELLS = 16;
const MAX_LOAD = 0.8;

/**
 * A set of random 64-bit values that expire, with linear probing and no object per value. Expired cells
 * stay until the table is crowded. Then it is built again, at twice the size of what still counts.
 * In the `replays` benchmark, the process peaks at 188 MB with this, and at 347 MB with a Map.
 */
export class FingerprintTable {
  #words = new Uint32Array(MIN_CELLS * WORDS);
  #taken = 0;

  has(high: number, low: number, currentSlot: number): boolean {
    return (this.#words[this.#find(high, low) + 2] ?? 0) >= currentSlot;
  }

  /** Slots count from 1. */
  add(high: number, low: number, lastSlot: number, currentSlot: number): void {
    if (this.#taken * WORDS >= this.#words.length * MAX_LOAD) this.#rebuild(currentSlot);
    this.#write(high, low, lastSlot);
  }

  #write(high: number, low: number, lastSlot: number): void {
    const at = this.#find(high, low);
    if (this.#words[at + 2] === 0) this.#taken++;
    this.#words[at] = high;
    this.#words[at + 1] = low;
    this.#words[at + 2] = lastSlot;
  }

  /** The value's cell, or the empty one where it belongs. */
  #find(high: number, low: number): number {
    const words = this.#words;
    // Scaled, not divided, so that a rebuild writes nearly in the order in which it reads.
    let at = Math.floor((high / 2 ** 32) * (words.length / WORDS)) * WORDS;
    while (words[at + 2] !== 0 && (words[at] !== high || words[at + 1] !== low)) {
      at += WORDS;
      if (at === words.length) at = 0;
    }
    return at;
  }

  #rebuild(currentSlot: number): void {
    const old = this.#words;
    let live = 0;
    for (let at = 2; at < old.length; at += WORDS) if ((old[at] ?? 0) >= currentSlot) live++;
    this.#words = new Uint32Array(Math.max(MIN_CELLS, 2 * live) * WORDS);
    this.#taken = 0;
    for (let at = 0; at < old.length; at += WORDS) {
      const lastSlot = old[at + 2] ?? 0;
      if (lastSlot >= currentSlot) this.#write(old[at] ?? 0, old[at + 1] ?? 0, lastSlot);
    }
  }
}

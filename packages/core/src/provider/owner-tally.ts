/** Owners are counted under a 16-bit number, so that the memory does not depend on how many there are. */
const OWNERS = 2 ** 16;

/** How many entries each owner holds, where entries expire together in time slots. */
export class OwnerTally {
  readonly #held = new Uint32Array(OWNERS);
  /** The owner of each entry, by its last slot. */
  readonly #slots = new Map<number, { owners: Uint16Array; count: number }>();

  heldBy(owner: number): number {
    return this.#held[owner] ?? 0;
  }

  add(owner: number, lastSlot: number): void {
    const slot = this.#slots.get(lastSlot) ?? { owners: new Uint16Array(16), count: 0 };
    if (slot.count === 0) this.#slots.set(lastSlot, slot);
    if (slot.count === slot.owners.length) {
      const owners = new Uint16Array(2 * slot.count);
      owners.set(slot.owners);
      slot.owners = owners;
    }
    slot.owners[slot.count++] = owner;
    this.#held[owner] = this.heldBy(owner) + 1;
  }

  /** Gives the number of entries that have ended. */
  expire(currentSlot: number): number {
    let ended = 0;
    for (const [lastSlot, { owners, count }] of this.#slots) {
      if (lastSlot >= currentSlot) continue;
      for (let index = 0; index < count; index++) {
        const owner = owners[index] ?? 0;
        this.#held[owner] = this.heldBy(owner) - 1;
      }
      ended += count;
      this.#slots.delete(lastSlot);
    }
    return ended;
  }
}

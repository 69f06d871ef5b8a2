import { type Health, Room } from '@secprov/core';
import type { Entry } from './entry-ring.js';

interface Owner {
  readonly name: string;
  /** The least recently used comes first. */
  readonly keys: Set<string>;
  bytes: number;
}

interface Owned extends Entry {
  readonly owner: Owner;
  readonly size: number;
}

/** An allowance for the objects around an entry's bytes. */
const ENTRY_OVERHEAD_BYTES = 400;
/** Expired entries are dropped together, in slots of this length. */
const SLOT_MS = 5000;

/** Entries of users, within a number of bytes. When room is short, it is the greediest user who goes without. */
export class OwnedEntries {
  readonly #entries = new Map<string, Owned>();
  readonly #owners = new Map<string, Owner>();
  /** The owners, by how many entries they hold. */
  readonly #ranks = new Map<number, Set<Owner>>();
  /** The keys that expire by the end of each slot. */
  readonly #slots = new Map<number, Set<string>>();
  readonly #room: Room;
  #topRank = 0;
  #swept = Number.NEGATIVE_INFINITY;

  constructor(name: string, maxBytes: number) {
    this.#room = new Room(name, maxBytes);
  }

  /** Drops other entries to make room. Gives `false` if the entry can never fit. */
  push(key: string, entry: Entry, owner: string, now: number): boolean {
    const size = this.#prepare(key, entry, now);
    if (size > this.#room.capacity) return this.#refuse(now);
    while (this.#room.used + size > this.#room.capacity) {
      const own = this.#owners.get(owner);
      // With the new entry, its owner would hold the most.
      const [greediest] = own?.keys.size === this.#topRank ? [own] : (this.#ranks.get(this.#topRank) ?? []);
      const [oldest] = greediest?.keys ?? [];
      if (oldest === undefined) break;
      this.delete(oldest);
      this.#room.noteShortage(now);
    }
    return this.#add(key, entry, owner, size);
  }

  /** Drops nothing. Gives `false` if there is no room for this owner. */
  offer(key: string, entry: Entry, owner: string, now: number): boolean {
    const size = this.#prepare(key, entry, now);
    const admitted = this.#room.admits(this.#owners.get(owner)?.bytes ?? 0, size);
    return admitted ? this.#add(key, entry, owner, size) : this.#refuse(now);
  }

  get(key: string): Entry | undefined {
    const entry = this.#entries.get(key);
    if (entry?.owner.keys.delete(key)) entry.owner.keys.add(key);
    return entry;
  }

  delete(key: string): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    const { owner, size, expires } = entry;
    this.#entries.delete(key);
    leave(this.#slots, slotOf(expires), key);
    leave(this.#ranks, owner.keys.size, owner);
    if (!this.#ranks.has(this.#topRank)) this.#topRank--;
    owner.keys.delete(key);
    owner.bytes -= size;
    this.#room.used -= size;
    if (owner.keys.size > 0) join(this.#ranks, owner.keys.size, owner);
    else this.#owners.delete(owner.name);
  }

  resize(maxBytes: number): void {
    this.#room.capacity = maxBytes;
  }

  health(now: number): Health {
    this.#sweep(now);
    return this.#room.health(now);
  }

  /** Clears away what has expired, and gives the entry's size. */
  #prepare(key: string, { state }: Entry, now: number): number {
    this.#sweep(now);
    this.delete(key);
    return state.length + 2 * key.length + ENTRY_OVERHEAD_BYTES;
  }

  #add(key: string, { state, expires }: Entry, name: string, size: number): true {
    const owner = this.#owners.get(name) ?? { name, keys: new Set(), bytes: 0 };
    this.#owners.set(name, owner);
    // A copy, because a small Buffer keeps the whole of Node's pool slab alive.
    this.#entries.set(key, { state: new Uint8Array(state), expires, owner, size });
    join(this.#slots, slotOf(expires), key);
    leave(this.#ranks, owner.keys.size, owner);
    owner.keys.add(key);
    owner.bytes += size;
    this.#room.used += size;
    join(this.#ranks, owner.keys.size, owner);
    this.#topRank = Math.max(this.#topRank, owner.keys.size);
    return true;
  }

  #refuse(now: number): false {
    this.#room.noteShortage(now);
    return false;
  }

  #sweep(now: number): void {
    const current = slotOf(now);
    if (current === this.#swept) return;
    this.#swept = current;
    for (const [slot, keys] of this.#slots) {
      if (slot < current) for (const key of keys) this.delete(key);
    }
  }
}

function slotOf(time: number): number {
  return Math.floor(time / SLOT_MS);
}

function join<T>(groups: Map<number, Set<T>>, group: number, member: T): void {
  groups.set(group, (groups.get(group) ?? new Set<T>()).add(member));
}

function leave<T>(groups: Map<number, Set<T>>, group: number, member: T): void {
  const members = groups.get(group);
  if (members?.delete(member) && members.size === 0) groups.delete(group);
}

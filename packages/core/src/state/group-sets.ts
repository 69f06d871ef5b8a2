import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Account } from '../identity/account.js';
import { decodeGroups, encodeGroups, type Groups } from './group-codec.js';
import { type GroupNameSource, indexed, LeftOutNames } from './left-out-names.js';

const MAX_BYTES = 64 * 1024 * 1024;
/** Estimates of the heap that a set takes with its index. */
const BYTES = { set: 1024, group: 256, stored: 3 };

/** The groups of imported state. */
export interface GroupSet {
  readonly key: string;
  readonly current: Groups;
  readonly leftOut?: LeftOutNames;
}

/** Sessions with the same groups share one frozen set, so that a request costs nothing for each group. */
export class GroupSets {
  readonly #sets = new LRUCache<string, GroupSet>({ maxSize: MAX_BYTES });

  get(key: string): GroupSet | undefined {
    return this.#sets.get(key);
  }

  /** Names that it leaves out are remembered, so the process of the logon need not ask for them again. */
  pack(account: Account, source: GroupNameSource | undefined): Uint8Array {
    const { bytes, mark } = encodeGroups(account, source && ((group) => source.nameOf(group)));
    if (mark)
      this.#keep(withLeftOut(keyOf(bytes), new LeftOutNames(new Uint8Array(bytes), mark, account)), bytes);
    return bytes;
  }

  unpack(bytes: Uint8Array): GroupSet {
    const key = keyOf(bytes);
    const known = this.#sets.get(key);
    if (known) return known;
    const { mark, ...groups } = decodeGroups(bytes);
    if (!mark) return this.#keep({ key, current: indexed(groups) }, bytes);
    return this.#keep(withLeftOut(key, new LeftOutNames(new Uint8Array(bytes), mark, groups)), bytes);
  }

  /** For format 1, where `state` as a whole stands for its groups. */
  adopt(state: Uint8Array, groups: Groups): GroupSet {
    return this.#keep({ key: `1 ${keyOf(state)}`, current: indexed(groups) }, state);
  }

  #keep(set: GroupSet, stored: Uint8Array): GroupSet {
    const size = BYTES.set + BYTES.group * set.current.groups.length + BYTES.stored * stored.length;
    this.#sets.set(set.key, set, { size });
    return set;
  }
}

function withLeftOut(key: string, leftOut: LeftOutNames): GroupSet {
  return {
    key,
    leftOut,
    get current() {
      return leftOut.current;
    },
  };
}

function keyOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64');
}

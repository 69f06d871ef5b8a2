import { createHash } from 'node:crypto';
import { decode, encode } from 'cborg';
import type { Account, Membership } from '../identity/account.js';
import { decodeRids, encodeRids, MAX_RID } from './rid-code.js';
import { invalidState } from './state-seal.js';

export type Groups = Pick<Account, 'groups' | 'groupNames' | 'membership'>;

/** What stands for names that were left out. */
export interface NamesMark {
  readonly count: number;
  readonly digest: string;
}

/** Neighbours with one SID prefix. Those that rise to the end of the run are in `encodeRids`' code. */
type IdRun = [prefix: string, plain: (number | string)[], count?: number, rising?: Uint8Array];
/** Neighbours with one domain name. Together the runs have an entry for each group. */
type NameRun = [prefix: string, names: (string | undefined)[]];
type Packed = [membership: number, ids: IdRun[], names: NameRun[], mark?: [count: number, digest: string]];

const MEMBERSHIPS: readonly Membership[] = ['named', 'unnamed', 'unknown'];
const SID_AND_RID = /^(S-1-[\d-]{1,180}-)([1-9]\d{0,9})$/;
const MAX_PREFIX = 185;
const MIN_CODED = 4;
/** The code can hold eight groups in a byte, so the size of the state alone is too weak a bound. */
const MAX_CODED = 65_536;
/** About 50 names. Up to here a session needs no authority to tell them. */
const NAMES_BUDGET_BYTES = 1024;

/**
 * The groups of format 2, in their order. Names beyond the budget are left out if `nameOf` gives every one of them:
 * with only some, a domain could look completely named when it is not.
 */
export function encodeGroups(
  account: Account,
  nameOf: ((group: string) => string | undefined) | undefined,
): { bytes: Uint8Array; mark: NamesMark | undefined } {
  const names = namesOf(account);
  const runs = nameRuns(names);
  const leavesOut =
    nameOf !== undefined &&
    account.membership !== 'unknown' &&
    sizeOf(runs) > NAMES_BUDGET_BYTES &&
    account.groups.every((group, index) => nameOf(group) === names[index]);
  const mark = leavesOut ? markOf(account, account.sid) : undefined;
  const head = [MEMBERSHIPS.indexOf(account.membership), idRuns(account.groups)] as const;
  const packed: Packed = mark ? [...head, [], [mark.count, mark.digest]] : [...head, runs];
  return { bytes: encode(packed), mark };
}

/** `membership` is that of the logon, also where the names were left out. */
export function decodeGroups(bytes: Uint8Array): Groups & { mark: NamesMark | undefined } {
  const [kind, ids, names, mark]: Packed = decode(bytes);
  const membership = MEMBERSHIPS[kind];
  if (!membership) throw malformed();
  const groups: string[] = [];
  for (const [prefix, plain, count = 0, rising] of ids) {
    if (typeof prefix !== 'string' || prefix.length > MAX_PREFIX) throw malformed();
    for (const id of plain) groups.push(prefix + id);
    if (rising === undefined) continue;
    if (!(rising instanceof Uint8Array && groups.length + count <= MAX_CODED)) throw malformed();
    for (const rid of decodeRids(rising, count)) groups.push(prefix + rid);
  }
  const groupNames: Record<string, string> = {};
  let index = 0;
  for (const [prefix, run] of names) {
    for (const name of run) {
      const group = groups[index++];
      if (group === undefined) throw malformed();
      if (name !== undefined) groupNames[group] = `${prefix}${name}`;
    }
  }
  return {
    groups,
    groupNames: Object.freeze(groupNames),
    membership,
    mark: mark && { count: mark[0], digest: mark[1] },
  };
}

/** The user's domain is part of it, because that decides which groups can be expected to have a name. */
export function markOf(named: Pick<Groups, 'groups' | 'groupNames'>, userSid: string | undefined): NamesMark {
  const names = namesOf(named);
  const hash = createHash('sha256').update(JSON.stringify([splitSid(userSid ?? '')[0], names]));
  return {
    count: names.filter((name) => name !== undefined).length,
    digest: hash.digest().toString('base64', 0, 15),
  };
}

/** Anything but a SID has an empty prefix. */
export function splitSid(text: string): [prefix: string, id: number | string] {
  const [, prefix, rid] = SID_AND_RID.exec(text) ?? [];
  return prefix !== undefined && Number(rid) <= MAX_RID ? [prefix, Number(rid)] : ['', text];
}

function namesOf({ groups, groupNames }: Pick<Groups, 'groups' | 'groupNames'>): (string | undefined)[] {
  return groups.map((group) => (Object.hasOwn(groupNames, group) ? groupNames[group] : undefined));
}

function idRuns(groups: readonly string[]): IdRun[] {
  const runs = runsOf(groups.map(splitSid));
  if (groups.length > MAX_CODED) return runs;
  return runs.map(([prefix, ids]) => {
    if (prefix === '') return [prefix, ids];
    let start = ids.length - 1;
    while (start > 0 && Number(ids[start - 1]) < Number(ids[start])) start--;
    const count = ids.length - start;
    if (count < MIN_CODED) return [prefix, ids];
    return [prefix, ids.slice(0, start), count, encodeRids(ids.slice(start).map(Number))];
  });
}

function nameRuns(names: readonly (string | undefined)[]): NameRun[] {
  const last = names.findLastIndex((name) => name !== undefined);
  return runsOf(
    names.slice(0, last + 1).map((name) => {
      const cut = (name?.indexOf('\\') ?? -1) + 1;
      return [name?.slice(0, cut) ?? '', name?.slice(cut)];
    }),
  );
}

function runsOf<T>(items: readonly (readonly [prefix: string, rest: T])[]): [string, T[]][] {
  const runs: [string, T[]][] = [];
  for (const [prefix, rest] of items) {
    const run = runs.at(-1);
    if (run?.[0] === prefix) run[1].push(rest);
    else runs.push([prefix, [rest]]);
  }
  return runs;
}

function sizeOf(runs: readonly NameRun[]): number {
  return runs.flat(2).reduce((size, text) => size + 1 + Buffer.byteLength(text ?? ''), 0);
}

function malformed(): Error {
  return invalidState('The groups in the state are malformed');
}

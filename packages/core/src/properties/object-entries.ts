import { ConfigurationError } from '../errors.js';
import type { WrittenEntry } from './written-entry.js';

const MAX_DEPTH = 8;
/** Below one key. Another program's value may be a whole graph of objects. */
const MAX_NODES = 2000;

type Member = Pick<WrittenEntry, 'key' | 'value' | 'fault'>;

/** The properties in an object or a collection of pairs, and then all that is nested in them. */
export function objectEntries(source: object): WrittenEntry[] {
  const refuse = (what: string) =>
    new ConfigurationError([{ key: 'properties', message: `must be a path or an object, not ${what}` }]);
  if (typeof source === 'function') throw refuse('a function: call it');
  if (typeof (source as PromiseLike<unknown>).then === 'function') throw refuse('a promise: await it');
  if (isBytes(source)) throw refuse("a file's content");
  let members = membersOf(source, true);
  if (Symbol.iterator in Object(source)) {
    const items = [...(source as Iterable<unknown>)];
    if (!items.every(isPair)) throw refuse('a list, unless it holds [key, value] pairs');
    members = items.map(([key, value]) => ({ key, value }));
  }
  return members.flatMap((member) => {
    const nested = descendants(member, new Set([source]), 1);
    return [{ ...member, heads: nested.length > 0 }, ...nested];
  });
}

function descendants({ key: section, value }: Member, seen: Set<unknown>, depth: number): WrittenEntry[] {
  if (!isContainer(value) || seen.has(value) || depth > MAX_DEPTH || seen.size > MAX_NODES) return [];
  seen.add(value);
  const members =
    value instanceof Map || value instanceof URLSearchParams
      ? [...value].map(([key, each]) => ({ key: String(key), value: each }))
      : // The getters of another program's objects are not ours to call.
        membersOf(value, /(?:groups|bindings|sso|secprov|jespa)$/i.test(section));
  return members.flatMap((member) => {
    const below = descendants({ ...member, key: `${section}.${member.key}` }, seen, depth + 1);
    return below.length > 0 ? below : [{ ...member, section, nested: true }];
  });
}

/** With the inherited ones, which `Object.entries` leaves out. */
function membersOf(source: object, all: boolean): Member[] {
  const keys = new Set<string>();
  for (let level = source; level && level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    for (const [key, { enumerable, get }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (key !== '__proto__' && (all ? enumerable || get || level === source : enumerable)) keys.add(key);
    }
  }
  return [...keys].map((key) => {
    try {
      const value: unknown = Reflect.get(source, key);
      return { key, value: value instanceof Set ? [...value] : value };
    } catch {
      return { key, value: undefined, fault: 'has a getter that throws' };
    }
  });
}

function isContainer(value: unknown): value is object {
  if (Array.isArray(value)) return value.some((item) => typeof item === 'object' && item !== null);
  return typeof value === 'object' && value !== null && !(value instanceof URL) && !isBytes(value);
}

function isBytes(value: object): boolean {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

function isPair(item: unknown): item is [string, unknown] {
  return Array.isArray(item) && item.length === 2 && typeof item[0] === 'string';
}

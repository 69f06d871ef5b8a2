import { foldName, isDn } from './names.js';
import { isDomainPrincipal } from './well-known-groups.js';

const SID = /^S-1-\d/i;
const BUILTIN = /^S-1-5-32-/i;
/** A list of groups carries its index out of sight, so that every copy of an account finds it. */
const INDEX = Symbol('index');

type Names = Readonly<Record<string, string>>;

export function isSidText(text: string): boolean {
  return SID.test(text);
}

export function isIdentifier(group: string): boolean {
  return SID.test(group) || isDn(group);
}

/** Frozen groups and their names. Each question walks them once, however many accounts share them. */
export class GroupIndex {
  readonly groups: readonly string[];
  readonly groupNames: Names;
  #ids: Set<string> | undefined;
  #bare: Set<string> | undefined;
  #names: Set<string> | undefined;
  #allSids: boolean | undefined;
  #hasBuiltin: boolean | undefined;
  #hasDomainGroup: boolean | undefined;

  private constructor(groups: readonly string[], groupNames: Names) {
    this.groups = Object.freeze(Object.defineProperty([...groups], INDEX, { value: this }));
    this.groupNames = Object.isFrozen(groupNames) ? groupNames : Object.freeze({ ...groupNames });
  }

  /** The index that these two came from, or a new one. */
  static of(groups: readonly string[], groupNames: Names): GroupIndex {
    const known = (groups as { [INDEX]?: GroupIndex })[INDEX];
    return known?.groups === groups && known.groupNames === groupNames
      ? known
      : new GroupIndex(groups, groupNames);
  }

  /** `id` is a SID, a DN or `DOMAIN\name`. A group that is listed by a bare name is of `domain`. */
  has(id: string, domain: string): boolean {
    const folded = foldName(id);
    this.#ids ??= new Set(this.groups.filter(isIdentifier).map(foldName));
    if (this.#ids.has(folded)) return true;
    this.#names ??= new Set(Object.values(this.groupNames).map(foldName));
    if (this.#names.has(folded)) return true;
    this.#bare ??= new Set(this.groups.filter((group) => !isIdentifier(group)).map(foldName));
    if (this.#bare.size === 0) return false;
    const prefix = `${foldName(domain)}\\`;
    return folded.startsWith(prefix) && this.#bare.has(folded.slice(prefix.length));
  }

  /** False for no groups. */
  get allSids(): boolean {
    this.#allSids ??= this.groups.length > 0 && this.groups.every(isSidText);
    return this.#allSids;
  }

  get hasBuiltin(): boolean {
    this.#hasBuiltin ??= this.groups.some((group) => BUILTIN.test(group));
    return this.#hasBuiltin;
  }

  get hasDomainGroup(): boolean {
    this.#hasDomainGroup ??= this.groups.some(isDomainPrincipal);
    return this.#hasDomainGroup;
  }
}

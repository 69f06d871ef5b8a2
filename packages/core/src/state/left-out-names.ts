import { Account, type AccountInit } from '../identity/account.js';
import { GroupIndex } from '../identity/group-index.js';
import { type Groups, markOf, type NamesMark } from './group-codec.js';
import { invalidState } from './state-seal.js';

export interface FoundNames extends Pick<AccountInit, 'groupNames' | 'membership'> {
  /** The authority has answered that one of its own groups does not exist. */
  readonly gone?: boolean;
}

/** An authority that can tell the names of groups again, in any process. */
export interface GroupNameSource {
  /** What it has lately called this group. It asks nobody. */
  nameOf(group: string): string | undefined;
  /** It never fails, and waits only briefly. */
  findNames(member: Pick<Account, 'sid' | 'groups'>): Promise<FoundNames>;
}

/** Names that differ from the logon's are asked for again after this: a later logon may bring the same bytes. */
const RENAMED_MS = 60_000;

/** Groups whose names are not in the state. Until they are found, the membership is `unnamed`. */
export class LeftOutNames {
  /** The groups as they were stored, for a context that is exported again. */
  readonly bytes: Uint8Array;
  readonly #mark: NamesMark;
  readonly #atLogon: Groups['membership'];
  readonly #unnamed: Groups;
  #kept: { readonly named: Groups; readonly until?: number } | undefined;
  #finding: Promise<Groups> | undefined;

  constructor(bytes: Uint8Array, mark: NamesMark, { groups, groupNames, membership }: Groups) {
    this.bytes = bytes;
    this.#mark = mark;
    this.#atLogon = membership;
    this.#unnamed = indexed({ groups, groupNames: {}, membership: 'unnamed' });
    if (Object.keys(groupNames).length > 0)
      this.#kept = { named: indexed({ groups, groupNames: ofListed(groups, groupNames), membership }) };
  }

  get #named(): Groups | undefined {
    if (this.#kept?.until !== undefined && performance.now() >= this.#kept.until) this.#kept = undefined;
    return this.#kept?.named;
  }

  get areFound(): boolean {
    return this.#named !== undefined;
  }

  get current(): Groups {
    return this.#named ?? this.#unnamed;
  }

  /** The account with its names. Sessions with the same groups share one search, and keep what it found in full. */
  async restore(account: Account, sourceOf: () => GroupNameSource | undefined): Promise<Account> {
    const source = this.#named ? undefined : sourceOf();
    if (source) {
      this.#finding ??= this.#find(account.sid, source).finally(() => {
        this.#finding = undefined;
      });
    }
    const found = this.#named ?? (await this.#finding) ?? this.#unnamed;
    return found.groupNames === account.groupNames ? account : new Account({ ...account, ...found });
  }

  async #find(sid: string | undefined, source: GroupNameSource): Promise<Groups> {
    const { groups } = this.#unnamed;
    const { groupNames = {}, membership, gone } = await source.findNames({ sid, groups });
    const { count, digest } = markOf({ groups, groupNames }, sid);
    const isSame = digest === this.#mark.digest;
    // Otherwise a group has been renamed, which does no harm, or a name is missing.
    if (isSame || (membership === 'named' && count >= this.#mark.count)) {
      const named = indexed({ groups, groupNames, membership: isSame ? this.#atLogon : 'named' });
      this.#kept = isSame ? { named } : { named, until: performance.now() + RENAMED_MS };
      return named;
    }
    // Waiting would not bring that name back, and a new logon does without the group.
    if (gone && this.#atLogon === 'named') throw invalidState("One of the user's groups no longer exists");
    return { groups, groupNames, membership: 'unnamed' };
  }
}

/** Accounts that are made from the result share one index. */
export function indexed({ groups, groupNames, membership }: Groups): Groups {
  const index = GroupIndex.of(groups, groupNames);
  return { groups: index.groups, groupNames: index.groupNames, membership };
}

/** Other users share the names, and `isMemberOf` counts every one, so a name with no group is dropped. */
function ofListed(groups: Groups['groups'], names: Groups['groupNames']): Groups['groupNames'] {
  const listed: Record<string, string> = {};
  for (const group of groups) {
    const name = Object.hasOwn(names, group) ? names[group] : undefined;
    if (name !== undefined) listed[group] = name;
  }
  return Object.freeze(listed);
}

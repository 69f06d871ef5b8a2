import type { Account, FoundNames, GroupNameSource, Log } from '@secprov/core';
import { OptionalCalls } from '@secprov/domain';
import type { Dialect } from './dialect.js';

/** The first look-up also opens a connection and reads the domain. */
const PATIENCE_MS = 2000;

/** Finds again the names of Active Directory's groups that a session does not carry. */
export class AdsGroupNames implements GroupNameSource {
  readonly #discover: () => Promise<Dialect>;
  readonly #known: () => Dialect | undefined;
  readonly #calls: OptionalCalls;

  /** `known` gives the dialect once `discover` has found it. */
  constructor(discover: () => Promise<Dialect>, known: () => Dialect | undefined, log: Log) {
    this.#discover = discover;
    this.#known = known;
    this.#calls = new OptionalCalls(PATIENCE_MS, (err) =>
      log.warn({ err }, 'Sessions go on without the names of groups'),
    );
  }

  nameOf(group: string): string | undefined {
    return this.#known()?.cachedName?.(group);
  }

  async findNames({ groups }: Pick<Account, 'groups'>): Promise<FoundNames> {
    let answer: FoundNames | undefined;
    await this.#calls.run(groups.join(), async () => {
      answer = await (await this.#discover()).nameGroups?.(groups);
    });
    if (answer) return answer;
    const cached = groups.flatMap((group) => {
      const name = this.nameOf(group);
      return name === undefined ? [] : [[group, name] as const];
    });
    return { groupNames: Object.fromEntries(cached), membership: 'unnamed' };
  }
}

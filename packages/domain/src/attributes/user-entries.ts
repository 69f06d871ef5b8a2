import { type SecurityProvider, Sid } from '@secprov/core';
import { decodeRawEntry, encodeMatch, rootOf } from '../group-kind-messages.js';
import type { LocatedController } from '../locator/candidates.js';
import { LDAP_PORT, SealedSearches } from '../sealed-searches.js';
import type { RawEntry } from './decode-attributes.js';

export interface UserEntriesOptions {
  readonly wanted: readonly string[];
  readonly locate: () => Promise<readonly LocatedController[]>;
  /** The ways in which the service can log on to a controller. */
  readonly logons: (server: LocatedController) => readonly (() => SecurityProvider | undefined)[];
}

const MAX_SERVERS = 3;
const MAX_CONNECTIONS = 8;

/** Reads users' entries over sealed LDAP. It tells the locator nothing, so no logon is moved by a slow search. */
export class UserEntries {
  readonly #options: UserEntriesOptions;
  readonly #searches = new SealedSearches();
  /** The last search in each queue. */
  readonly #queues: Promise<unknown>[] = [];
  /** What worked last is tried first. */
  #last: { address: string; logon: number } | undefined;

  constructor(options: UserEntriesOptions) {
    this.#options = options;
  }

  /** `undefined`: the domain shows no entry with this SID. */
  read(sid: string, dnsName: string): Promise<RawEntry | undefined> {
    const turn = this.#queues.length < MAX_CONNECTIONS ? undefined : this.#queues.shift();
    const entry = Promise.resolve(turn).then(() => this.#search(sid, dnsName));
    this.#queues.push(
      entry.then(
        () => undefined,
        () => undefined,
      ),
    );
    return entry;
  }

  close(): void {
    this.#searches.close();
  }

  async #search(sid: string, dnsName: string): Promise<RawEntry | undefined> {
    const bytes = Sid.parse(sid).toBytes();
    const wanted = [...new Set(['objectSid', ...this.#options.wanted])];
    const match = { base: rootOf(dnsName), attribute: 'objectSid', values: [bytes], wanted };
    const servers = first(await this.#options.locate(), ({ address }) => address === this.#last?.address);
    let cause: unknown;
    for (const server of servers.slice(0, MAX_SERVERS)) {
      try {
        const entries = await this.#ask(server, (id) => encodeMatch(id, match));
        return entries
          .map(decodeRawEntry)
          .find((each) => each.attributes.get('objectsid')?.values[0]?.equals(bytes));
      } catch (error) {
        cause ??= error;
      }
    }
    throw new Error(
      `No controller answers over LDAP (TCP ${LDAP_PORT}): ${(cause as Error | undefined)?.message}`,
      { cause },
    );
  }

  async #ask(server: LocatedController, request: (id: number) => Buffer): Promise<Buffer[]> {
    const logons = [...this.#options.logons(server).entries()];
    for (const [index, logon] of first(logons, ([each]) => each === this.#last?.logon)) {
      const entries = await this.#searches.run(server, logon, request);
      if (!entries) continue;
      this.#last = { address: server.address, logon: index };
      return entries;
    }
    throw new Error(`${server.host} refuses the service's logon`);
  }
}

function first<T>(all: readonly T[], isPreferred: (each: T) => boolean): T[] {
  return [...all.filter(isPreferred), ...all.filter((each) => !isPreferred(each))];
}

import { type Attributes, SecurityProviderError } from '@secprov/core';
import { AddRequest, Attribute, Change, DeleteRequest, ModifyRequest } from 'ldapts';
import { encodeValues, type RawEntry } from '../codec/attribute-values.js';
import { type LdapFilter, ldapFilter } from '../codec/filter.js';
import { hasStatus, Status } from '../codec/results.js';
import type { Request } from '../transport/connection.js';
import type { Pools } from '../transport/pools.js';
import type { LdapChanges } from '../types.js';
import { ANY_ENTRY, type Query, searchPage } from './search-page.js';

const PAGE_SIZE = 500;
const MAX_EMPTY_PAGES = 1000;
const MAX_FOUND = 20_000;
const ALTERNATIVES_PER_SEARCH = 100;

/** Reads and writes entries as the service account. */
export class Entries {
  readonly #pools: Pools;

  constructor(pools: Pools) {
    this.#pools = pools;
  }

  async read(
    dn: string,
    attributes: readonly string[],
    filter: Query['filter'] = ANY_ENTRY,
  ): Promise<RawEntry | undefined> {
    try {
      return (await this.#unpaged({ base: dn, scope: 'base', filter, attributes }))[0];
    } catch (error) {
      if (hasStatus(error, Status.noSuchObject, Status.invalidDnSyntax, Status.referral)) return undefined;
      throw error;
    }
  }

  /** All the matches under a configured base. Paging costs more, so it is used only past the server's limit. */
  async find(
    base: string,
    filter: LdapFilter,
    attributes: readonly string[],
    onReference?: Query['onReference'],
  ): Promise<readonly RawEntry[]> {
    const query: Query = { base, scope: 'sub', filter, attributes, onReference };
    try {
      return await this.#unpaged(query);
    } catch (cause) {
      if (hasStatus(cause, Status.noSuchObject, Status.invalidDnSyntax, Status.referral)) {
        const message = `The server shows no entry ${base}: check the base DN, and what service.acctname may read`;
        throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message, { cause });
      }
      if (!hasStatus(cause, Status.sizeLimitExceeded, Status.adminLimitExceeded)) throw cause;
    }
    const found: RawEntry[] = [];
    for await (const entry of this.search(query)) {
      if (found.push(entry) > MAX_FOUND) {
        throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', `Over ${MAX_FOUND} entries match`);
      }
    }
    return found;
  }

  /** The entries that match `filter` and any of `alternatives`. One may come more than once. */
  async findAny(
    base: string,
    filter: LdapFilter,
    alternatives: readonly LdapFilter[],
    attributes: readonly string[],
    onReference?: Query['onReference'],
  ): Promise<RawEntry[]> {
    const found: RawEntry[] = [];
    for (let at = 0; at < alternatives.length; at += ALTERNATIVES_PER_SEARCH) {
      const some = alternatives.slice(at, at + ALTERNATIVES_PER_SEARCH);
      found.push(...(await this.find(base, ldapFilter`(&${filter}(|${some}))`, attributes, onReference)));
    }
    return found;
  }

  async *search(query: Query, size = PAGE_SIZE): AsyncGenerator<RawEntry, void> {
    const [first, connection, release] = await this.#pools.hold((held) => searchPage(held, query, { size }));
    let page = first;
    try {
      for (let empty = 0; empty < MAX_EMPTY_PAGES; empty = page.entries.length > 0 ? 0 : empty + 1) {
        yield* page.entries;
        if (!page.cookie) return;
        page = await searchPage(connection, query, { size, cookie: page.cookie });
      }
      throw new SecurityProviderError(
        'STATUS_AUTHORITY_UNAVAILABLE',
        'The server sends empty pages without end',
      );
    } finally {
      // Closing frees what the server keeps for an unfinished search.
      if (page.cookie) connection.close();
      release();
    }
  }

  create(dn: string, attributes: Attributes): Promise<void> {
    const filled = encode(attributes).filter(({ values }) => values.length > 0);
    return this.write(new AddRequest({ messageId: 0, dn, attributes: filled }));
  }

  update(dn: string, wanted: LdapChanges): Promise<void> {
    const changes = (['delete', 'add', 'replace'] as const).flatMap((operation) =>
      encode(wanted[operation] ?? {}).map((modification) => new Change({ operation, modification })),
    );
    return this.write(new ModifyRequest({ messageId: 0, dn, changes }));
  }

  delete(dn: string): Promise<void> {
    return this.write(new DeleteRequest({ messageId: 0, dn }));
  }

  write(request: Request): Promise<void> {
    return this.#pools.write(request);
  }

  async #unpaged(query: Query): Promise<readonly RawEntry[]> {
    return (await this.#pools.read((connection) => searchPage(connection, query))).entries;
  }
}

function encode(attributes: Attributes): Attribute[] {
  return Object.entries(attributes).flatMap(([type, value]) =>
    value === undefined ? [] : new Attribute({ type, values: encodeValues(type, value) }),
  );
}

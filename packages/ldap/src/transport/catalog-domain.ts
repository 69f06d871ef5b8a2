import { sameName } from '@secprov/core';
import { type Connection, ConnectionLost } from './connection.js';
import { readRoot } from './root-entry.js';

/**
 * Keeps to the global catalogs of one domain. Any in the forest finds the user, but [MS-ADTS] 3.1.1.4.5.19 works
 * out `tokenGroups` for the server's own domain, so another's would leave groups out without a word.
 */
export class CatalogDomain {
  #first: string | undefined;

  /** Throws, so that the next server is tried, unless this one is of the same domain as the first. */
  async check(connection: Connection): Promise<void> {
    const root = await readRoot(connection, ['defaultNamingContext']);
    const own = root.get('defaultnamingcontext')?.[0]?.toString();
    this.#first ??= own;
    if (this.#first === undefined || sameName(own, this.#first)) return;
    const reason = `it is a global catalog of another domain than ${this.#first}: take it out of bindstr`;
    throw new ConnectionLost(connection.server, reason);
  }
}

import { SecurityProviderError, sameName, strayCharacters } from '@secprov/core';
import type { ApRequest } from './ap-request.js';
import { type EncryptionType, requireEncryptionType } from './crypto/encryption-types.js';
import { Key } from './crypto/key.js';
import { stringToKey, Usage } from './crypto/key-derivation.js';
import { type KeytabEntry, readKeytab } from './keytab.js';
import { OpenedTickets } from './opened-tickets.js';
import { quoted } from './refusal.js';

export interface ServiceKeysInit {
  /** The `sAMAccountName`: `WEB1$` for a computer. A user's name must have its true letter case. */
  readonly account?: string | undefined;
  /** The account's DNS domain, in any letter case. Needed with a password. */
  readonly realm?: string | undefined;
  readonly password?: string | undefined;
  readonly previousPassword?: string | undefined;
  /** Replaces the salt that Active Directory would use. */
  readonly salt?: string | undefined;
  readonly keytab?: Uint8Array | undefined;
}

type Ticket = ApRequest['ticket'];

/** How many keys of a keytab one ticket may make us try. */
const MAX_ATTEMPTS = 8;
const MAX_LISTED = 12;

/** The long-term keys of a service: from its passwords, from a keytab, or both. */
export class ServiceKeys {
  /** @internal Keys never change, so what these have opened goes when they are replaced. */
  readonly opened = new OpenedTickets();
  readonly #account: string;
  readonly #realm: string;
  readonly #salt: string;
  readonly #passwords: readonly string[];
  readonly #keytab: readonly KeytabEntry[];
  /** Equal for entries with the same key, and no secret. */
  readonly #keyIds: ReadonlyMap<KeytabEntry, number>;
  readonly #derived = new Map<number, Promise<Key[]>>();

  constructor({ account = '', realm = '', password, previousPassword, salt, keytab }: ServiceKeysInit) {
    const invalid = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
    this.#account = account;
    this.#realm = realm.toUpperCase();
    this.#salt = salt ?? activeDirectorySalt(account, realm);
    this.#passwords = [password, previousPassword].flatMap((each) => each || []);
    this.#keytab = keytab ? readKeytab(keytab) : [];
    const prints = this.#keytab.map(({ key }) =>
      Buffer.from(key.checksum(Usage.PAC, Buffer.of(0))).toString('hex'),
    );
    const ids = new Map(prints.map((print, index) => [print, index]));
    this.#keyIds = new Map(
      this.#keytab.map((entry, index) => [entry, ids.get(prints[index] ?? '') ?? index]),
    );
    if (keytab && this.#keytab.length === 0) throw invalid('The keytab has no AES key');
    if (!keytab && !password) throw invalid('Kerberos needs service.password or a keytab');
    if (this.#passwords.length > 0 && (!realm || (!account && salt === undefined))) {
      throw invalid('Kerberos needs the name and the DNS domain of the service account');
    }
  }

  /** The realms that there are keys for, in upper case. */
  get realms(): string[] {
    const own = this.#passwords.length > 0 ? [this.#realm] : [];
    return [...new Set([...own, ...this.#keytab.map((entry) => entry.realm.toUpperCase())])];
  }

  /** Decrypts a ticket, and gives the key that did it. */
  async open(ticket: Ticket, serviceNames: readonly string[] = []): Promise<{ key: Key; plain: Buffer }> {
    const type = requireEncryptionType(ticket.encPart.etype, 'Kerberos ticket');
    const entries = this.#entriesFor(ticket, serviceNames);
    const fromPasswords = sameName(ticket.realm, this.#realm) ? await this.#passwordKeys(type) : [];
    for (const key of [...entries.map((entry) => entry.key), ...fromPasswords]) {
      const plain = key.decrypt(Usage.TICKET, ticket.encPart.cipher);
      if (plain) return { key, plain };
    }
    throw new SecurityProviderError(
      'STATUS_INVALID_CREDENTIALS',
      `The Kerberos ticket for ${quoted(`${ticket.serviceName}@${ticket.realm}`)} (${type.name}, ` +
        `kvno ${ticket.encPart.kvno ?? 'none'}) does not decrypt: ${this.#advice(ticket, entries)}`,
    );
  }

  /**
   * Anybody can rewrite the ticket's service name. So a name selects its own keys only, or else one
   * service's ticket would pass for another's. A name with no entry is taken for an alias of our own.
   */
  #entriesFor({ realm, serviceName, encPart }: Ticket, serviceNames: readonly string[]): KeytabEntry[] {
    const inRealm = this.#keytab.filter((entry) => sameName(entry.realm, realm));
    const named = (names: readonly string[]) =>
      inRealm.filter((entry) => names.some((name) => sameName(name, entry.name)));
    // Without a list of names, a ticket for any entry is taken under that entry's name, so none is kept out.
    const any = serviceNames.length === 0 || this.#isOneAccount(inRealm);
    const choices = [named([serviceName]), named([this.#account, ...serviceNames]), any ? inRealm : []];
    // The version only orders the keys: tools that write keytabs for Active Directory often guess it.
    const rank = (entry: KeytabEntry) => (entry.kvno === encPart.kvno ? 2 ** 32 : entry.kvno);
    const tried = new Set<number | undefined>();
    return (choices.find((entries) => entries.length > 0) ?? [])
      .filter((entry) => entry.key.type.etype === encPart.etype)
      .sort((a, b) => rank(b) - rank(a))
      .filter((entry) => !tried.has(this.#keyIds.get(entry)) && tried.add(this.#keyIds.get(entry)))
      .slice(0, MAX_ATTEMPTS);
  }

  /** Names that share a key are one account's, as in the keytab of a joined computer. */
  #isOneAccount(entries: readonly KeytabEntry[]): boolean {
    const first = entries.filter((entry) => sameName(entry.name, entries[0]?.name));
    const sharing = entries.filter((entry) => first.some((other) => this.#sameKey(entry, other)));
    const names = new Set(sharing.map((entry) => entry.name));
    return entries.every((entry) => names.has(entry.name));
  }

  #sameKey(a: KeytabEntry, b: KeytabEntry): boolean {
    return this.#keyIds.get(a) === this.#keyIds.get(b);
  }

  #passwordKeys(type: EncryptionType): Promise<Key[]> {
    const derive = async (password: string) =>
      new Key(type, await stringToKey(type, password, Buffer.from(this.#salt)));
    const keys = this.#derived.get(type.etype) ?? Promise.all(this.#passwords.map(derive));
    this.#derived.set(type.etype, keys);
    return keys;
  }

  #advice(ticket: Ticket, entries: readonly KeytabEntry[]): string {
    if (!this.realms.some((realm) => sameName(realm, ticket.realm))) {
      return `it is for another realm than ${this.realms.join(', ')}`;
    }
    const names = [...new Set(this.#keytab.map((entry) => entry.name))];
    const held = `The keytab is for ${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ' and more' : ''}`;
    if (this.#passwords.length > 0) {
      const stray = strayCharacters(this.#passwords[0] ?? '');
      return (
        'it is for another service, or the key is wrong. Check that the SPN is on this account alone, ' +
        `then service.password${stray ? ` (it ${stray})` : ''}, then the salt, which is ${quoted(this.#salt)}` +
        (names.length > 0 ? `. ${held}` : '')
      );
    }
    if (entries.length === 0)
      return `it is for another service, or the keytab has no key of that type. ${held}`;
    const versions = [...new Set(entries.map((entry) => entry.kvno))].join(', ');
    return `it is for another service, or the keytab (kvno ${versions}) is out of date. ${held}`;
  }
}

/** [MS-KILE] 3.1.1.2. */
function activeDirectorySalt(account: string, realm: string): string {
  const name = account.endsWith('$') ? `host${`${account.slice(0, -1)}.${realm}`.toLowerCase()}` : account;
  return realm.toUpperCase() + name;
}

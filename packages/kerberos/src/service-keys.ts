import { SecurityProviderError, sameName, strayCharacters } from '@secprov/core';
import type { ApRequest } from './ap-request.js';
import { type EncryptionType, requireEncryptionType } from './crypto/encryption-types.js';
import { Key } from './crypto/key.js';
import { stringToKey, Usage } from './crypto/key-derivation.js';
import { type KeytabEntry, readKeytab } from './keytab.js';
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

/** The long-term keys of a service: from its passwords, from a keytab, or both. */
export class ServiceKeys {
  readonly #account: string;
  readonly #realm: string;
  readonly #salt: string;
  readonly #passwords: readonly string[];
  readonly #keytab: readonly KeytabEntry[];
  readonly #derived = new Map<number, Promise<Key[]>>();

  constructor({ account = '', realm = '', password, previousPassword, salt, keytab }: ServiceKeysInit) {
    const invalid = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
    this.#account = account;
    this.#realm = realm.toUpperCase();
    this.#salt = salt ?? activeDirectorySalt(account, realm);
    this.#passwords = [password, previousPassword].flatMap((each) => each || []);
    this.#keytab = keytab ? readKeytab(keytab) : [];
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
    const single = inRealm.every((entry) => sameName(entry.name, inRealm[0]?.name));
    const choices = [named([serviceName]), named([this.#account, ...serviceNames]), single ? inRealm : []];
    // The version only orders the keys: tools that write keytabs for Active Directory often guess it.
    const rank = (entry: KeytabEntry) => (entry.kvno === encPart.kvno ? 2 ** 32 : entry.kvno);
    return (choices.find((entries) => entries.length > 0) ?? [])
      .filter((entry) => entry.key.type.etype === encPart.etype)
      .sort((a, b) => rank(b) - rank(a))
      .slice(0, MAX_ATTEMPTS);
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
    if (this.#passwords.length > 0) {
      const stray = strayCharacters(this.#passwords[0] ?? '');
      return (
        'it is for another service, or the key is wrong. Check that the SPN is on this account alone, ' +
        `then service.password${stray ? ` (it ${stray})` : ''}, then the salt, which is ${quoted(this.#salt)}`
      );
    }
    if (entries.length === 0) return 'it is for another service, or the keytab has no key of that type';
    const versions = [...new Set(entries.map((entry) => entry.kvno))].join(', ');
    return `it is for another service, or the keytab (kvno ${versions}) is out of date`;
  }
}

/** [MS-KILE] 3.1.1.2. */
function activeDirectorySalt(account: string, realm: string): string {
  const name = account.endsWith('$') ? `host${`${account.slice(0, -1)}.${realm}`.toLowerCase()}` : account;
  return realm.toUpperCase() + name;
}

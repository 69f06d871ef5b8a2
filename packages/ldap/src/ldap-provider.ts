import {
  type Account,
  type Attributes,
  type AuthorityDescription,
  BaseSecurityProvider,
  ConfigurationError,
  type Credential,
  checkAttributeNames,
  checkText,
  type Domain,
  type GroupNameSource,
  PasswordCredential,
  type PropertySource,
  type ProviderOptions,
  SecurityProviderError,
  type TokenStep,
  type WithAnyCredential,
} from '@secprov/core';
import { checkAttributes, checkChanges, checkSearch } from './arguments.js';
import { decodeAttributes } from './codec/attribute-values.js';
import { decodePlain, encodePlain } from './codec/plain-message.js';
import { readConfiguration } from './configuration.js';
import { describeDirectory } from './describe-directory.js';
import { Directory } from './directory/directory.js';
import { ANY_ENTRY, refuseReference } from './directory/search-page.js';
import { type LdapSpecs, ldapSchema } from './ldap-schema.js';
import type { LdapChanges, LdapEntry, LdapSearchOptions } from './types.js';

const MAX_TEXT = 1024;

/**
 * Checks passwords by an LDAP bind, and reads and writes the directory as the service account.
 *
 * @example
 * const ldap = new LdapSecurityProvider('ldap.properties');
 * const account = await ldap.fork().authenticate(new PasswordCredential('alice', 'a password'));
 * for await (const { dn } of ldap.search({ filter: ldapFilter`(cn=${account.name})` })) console.log(dn);
 */
export class LdapSecurityProvider extends BaseSecurityProvider<LdapSpecs> {
  static override readonly schema = ldapSchema;
  readonly name: string = 'ldap';

  constructor(properties?: PropertySource, options?: WithAnyCredential<ProviderOptions>) {
    super(properties, options);
    this.#configuredDirectory();
  }

  /** What the configuration tells of the directory. No server is asked. */
  describeAuthority(): AuthorityDescription {
    return describeDirectory(this.settings);
  }

  peekName(token: Uint8Array): string | undefined {
    try {
      return decodePlain(token).name;
    } catch {
      return undefined;
    }
  }

  /** @internal */
  override groupNameSource(): GroupNameSource | undefined {
    return this.#configuredDirectory()?.nameSource;
  }

  /** Takes a name, a DN or a SID. A name that several groups have is `STATUS_INVALID_CONFIGURATION`. */
  resolveGroup(name: string): Promise<string> {
    return this.bounded(async () => {
      checkText('name', name);
      return (await this.#directory().dialect()).resolveGroup(name);
    });
  }

  /** Every match, fetched a page at a time. It throws where the server would leave some out. */
  async *search(options: LdapSearchOptions = {}): AsyncGenerator<LdapEntry, void, undefined> {
    checkSearch(options);
    const { scope = 'sub', filter = ANY_ENTRY, pageSize } = options;
    const attributes = checkAttributeNames('attributes', options.attributes) ?? ['*'];
    const directory = this.#directory();
    const base = options.base ?? (await this.bounded(() => directory.dialect())).base;
    const references: (readonly string[])[] = [];
    const query = {
      base,
      scope,
      filter,
      attributes,
      onReference: (urls: readonly string[]) => references.push(urls),
    };
    for await (const entry of directory.entries.search(query, pageSize)) {
      yield { dn: entry.dn, attributes: decodeAttributes(entry, attributes) };
    }
    const isAds = this.settings['ldap.disposition'] === 'ADS';
    const report =
      options.onReference ??
      (isAds ? undefined : refuseReference(base, 'narrow the base, or pass onReference'));
    for (const urls of references) report?.(urls);
  }

  getEntry(dn: string, attributes: readonly string[] | null = ['*']): Promise<LdapEntry> {
    return this.bounded(() =>
      this.#directory().getEntry(checkText('dn', dn), checkAttributeNames('attributes', attributes) ?? ['*']),
    );
  }

  createEntry(dn: string, attributes: Attributes): Promise<void> {
    return this.bounded(() =>
      this.#directory().entries.create(checkText('dn', dn), checkAttributes('attributes', attributes)),
    );
  }

  updateEntry(dn: string, changes: LdapChanges): Promise<void> {
    return this.bounded(() => this.#directory().entries.update(checkText('dn', dn), checkChanges(changes)));
  }

  deleteEntry(dn: string): Promise<void> {
    return this.bounded(() => this.#directory().entries.delete(checkText('dn', dn)));
  }

  /** Resets a user's password, by the rights of the service account. `name` has any form, or is a DN. */
  setPassword(name: string, password: string): Promise<void> {
    return this.bounded(async () => {
      checkTexts(name, password);
      const { entry } = await this.#directory().findUser(name);
      await (await this.#directory().dialect()).setPassword(entry.dn, password);
    });
  }

  /** Changes a user's password, by the right of knowing the old one. */
  changePassword(name: string, oldPassword: string, newPassword: string): Promise<void> {
    return this.bounded(async () => {
      checkTexts(name, oldPassword, newPassword);
      const { entry } = await this.#directory().findUser(name);
      await (await this.#directory().dialect()).changePassword(entry.dn, oldPassword, newPassword);
    });
  }

  protected override verify(credential: Credential): Promise<Account> {
    if (!(credential instanceof PasswordCredential)) throw this.unsupported('check anything but a password');
    return this.#directory().logOn(credential);
  }

  /** RFC 4511 4.5.1.8: `1.1` asks for no attributes. */
  protected override async probeAuthority(): Promise<void> {
    const directory = this.#directory();
    await directory.getEntry((await directory.dialect()).base, ['1.1']);
  }

  protected override async accept(token: Uint8Array): Promise<TokenStep> {
    const credential = decodePlain(token);
    checkTexts(credential.name, credential.getPassword());
    return { complete: true, account: await this.verify(credential), suppliedName: credential.name };
  }

  protected override async initiate(token: Uint8Array | undefined): Promise<TokenStep> {
    if (token)
      throw new SecurityProviderError('STATUS_INVALID_TOKEN', 'In SASL PLAIN only the client speaks');
    const credential = this.options.credential ?? this.#serviceCredential();
    if (!(credential instanceof PasswordCredential)) throw this.unsupported('send anything but a password');
    return { token: encodePlain(credential), complete: true, suppliedName: credential.name };
  }

  protected override async findAccount(name: string, attrs: readonly string[] | undefined): Promise<Account> {
    const directory = this.#directory();
    const account = await directory.describe(await directory.findUser(name));
    return attrs === undefined ? account : directory.addAttributes(account, attrs);
  }

  protected override addAttributes(account: Account, attrs: readonly string[]): Promise<Account> {
    return this.#directory().addAttributes(account, attrs);
  }

  protected override findDomain(
    name: string | undefined,
    attrs: readonly string[] | undefined,
  ): Promise<Domain> {
    return this.#directory().findDomain(name, attrs);
  }

  /** Two providers on one server that admit different users do not take each other's logons. */
  protected override authorityName(): string {
    const { 'ldap.user.filter': filter, 'ldap.user.nameAttribute': attribute } = this.settings;
    return [super.authorityName(), filter, attribute].join('|');
  }

  #serviceCredential(): PasswordCredential {
    const { 'service.acctname': name, 'service.password': password } = this.settings;
    if (name !== undefined && password !== undefined) return new PasswordCredential(name, password);
    const message = 'an initiator needs it with service.password, or the credential option';
    throw new ConfigurationError([this.properties.problem('service.acctname', message)]);
  }

  /** An initiator needs none. */
  #configuredDirectory(): Directory | undefined {
    return this.shared(
      'ldap.directory',
      () => this.#openDirectory(),
      (directory) => directory?.close(),
    );
  }

  #openDirectory(): Directory | undefined {
    const { settings, properties, log, options } = this;
    if (settings.bindstr === undefined) return undefined;
    const configuration = readConfiguration(settings.bindstr, settings, properties);
    if (settings['ldap.tls'] === 'off' && configuration.targets.some(({ ldaps }) => !ldaps)) {
      log.warn({}, 'ldap.tls is off: passwords cross the network in the clear');
    }
    return new Directory(configuration, { log, dns: options.dns, now: options.now ?? Date.now });
  }

  #directory(): Directory {
    const directory = this.#configuredDirectory();
    if (directory) return directory;
    throw new ConfigurationError([this.properties.problem('bindstr', 'is needed to reach the directory')]);
  }
}

/** Values from a request body can be of any type. */
function checkTexts(...values: readonly unknown[]): void {
  const isText = (value: unknown) =>
    typeof value === 'string' && value !== '' && value.length <= MAX_TEXT && !value.includes('\0');
  if (values.every(isText)) return;
  throw new SecurityProviderError(
    'STATUS_INVALID_CREDENTIALS',
    'A name or password is empty, too long, or not text',
  );
}

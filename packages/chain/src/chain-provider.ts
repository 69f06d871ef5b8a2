import {
  type Account,
  BaseSecurityProvider,
  type ByteBuffer,
  type Credential,
  cannotDelegate,
  checkLookup,
  checkText,
  type Domain,
  type ExportOptions,
  type FlagName,
  type Health,
  HealthCheck,
  type KnownProperties,
  messageIn,
  observeLogon,
  type PropertySource,
  resultIn,
  type SecurityProvider,
  type TokenPlace,
  tokenIn,
  type WithAnyCredential,
} from '@secprov/core';
import { vetAccount } from './account-vetting.js';
import { firstSuccess } from './attempts.js';
import { ChainContext } from './chain-context.js';
import { probeChain } from './chain-health.js';
import { type ChainProviderOptions, type ChainSpecs, chainSchema } from './chain-schema.js';
import { encodeChainState } from './chain-state.js';
import type { Element } from './element.js';
import { peekName, placeToken } from './element-choice.js';
import { forkElement } from './element-fork.js';
import { resolveGroup } from './group-resolution.js';
import { checkIdentityForm } from './identity-form.js';
import { type Chain, openChain } from './open-chain.js';
import { type Route, route } from './routing.js';

/**
 * Several providers as one. A logon selects an element, and every later call goes to it. The element keeps
 * the life of the context and seals its state: of the base class, the chain uses the configuration alone.
 */
export class ChainSecurityProvider extends BaseSecurityProvider<ChainSpecs, ChainProviderOptions> {
  static override readonly schema = chainSchema;
  readonly name: string = 'chain';
  readonly #context = new ChainContext(() => ({
    chain: this.#chain(),
    log: this.log,
    options: this.options,
    fork: (element) => forkElement(element, this.options, this.properties, this.#chain().properties),
  }));
  #inOverride = false;

  constructor(properties?: PropertySource, options?: WithAnyCredential<ChainProviderOptions>) {
    super(properties, options);
    this.#chain();
    // An override has the last word, also after `super.authenticate`, so the logon ends outside it.
    const override = this.authenticate;
    if (override === ChainSecurityProvider.prototype.authenticate) return;
    this.#warnOfUnjudgedTokens();
    Object.defineProperty(this, 'authenticate', {
      configurable: true,
      writable: true,
      value: (...given: [Credential]) => this.#runOverride(given[0], () => override.apply(this, given)),
    });
  }

  /** The `name` of the selected element's provider, such as `ntlm`. Until one is selected, the chain's own. */
  getName(): string {
    return (this.getSecurityProvider() ?? this).name;
  }

  /** The selected element's context. Its accounts are as it gave them: decide access by the chain's. */
  getSecurityProvider(): SecurityProvider | undefined {
    return this.#context.selection?.context;
  }

  /** The selected element's name in `chain.names`. */
  getElementName(): string | undefined {
    return this.#context.selection?.element.name;
  }

  override async initSecContext(
    token?: Uint8Array | null,
    offset?: number,
    length?: number,
  ): Promise<Uint8Array | undefined> {
    return this.#context.initiate(tokenIn(token, offset, length) ?? undefined);
  }

  override async acceptSecContext(
    token: Uint8Array,
    offset?: number,
    length?: number,
  ): Promise<Uint8Array | undefined> {
    const given = tokenIn(token, offset, length);
    return this.#observe({ token: given }, () => this.#context.accept(given));
  }

  override authenticate(credential: Credential): Promise<Account> {
    return this.#observe({ credential }, () => this.#context.authenticate(credential));
  }

  /** Reports each element. The chain is down only if all are, or if two of them clash. */
  override async checkHealth(): Promise<Health> {
    try {
      return await this.shared('chain.health', () => new HealthCheck()).run(this.name, () =>
        probeChain(this.#chain()),
      );
    } catch {
      // It is closed, which the base class reports.
      return super.checkHealth();
    }
  }

  /** The element that logged the user on delegates, with its own account. No other is asked. */
  override async delegate(): Promise<SecurityProvider> {
    const { context } = this.#context.require();
    if (typeof context.delegate !== 'function') throw cannotDelegate(context.name);
    return context.delegate();
  }

  override isComplete(): boolean {
    return this.getSecurityProvider()?.isComplete() ?? false;
  }

  override getIdentity(): string | undefined {
    return this.getSecurityProvider()?.getIdentity();
  }

  override async getAccount(name?: string | null, attrs?: readonly string[] | null): Promise<Account> {
    const [named, wanted] = checkLookup(name, attrs);
    const { authorities, elements } = this.#chain();
    const ask = async (element: Element, provider = element.provider) =>
      vetAccount(await provider.getAccount(named, wanted), element, authorities);
    const selected = named === undefined ? this.#context.require() : this.#context.selection;
    return selected ? ask(selected.element, selected.context) : this.#ask(await route(named, elements), ask);
  }

  override async getDomain(name?: string | null, attrs?: readonly string[] | null): Promise<Domain> {
    const [named, wanted] = checkLookup(name, attrs);
    const selected = this.getSecurityProvider();
    if (selected) return selected.getDomain(named, wanted);
    const found = await route(named === undefined ? undefined : `${named}\\`, this.#chain().elements);
    return this.#ask(found, ({ provider }) => provider.getDomain(named, wanted));
  }

  override wrap(message: Uint8Array | ByteBuffer): Uint8Array {
    return resultIn(message, this.#context.require().context.wrap(messageIn(message)));
  }

  override unwrap(message: Uint8Array | ByteBuffer): Uint8Array {
    return resultIn(message, this.#context.require().context.unwrap(messageIn(message)));
  }

  override exportState(options?: ExportOptions): Uint8Array {
    const { element, context, missed } = this.#context.require();
    return encodeChainState({ element: element.name, missed, inner: context.exportState(options) });
  }

  override importState(state: Uint8Array): void {
    this.#context.import(state);
  }

  override getProperty<Name extends keyof KnownProperties>(name: Name): KnownProperties[Name];
  override getProperty(name: string, fallback?: unknown): unknown;
  override getProperty(name: string, fallback?: unknown): unknown {
    const selected = isChainKey(name) ? undefined : this.getSecurityProvider();
    return selected ? selected.getProperty(name, fallback) : super.getProperty(name, fallback);
  }

  override setProperty(name: string, value: unknown): void {
    const selected = this.getSecurityProvider();
    if (isChainKey(name)) {
      // Setting a shared property is refused on a fork, and otherwise has the elements made anew.
      super.setProperty('chain.names', this.settings['chain.names']);
    } else if (/^(jespa\.)?account\.canonicalForm$/.test(name) && this.#chain().authorities.several) {
      checkIdentityForm(Number(value), selected !== undefined);
    }
    if (selected && !isChainKey(name)) selected.setProperty(name, value);
    else super.setProperty(name, value);
  }

  override getFlag(name: FlagName): boolean {
    // First, so that a misspelt name is refused whatever the element would say.
    const wanted = super.getFlag(name);
    return this.getSecurityProvider()?.getFlag(name) ?? wanted;
  }

  override setFlag(name: 'integrity' | 'confidentiality', value: boolean): void {
    this.#context.expectFresh();
    super.setFlag(name, value);
  }

  override dispose(): void {
    this.#context.end('disposed');
  }

  getHttpSchemes(): readonly string[] {
    return [...new Set(this.#chain().elements.flatMap((element) => element.httpSchemes))];
  }

  placeToken(token: Uint8Array): TokenPlace | undefined {
    return placeToken(this.#chain().elements, token);
  }

  peekName(token: Uint8Array): string | undefined {
    return peekName(this.#chain().elements, token);
  }

  getHandshakeId(): string | undefined {
    return this.getSecurityProvider()?.getHandshakeId?.();
  }

  async resolveGroup(name: string): Promise<string> {
    return resolveGroup(checkText('name', name), this.#chain(), this.log);
  }

  #warnOfUnjudgedTokens(): void {
    const takesTokens = this.#chain().elements.some(({ httpSchemes }) => httpSchemes.length > 0);
    if (!takesTokens || this.acceptSecContext !== ChainSecurityProvider.prototype.acceptSecContext) return;
    this.shared('chain.unjudged', () =>
      this.log.warn(
        {},
        `${this.constructor.name} overrides authenticate, which single sign-on does not pass: make the check in a subclass of the element's provider`,
      ),
    );
  }

  async #runOverride(credential: Credential, override: () => Promise<Account>): Promise<Account> {
    if (this.#inOverride) return override();
    this.#context.expectFresh();
    return this.#observe({ credential }, async () => {
      this.#inOverride = true;
      try {
        return await override();
      } catch (error) {
        this.#context.end('failed');
        throw error;
      } finally {
        this.#inOverride = false;
      }
    });
  }

  #observe<T>(given: Parameters<typeof observeLogon>[1], run: () => Promise<T>): Promise<T> {
    const quiet = this.options.nested || this.#inOverride;
    return quiet ? run() : observeLogon(this, given, run, () => this.getElementName());
  }

  #ask<T>(found: Route, ask: (element: Element) => Promise<T>): Promise<T> {
    return firstSuccess(found, { authorities: this.#chain().authorities, log: this.log }, ask);
  }

  #chain(): Chain {
    return this.shared(
      'chain',
      () => openChain(this.settings, this.properties, this.options),
      async ({ elements }) => void (await Promise.all(elements.map(({ provider }) => provider.close()))),
    );
  }
}

function isChainKey(name: string): boolean {
  return /^(jespa\.)?chain\./.test(name);
}

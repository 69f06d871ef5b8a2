import {
  type Account,
  BaseSecurityProvider,
  type Credential,
  type Domain,
  type ExportOptions,
  type FlagName,
  type Health,
  HealthCheck,
  type KnownProperties,
  observeLogon,
  type PropertySource,
  type SecurityProvider,
  SecurityProviderError,
  type TokenPlace,
} from '@secprov/core';
import { vetAccount } from './account-vetting.js';
import { firstSuccess } from './attempts.js';
import { ChainContext } from './chain-context.js';
import { probeChain } from './chain-health.js';
import { type ChainProviderOptions, type ChainSpecs, chainSchema } from './chain-schema.js';
import { encodeChainState } from './chain-state.js';
import type { Element } from './element.js';
import { peekName } from './element-choice.js';
import { resolveGroup } from './group-resolution.js';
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
    fork: (element) => this.#forkElement(element),
  }));

  constructor(properties?: PropertySource, options?: ChainProviderOptions) {
    super(properties, options);
    this.#chain();
  }

  /** The selected element's context. Its accounts are as it gave them: decide access by the chain's. */
  getSecurityProvider(): SecurityProvider | undefined {
    return this.#context.selection?.context;
  }

  /** The selected element's name in `chain.names`. */
  getElementName(): string | undefined {
    return this.#context.selection?.element.name;
  }

  override initSecContext(token?: Uint8Array): Promise<Uint8Array | undefined> {
    return this.#context.initiate(token);
  }

  override acceptSecContext(token: Uint8Array): Promise<Uint8Array | undefined> {
    return this.#observe({ token }, () => this.#context.accept(token));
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

  override isComplete(): boolean {
    return this.getSecurityProvider()?.isComplete() ?? false;
  }

  override getIdentity(): string | undefined {
    return this.getSecurityProvider()?.getIdentity();
  }

  override async getAccount(name?: string, attrs?: readonly string[]): Promise<Account> {
    const { authorities, elements } = this.#chain();
    const ask = async (element: Element, provider = element.provider) =>
      vetAccount(await provider.getAccount(name, attrs), element, authorities);
    const selected = name === undefined ? this.#context.require() : this.#context.selection;
    return selected ? ask(selected.element, selected.context) : this.#ask(await route(name, elements), ask);
  }

  override async getDomain(name?: string, attrs?: readonly string[]): Promise<Domain> {
    const selected = this.getSecurityProvider();
    if (selected) return selected.getDomain(name, attrs);
    const found = await route(name === undefined ? undefined : `${name}\\`, this.#chain().elements);
    return this.#ask(found, ({ provider }) => provider.getDomain(name, attrs));
  }

  override wrap(message: Uint8Array): Uint8Array {
    return this.#context.require().context.wrap(message);
  }

  override unwrap(message: Uint8Array): Uint8Array {
    return this.#context.require().context.unwrap(message);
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
      if (Number(value) === 2 || (selected && Number(value) !== 3 && Number(value) !== 4)) {
        throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', 'Identities must keep their domain');
      }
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
    const takers = this.#chain().elements.filter(
      (each) => each.httpSchemes.length > 0 && each.mayTake(token),
    );
    if (takers.length === 0) {
      throw new SecurityProviderError('STATUS_INVALID_TOKEN', 'No element of the chain takes this token');
    }
    const placer = takers.find(({ provider }) => provider.placeToken);
    // An element that cannot place tokens gives no answer alone, and so gives none through the chain.
    return placer?.provider.placeToken?.(token);
  }

  peekName(token: Uint8Array): string | undefined {
    return peekName(this.#chain().elements, token);
  }

  getHandshakeId(): string | undefined {
    return this.getSecurityProvider()?.getHandshakeId?.();
  }

  async resolveGroup(name: string): Promise<string> {
    return resolveGroup(name, this.#chain(), this.log);
  }

  #observe<T>(given: Parameters<typeof observeLogon>[1], run: () => Promise<T>): Promise<T> {
    return this.options.nested ? run() : observeLogon(this, given, run, () => this.getElementName());
  }

  #ask<T>(found: Route, ask: (element: Element) => Promise<T>): Promise<T> {
    return firstSuccess(found, { authorities: this.#chain().authorities, log: this.log }, ask);
  }

  /** With this context's options, and what has been set on it since the elements were made. */
  #forkElement({ provider }: Element): SecurityProvider {
    const { client, channelBindings, targetName, credential, replayCache } = this.options;
    const context = provider.fork({
      client,
      channelBindings,
      targetName,
      credential,
      replayCache,
      nested: true,
    });
    const original = this.#chain().properties;
    for (const key of original === this.properties ? [] : this.properties.keys()) {
      if (this.properties.problem(key, '').file !== undefined) continue;
      const value = this.properties.get(key);
      if (value !== original.get(key)) context.setProperty(key, value);
    }
    return context;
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

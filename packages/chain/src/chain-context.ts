import {
  type Account,
  type Credential,
  type Log,
  type SecurityProvider,
  SecurityProviderError,
} from '@secprov/core';
import { vetAccount } from './account-vetting.js';
import { asFailure } from './answer-cache.js';
import { firstSuccess, isFault } from './attempts.js';
import { misconfigured } from './authorities.js';
import type { ChainProviderOptions } from './chain-schema.js';
import { decodeChainState } from './chain-state.js';
import type { Element } from './element.js';
import { checkChallenger, peekName, preferredElement, untaken } from './element-choice.js';
import { isQualified, qualifyIdentity } from './identity-form.js';
import type { Chain } from './open-chain.js';
import { type Route, route } from './routing.js';

/** The element that a context has settled on, and its fork. */
export interface Selection {
  readonly element: Element;
  readonly context: SecurityProvider;
  readonly missed?: string | undefined;
}

export interface Surroundings {
  readonly chain: Chain;
  readonly log: Log;
  readonly options: ChainProviderOptions;
  readonly fork: (element: Element) => SecurityProvider;
}

type Step<T> = readonly [Selection, T];
type Token = Uint8Array | undefined;

/** One logon through a chain. An element's success shows only once its account has been vetted. */
export class ChainContext {
  readonly #surroundings: () => Surroundings;
  #state: Selection | 'fresh' | 'busy' | 'failed' | 'disposed' = 'fresh';

  constructor(surroundings: () => Surroundings) {
    this.#surroundings = surroundings;
  }

  get selection(): Selection | undefined {
    return typeof this.#state === 'string' ? undefined : this.#state;
  }

  require(): Selection {
    if (this.selection) return this.selection;
    throw this.#wrongState();
  }

  expectFresh(): void {
    if (this.#state !== 'fresh') throw this.#wrongState();
  }

  async authenticate(credential: Credential): Promise<Account> {
    this.expectFresh();
    return this.#advance(async ({ chain }) => {
      if (typeof credential?.name !== 'string') {
        throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'This is not a credential');
      }
      const found = await route(credential.name, chain.elements);
      const [selection] = await this.#select(found, (context) => context.authenticate(credential));
      return [selection, await this.#admit(selection)];
    });
  }

  accept(token: Uint8Array): Promise<Token> {
    return this.#advance(async (surroundings, selected) => {
      const step = await (selected
        ? this.#acceptNext(token, selected)
        : this.#acceptFirst(token, surroundings));
      if (step[0].context.isComplete()) await this.#admit(step[0]);
      return step;
    });
  }

  initiate(token: Token): Promise<Token> {
    return this.#advance(async ({ chain, options }, selected) => {
      if (selected) return [selected, await selected.context.initSecContext(token)];
      const preferred = await preferredElement(chain.elements, options);
      const elements = ordered(chain.elements, preferred);
      return this.#select({ elements, claimed: true, preferred }, (context) => context.initSecContext(token));
    });
  }

  import(state: Uint8Array): void {
    if (this.#state !== 'fresh') this.require();
    this.end('failed');
    const { chain, fork } = this.#surroundings();
    const { element: name, missed, inner } = decodeChainState(state);
    const element = chain.elements.find((each) => each.name === name);
    if (!element)
      throw new SecurityProviderError('STATUS_INVALID_STATE', "The state's element is not in the chain");
    const context = fork(element);
    context.importState(inner);
    if (chain.authorities.several && context.isComplete()) qualifyIdentity(context);
    this.#state = { element, context, missed };
  }

  end(state: 'failed' | 'disposed'): void {
    this.selection?.context.dispose();
    this.#state = state;
  }

  async #acceptFirst(token: Uint8Array, { chain, options }: Surroundings): Promise<Step<Token>> {
    // Over HTTP, a password must not reach a directory dressed as the token of another scheme.
    const allowed = (element: Element) => !options.client?.headers || element.httpSchemes.length > 0;
    const takers = chain.elements.filter((element) => allowed(element) && element.mayTake(token));
    if (takers.length === 0 || !(token instanceof Uint8Array)) throw untaken(token);
    const preferred = await preferredElement(chain.elements, options);
    const found = await route(peekName(takers, token), chain.elements, ordered(takers, preferred));
    let missed: string | undefined;
    const [selection, answer] = await this.#select({ ...found, preferred }, (context, element) =>
      context.acceptSecContext(token).catch((error) => {
        if (element === preferred && isFault(asFailure(error))) missed = element.name;
        throw error;
      }),
    ).catch((error) => {
      // An element that found the token invalid outweighs those that take passwords alone.
      const unsupported = asFailure(error).code === 'STATUS_UNSUPPORTED';
      throw unsupported && chain.elements.some((element) => !element.mayTake(token)) ? untaken(token) : error;
    });
    return [{ ...selection, missed }, answer];
  }

  async #acceptNext(token: Uint8Array, selected: Selection): Promise<Step<Token>> {
    const doubt = await checkChallenger(token, selected, this.#surroundings().chain.elements);
    try {
      return [selected, await selected.context.acceptSecContext(token)];
    } catch (error) {
      throw doubt && asFailure(error).code === 'STATUS_ACCOUNT_NOT_FOUND' ? doubt : error;
    }
  }

  #select<T>(
    found: Route,
    run: (context: SecurityProvider, element: Element) => Promise<T>,
  ): Promise<Step<T>> {
    const { chain, log, fork } = this.#surroundings();
    return firstSuccess(found, { authorities: chain.authorities, log }, async (element) => {
      const context = fork(element);
      try {
        return [{ element, context }, await run(context, element)];
      } catch (error) {
        context.dispose();
        throw error;
      }
    });
  }

  async #admit({ element, context }: Selection): Promise<Account> {
    const { authorities } = this.#surroundings().chain;
    try {
      await authorities.insistOn(element);
      const account = await vetAccount(await context.getAccount(), element, authorities, { atLogon: true });
      if (!authorities.several) return account;
      qualifyIdentity(context);
      if (isQualified(context.getIdentity(), account)) return account;
      throw misconfigured(element, 'must give identities with their domain, as account.canonicalForm 3 asks');
    } catch (error) {
      context.dispose();
      throw error;
    }
  }

  async #advance<T>(run: (surroundings: Surroundings, selected?: Selection) => Promise<Step<T>>): Promise<T> {
    const selected = this.#state === 'fresh' ? undefined : this.require();
    if (selected?.context.isComplete()) throw this.#wrongState();
    this.#state = 'busy';
    let latest = selected;
    try {
      const [selection, result] = await run(this.#surroundings(), selected);
      latest = selection;
      if (this.#state !== 'busy') throw this.#wrongState();
      this.#state = selection;
      return result;
    } catch (error) {
      latest?.context.dispose();
      if (this.#state === 'busy') this.#state = 'failed';
      throw asFailure(error);
    }
  }

  #wrongState(): SecurityProviderError {
    const advice = this.#state === 'fresh' ? 'nobody has logged on' : 'fork() gives a fresh one';
    const phase = this.selection ? 'in use' : this.#state;
    return new SecurityProviderError('STATUS_INVALID_STATE', `The context is ${phase}: ${advice}`);
  }
}

function ordered(elements: readonly Element[], first: Element | undefined): readonly Element[] {
  return [...elements.filter((each) => each === first), ...elements.filter((each) => each !== first)];
}

import {
  type ForkOptions,
  type SecurityProvider,
  SecurityProviderError,
  type WithAnyCredential,
} from '@secprov/core';
import type { Qop } from './qop.js';

const MAX_STEPS = 8;

export interface SaslOptions {
  /** The least protection that this side goes on with. Default: `auth-conf`. */
  readonly qop?: Qop | undefined;
  /** The caller's word that the channel is encrypted and its server verified. PLAIN needs it. */
  readonly channelEncrypted?: boolean | undefined;
  /** Ties the logon to its TLS connection. `tlsServerEndPoint` makes them from the server's certificate. */
  readonly channelBindings?: Uint8Array | undefined;
}

/** The outcome of one step. `qop` is given by the step that completes. */
export interface SaslStep {
  readonly token: Uint8Array | undefined;
  readonly qop?: Qop | undefined;
}

/** A fork that keeps whatever its parent has and `options` leaves undefined. */
export function forkWith(
  provider: SecurityProvider,
  options: WithAnyCredential<ForkOptions>,
): SecurityProvider {
  return provider.fork(
    Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
  );
}

/** What a client and a server share: a bounded exchange, failure that stays, and the security layer. */
export abstract class SaslExchange {
  /** The provider's context for this exchange. A PLAIN client has none. */
  abstract readonly context: SecurityProvider | undefined;
  #phase: 'waiting' | 'busy' | 'complete' | 'ended' = 'waiting';
  #steps = 0;
  #qop: Qop | undefined;

  /** The protection that was agreed, once complete. */
  get qop(): Qop | undefined {
    return this.#qop;
  }

  isComplete(): boolean {
    return this.#phase === 'complete';
  }

  /** One protected buffer of RFC 4422 3.7, without its length. */
  wrap(message: Uint8Array): Uint8Array {
    return this.#layer().wrap(message);
  }

  /** A message that does not verify ends the exchange. */
  unwrap(message: Uint8Array): Uint8Array {
    const context = this.#layer();
    try {
      return context.unwrap(message);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Wipes the context. The provider that it was forked from stays open. */
  dispose(): void {
    this.#phase = 'ended';
    this.context?.dispose();
  }

  protected async advance(run: () => Promise<SaslStep>): Promise<Uint8Array | undefined> {
    this.#expect('waiting');
    this.#phase = 'busy';
    try {
      if (++this.#steps > MAX_STEPS) {
        throw new SecurityProviderError('STATUS_INVALID_TOKEN', `The exchange took over ${MAX_STEPS} steps`);
      }
      const { token, qop } = await run();
      this.#expect('busy');
      this.#qop = qop;
      this.#phase = qop ? 'complete' : 'waiting';
      return token;
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  #layer(): SecurityProvider {
    this.#expect('complete');
    if (this.context && this.#qop !== 'auth') return this.context;
    throw new SecurityProviderError('STATUS_UNSUPPORTED', "With qop 'auth' there is no security layer");
  }

  #expect(phase: 'waiting' | 'busy' | 'complete'): void {
    if (this.#phase === phase) return;
    throw new SecurityProviderError('STATUS_INVALID_STATE', `The SASL exchange is ${this.#phase}`);
  }
}

import { type Account, type ForkOptions, type SecurityProvider, SecurityProviderError } from '@secprov/core';
import { acceptedMechanisms, allowsPlain, type SaslMechanism, unusable } from './mechanisms.js';
import { decodePlain } from './plain.js';
import { agreedQop, checkQop, type Qop } from './qop.js';
import { forkWith, SaslExchange, type SaslOptions, type SaslStep } from './sasl-exchange.js';

/** What a SASL server offers, and whom it lets in. */
export interface SaslServerOptions extends SaslOptions, Pick<ForkOptions, 'client'> {
  /** The mechanisms to offer. Default: all that the provider and the other options allow. */
  readonly mechanisms?: readonly SaslMechanism[] | undefined;
  /** Asked after the logon and before success. Anything but `true` is `STATUS_ACCESS_DENIED`. */
  readonly authorize?: ((account: Account) => boolean | Promise<boolean>) | undefined;
}

/**
 * The server's side of one SASL exchange (RFC 4422), on a fork of `provider`.
 *
 * @example
 * import { createProvider } from 'secprov';
 *
 * const provider = createProvider('sso.properties');
 * // `ask` sends a challenge to the client, and waits for its response.
 * async function logOn(mechanism: string, ask: (challenge?: Uint8Array) => Promise<Uint8Array>) {
 *   const server = new SaslServer(provider);
 *   let challenge = await server.start(mechanism);
 *   while (!server.isComplete()) challenge = await server.step(await ask(challenge));
 *   return { account: server.account, sendWithSuccess: challenge };
 * }
 */
export class SaslServer extends SaslExchange {
  /** What to advertise, best first. */
  readonly mechanisms: readonly SaslMechanism[];
  #context: SecurityProvider;
  readonly #floor: Qop;
  readonly #authorize: SaslServerOptions['authorize'];
  #mechanism: SaslMechanism | undefined;
  #account: Account | undefined;

  constructor(provider: SecurityProvider, options: SaslServerOptions = {}) {
    super();
    this.#floor = checkQop(options.qop);
    this.#authorize = options.authorize;
    const usable = acceptedMechanisms(provider);
    if (allowsPlain(this.#floor, options.channelEncrypted)) usable.push('PLAIN');
    this.mechanisms = [...(options.mechanisms ?? usable)];
    const wrong = this.mechanisms.find((mechanism) => !usable.includes(mechanism));
    if (wrong || this.mechanisms.length === 0) throw unusable(wrong);
    this.#context = forkWith(provider, { client: options.client, channelBindings: options.channelBindings });
    // Flags are only raised, so that a client may have more than the floor.
    if (this.#floor !== 'auth') this.context.setFlag('integrity', true);
    if (this.#floor === 'auth-conf') this.context.setFlag('confidentiality', true);
  }

  /** The provider's context for this exchange. */
  get context(): SecurityProvider {
    return this.#context;
  }

  /** The mechanism that the client chose. */
  get mechanism(): SaslMechanism | undefined {
    return this.#mechanism;
  }

  /** Who logged on, once the exchange has succeeded. It outlasts `dispose`. */
  get account(): Account | undefined {
    return this.qop && this.#account;
  }

  /** Takes the client's choice and its initial response, if any. Returns what to send, as `step` does. */
  start(mechanism: string, initialResponse?: Uint8Array): Promise<Uint8Array | undefined> {
    return this.advance(async () => {
      if (this.#mechanism) throw new SecurityProviderError('STATUS_INVALID_STATE', 'The exchange has begun');
      this.#mechanism = this.mechanisms.find((offered) => offered === mechanism.toUpperCase());
      if (!this.#mechanism) {
        throw new SecurityProviderError('STATUS_UNSUPPORTED', 'The client chose a mechanism not on offer');
      }
      if (this.#mechanism === 'GSSAPI') {
        const unused = this.#context;
        this.#context = unused.fork({ gssapiQop: this.#floor });
        unused.dispose();
      }
      // RFC 4422 5: an empty challenge asks for the response that the client left out.
      return initialResponse ? this.#accept(initialResponse) : { token: new Uint8Array() };
    });
  }

  /** Returns the next challenge or, once complete, any data that goes with the outcome. */
  step(response: Uint8Array): Promise<Uint8Array | undefined> {
    return this.advance(async () => {
      if (!this.#mechanism) throw new SecurityProviderError('STATUS_INVALID_STATE', 'Call start first');
      return this.#accept(response);
    });
  }

  async #accept(response: Uint8Array): Promise<SaslStep> {
    if (this.#mechanism === 'PLAIN') {
      await this.#admit(await this.context.authenticate(decodePlain(response)));
      return { token: undefined, qop: 'auth' };
    }
    const token = await this.context.acceptSecContext(response);
    if (!this.context.isComplete()) return { token: token ?? new Uint8Array() };
    const qop = agreedQop(this.context, this.#floor);
    await this.#admit(await this.context.getAccount());
    return { token, qop };
  }

  async #admit(account: Account): Promise<void> {
    if (this.#authorize && (await this.#authorize(account)) !== true) {
      throw new SecurityProviderError('STATUS_ACCESS_DENIED', 'The account may not use this service');
    }
    this.#account = account;
  }
}

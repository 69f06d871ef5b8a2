import {
  ConfigurationError,
  type ForkOptions,
  type InitiatorCredential,
  PasswordCredential,
  type SecurityProvider,
  SecurityProviderError,
  toCredential,
  type WithAnyCredential,
} from '@secprov/core';
import { allowsPlain, initiatedMechanisms, type SaslMechanism, unusable } from './mechanisms.js';
import { encodePlain } from './plain.js';
import { agreedQop, checkQop, type Qop } from './qop.js';
import { forkWith, SaslExchange, type SaslOptions, type SaslStep } from './sasl-exchange.js';

/** Who a SASL client logs on as, to which service, and how. */
export interface SaslClientOptions extends SaslOptions, Pick<ForkOptions, 'credential' | 'targetName'> {
  /** Default: the provider's best. PLAIN is used only if it is named here. */
  readonly mechanism?: SaslMechanism | undefined;
}

/**
 * The client's side of one SASL exchange (RFC 4422), on a fork of `provider`. PLAIN needs no provider.
 *
 * @example
 * import { NtlmSecurityProvider, PasswordCredential } from 'secprov';
 *
 * const credential = new PasswordCredential('CORP\\alice', 'a password');
 * const client = new SaslClient(new NtlmSecurityProvider(), { credential });
 * // Send this with client.mechanism. Then give each of the server's challenges to step().
 * const initialResponse = await client.step();
 */
export class SaslClient extends SaslExchange {
  readonly mechanism: SaslMechanism;
  readonly context: SecurityProvider | undefined;
  readonly #floor: Qop;
  readonly #credential: InitiatorCredential | undefined;

  constructor(provider: SecurityProvider | undefined, options: WithAnyCredential<SaslClientOptions> = {}) {
    super();
    const { credential, targetName, channelBindings } = options;
    this.#floor = checkQop(options.qop);
    if (options.mechanism === 'PLAIN') {
      if (!allowsPlain(this.#floor, options.channelEncrypted)) throw unusable('PLAIN');
      this.mechanism = 'PLAIN';
      this.#credential = credential && toCredential(credential);
      return;
    }
    const spoken = provider ? initiatedMechanisms(provider) : [];
    const mechanism = options.mechanism ?? spoken[0];
    if (!provider || !mechanism || !spoken.includes(mechanism)) throw unusable(mechanism);
    this.mechanism = mechanism;
    const gssapiQop = mechanism === 'GSSAPI' ? this.#floor : undefined;
    this.context = forkWith(provider, { credential, targetName, channelBindings, gssapiQop });
    // The other mechanisms have no round in which to choose a layer: the context's flags are the choice.
    this.context.setFlag('integrity', this.#floor !== 'auth');
    this.context.setFlag('confidentiality', this.#floor === 'auth-conf');
  }

  /**
   * Gives the initial response, and then the response to each challenge. A complete client has done its
   * part: whether the logon succeeded is the server's word.
   */
  step(challenge?: Uint8Array): Promise<Uint8Array | undefined> {
    return this.advance(async () => {
      if (!this.context) return this.#plain(challenge);
      const token = await this.context.initSecContext(challenge?.length ? challenge : undefined);
      return { token, qop: this.context.isComplete() ? agreedQop(this.context, this.#floor) : undefined };
    });
  }

  #plain(challenge: Uint8Array | undefined): SaslStep {
    if (challenge?.length) throw new SecurityProviderError('STATUS_INVALID_TOKEN', 'PLAIN has no challenge');
    if (this.#credential instanceof PasswordCredential) {
      return { token: encodePlain(this.#credential), qop: 'auth' };
    }
    throw new ConfigurationError([{ key: 'credential', message: 'must be a PasswordCredential for PLAIN' }]);
  }
}

import { type PasswordCredential, SecurityProviderError, strayCharacters } from '@secprov/core';
import { bindError } from '../codec/results.js';
import { type Connection, ConnectionLost } from './connection.js';
import type { NtlmBinder } from './ntlm-binder.js';
import type { Environment } from './server-list.js';

const FIRST_WAIT_MS = 60_000;
const LONGEST_WAIT_MS = 3_600_000;

/** Binds connections as the service account, without locking it out when its password is wrong. */
export class ServiceLogon {
  readonly #credential: PasswordCredential;
  readonly #environment: Environment;
  readonly #binder: NtlmBinder | undefined;
  #trial: Promise<void> | undefined;
  #refusal: { readonly error: Error; readonly wait: number; readonly until: number } | undefined;

  /** Without `binder`, the bind is a simple one. */
  constructor(credential: PasswordCredential, environment: Environment, binder: NtlmBinder | undefined) {
    this.#binder = binder;
    this.#credential = credential;
    this.#environment = environment;
  }

  /** Throws the last refusal until it is time to try again. */
  checkBackOff(): void {
    if (this.#refusal && this.#environment.now() < this.#refusal.until) throw this.#refusal.error;
  }

  /** Of the connections that open together, one tries the password and the others wait for its outcome. */
  async bind(connection: Connection): Promise<void> {
    if (this.#trial !== undefined) return this.#trial.then(() => this.#send(connection));
    this.#trial = this.#send(connection).finally(() => {
      this.#trial = undefined;
    });
    return this.#trial;
  }

  async #send(connection: Connection): Promise<void> {
    this.checkBackOff();
    const credential = this.#credential;
    const cause = bindError(
      await (this.#binder
        ? this.#binder.seal(connection, credential)
        : connection.bind(credential.name, credential.getPassword())),
    );
    if (!cause) {
      this.#refusal = undefined;
      return;
    }
    if (cause.code === 'STATUS_AUTHORITY_UNAVAILABLE') {
      throw new ConnectionLost(connection.server, cause.message, cause);
    }
    if (cause.code === 'STATUS_INVALID_CONFIGURATION') throw cause;
    const stray = strayCharacters(credential.getPassword());
    const note = stray ? `The password ${stray}. ` : '';
    const verdict = new SecurityProviderError(cause.code, note + cause.message);
    const error = new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      `${connection.server} refuses the service account: check service.acctname and service.password. ${verdict.message}`,
      { authorityStatus: cause.authorityStatus, cause: verdict },
    );
    const wait = Math.min(this.#refusal ? 2 * this.#refusal.wait : FIRST_WAIT_MS, LONGEST_WAIT_MS);
    this.#refusal = { error, wait, until: this.#environment.now() + wait };
    this.#environment.log.error({ err: error, retryInMs: wait }, 'The LDAP service account was refused');
    throw error;
  }
}

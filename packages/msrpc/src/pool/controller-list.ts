import { SecurityProviderError } from '@secprov/core';
import type { Settings } from './secure-channel.js';
import { closedError, type Transport } from './transport.js';

type Located = Awaited<ReturnType<Settings['locate']>>;
export type Listed = Located[number];

/** Where the controllers are. They are the DNS servers too, so DNS is slow just when one of them hangs. */
export class ControllerList {
  readonly #settings: Settings;
  readonly #transport: Transport;
  #last: Located | undefined;
  #pending: Promise<Located> | undefined;

  constructor(settings: Settings, transport: Transport) {
    this.#settings = settings;
    this.#transport = transport;
  }

  /** While an answer is late, the last one serves. */
  async get(): Promise<Located> {
    if (this.#transport.closed) throw closedError();
    try {
      this.#pending ??= this.#refresh();
      return await this.#pending;
    } catch (error) {
      throw SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', 'Cannot locate a controller');
    }
  }

  #refresh(): Promise<Located> {
    const { locate, timeout } = this.#settings;
    const last = this.#last;
    const fresh = this.#transport
      .until(locate(), performance.now() + 2 * timeout, 'Locating a controller')
      .then((found) => {
        this.#last = found;
        return found;
      })
      .finally(() => {
        this.#pending = undefined;
      });
    if (!last?.length) return fresh;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(resolve, timeout / 20, last);
      fresh.finally(() => clearTimeout(timer)).then(resolve, reject);
    });
  }
}

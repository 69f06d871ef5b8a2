import { type Log, withDeadline } from '@secprov/core';

const PATIENCE_MS = 2000;

/**
 * Calls that a logon can do without. Once one has failed or is late, no logon waits for another: they run
 * one at a time in the background, until one succeeds.
 */
export class OptionalCalls {
  readonly #log: Log;
  #answering = true;
  #running = 0;

  constructor(log: Log) {
    this.#log = log;
  }

  /** Never rejects. */
  async run(call: () => Promise<void>): Promise<void> {
    if (!this.#answering) {
      if (this.#running === 0) this.#track(call).catch(() => undefined);
      return;
    }
    try {
      await withDeadline(this.#track(call), PATIENCE_MS, 'The domain');
    } catch (err) {
      if (this.#answering) this.#log.warn({ err }, 'Kerberos logons go on without the names of groups');
      this.#answering = false;
    }
  }

  async #track(call: () => Promise<void>): Promise<void> {
    this.#running++;
    try {
      await call();
      this.#answering = true;
    } finally {
      this.#running--;
    }
  }
}

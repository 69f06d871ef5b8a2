import { withDeadline } from '@secprov/core';

/** After a failure, so that a busy service does not ask with every request. */
const PAUSE_MS = 1000;

/**
 * Calls to one domain that a logon can do without. Once one has failed or is late, no logon waits for another:
 * they run one at a time in the background, until one succeeds.
 */
export class OptionalCalls {
  readonly #patience: number;
  readonly #warn: (err: unknown) => void;
  readonly #running = new Map<string, Promise<unknown>>();
  #answering = true;
  #pausedUntil = 0;

  /** `warn` is told once of each outage. */
  constructor(patience: number, warn: (err: unknown) => void) {
    this.#patience = patience;
    this.#warn = warn;
  }

  /** Never rejects. Callers with the same `question` share one call. */
  async run(question: string, call: () => Promise<unknown>): Promise<void> {
    if (!this.#answering) {
      if (this.#running.size === 0 && performance.now() >= this.#pausedUntil) {
        this.#start(question, call).catch(() => undefined);
      }
      return;
    }
    try {
      const answer = this.#running.get(question) ?? this.#start(question, call);
      await withDeadline(answer, this.#patience, 'The domain');
    } catch (err) {
      if (this.#answering) this.#warn(err);
      this.#answering = false;
    }
  }

  #start(question: string, call: () => Promise<unknown>): Promise<unknown> {
    const running = call()
      .then(
        () => {
          this.#answering = true;
        },
        (error: unknown) => {
          this.#pausedUntil = performance.now() + PAUSE_MS;
          throw error;
        },
      )
      .finally(() => this.#running.delete(question));
    this.#running.set(question, running);
    return running;
  }
}

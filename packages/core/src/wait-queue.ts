import { SecurityProviderError } from './errors.js';

export interface WaitQueueOptions {
  /** How many callers may have a turn at once. */
  readonly turns: number;
  readonly maxWaiting: number;
  /** Milliseconds that a caller waits. */
  readonly patience: number;
  /** What a caller is told when there is no room to wait, and when it has waited too long. */
  readonly messages: { readonly full: string; readonly late: string };
}

/** Gives so many callers a turn at once. The others wait in order, for a limited time and in limited number. */
export class WaitQueue {
  readonly #options: WaitQueueOptions;
  readonly #waiting = new Set<(error?: Error) => void>();
  #free: number;

  constructor(options: WaitQueueOptions) {
    this.#options = options;
    this.#free = options.turns;
  }

  /** Takes a turn, which `leave` ends. If one is free there is no promise, so the caller need not yield. */
  enter(): Promise<void> | undefined {
    if (this.#free === 0) return this.#wait();
    this.#free--;
    return undefined;
  }

  leave(): void {
    const [next] = this.#waiting;
    if (next) next();
    else this.#free++;
  }

  /** Runs `call` in a turn of its own. */
  async run<T>(call: () => Promise<T>): Promise<T> {
    const turn = this.enter();
    if (turn !== undefined) await turn;
    try {
      return await call();
    } finally {
      this.leave();
    }
  }

  rejectAll(error: Error): void {
    for (const wake of this.#waiting) wake(error);
  }

  #wait(): Promise<void> {
    const { maxWaiting, patience, messages } = this.#options;
    const busy = (message: string) => new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message);
    return new Promise((resolve, reject) => {
      if (this.#waiting.size >= maxWaiting) throw busy(messages.full);
      const timer = setTimeout(() => wake(busy(messages.late)), patience);
      const wake = (error?: Error) => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        if (error) reject(error);
        else resolve();
      };
      this.#waiting.add(wake);
    });
  }
}

import { WaitQueue } from '@secprov/core';
import type { Settings } from './secure-channel.js';

export const MAX_WAITING = 2048;

/** A queue for each kind of call, so that those which hang take no turn from the others. */
export class Lanes {
  readonly #settings: Settings;
  readonly #lanes = new Map<string, { queue: WaitQueue; calls: number }>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  async run<T>(name: string | undefined, call: () => Promise<T>): Promise<T> {
    const key = name ?? '';
    const lane = this.#lanes.get(key) ?? { queue: this.#newQueue(), calls: 0 };
    if (lane.calls++ === 0) this.#lanes.set(key, lane);
    try {
      return await lane.queue.run(call);
    } finally {
      if (--lane.calls === 0) this.#lanes.delete(key);
    }
  }

  rejectAll(error: Error): void {
    for (const { queue } of this.#lanes.values()) queue.rejectAll(error);
  }

  #newQueue(): WaitQueue {
    return new WaitQueue({
      turns: this.#settings.maxConnections,
      maxWaiting: MAX_WAITING,
      // Long enough to outlast the calls ahead while they give up on a controller that hangs.
      patience: 2 * this.#settings.timeout,
      messages: {
        full: 'Too many calls are waiting for a domain controller',
        late: 'No connection to a controller came free',
      },
    });
  }
}

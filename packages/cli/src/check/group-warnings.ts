import type { Logger } from '@secprov/core';
import { messageOf } from '../command.js';
import { SILENT } from '../files/configuration.js';

/** Collects what a provider logs about a group that it accepts without being sure of it. */
export class GroupWarnings {
  readonly #messages = new Set<string>();
  readonly logger: Logger = {
    ...SILENT,
    warn: ({ group, err }, message) => {
      if (group !== undefined) this.#messages.add(err ? `${message} (${messageOf(err)})` : message);
    },
  };

  /** Those since the last call. */
  take(): string[] {
    const messages = [...this.#messages];
    this.#messages.clear();
    return messages;
  }
}

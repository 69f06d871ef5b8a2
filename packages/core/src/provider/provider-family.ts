import { SecurityProviderError } from '../errors.js';
import type { DomainNames } from '../identity/names.js';
import { jsonLinesLogger, Log, type Logger } from '../log.js';
import { GroupSets } from '../state/group-sets.js';
import { OpenedStates } from '../state/opened-states.js';
import { StateSeal } from '../state/state-seal.js';
import type { ProviderOptions } from './provider-registry.js';
import type { ProviderSettings } from './provider-schema.js';
import { randomPool } from './random-pool.js';

/** The log that `log.level` and `log.path` describe, writing to `logger` if there is one. */
export function createLog(settings: Pick<ProviderSettings, 'log.level' | 'log.path'>, logger?: Logger): Log {
  return new Log(settings['log.level'], logger ?? jsonLinesLogger(settings['log.path']));
}

interface Resource {
  readonly value: unknown;
  readonly close: () => Promise<void> | void;
}

/** What a provider and its forks share. */
export class ProviderFamily {
  readonly log: Log;
  readonly now: () => number;
  readonly randomBytes: (length: number) => Uint8Array;
  readonly seal: StateSeal;
  readonly groupSets = new GroupSets();
  readonly opened = new OpenedStates(this.groupSets);
  /** The authority's own domain, once it has told a fork. */
  homeDomain: DomainNames | undefined;
  readonly #resources = new Map<string, Resource>();
  /** The family from before a change of configuration: earlier forks still use it. */
  readonly #earlier: ProviderFamily | undefined;
  #closing: Promise<void> | undefined;

  constructor(settings: ProviderSettings, options: ProviderOptions, earlier?: ProviderFamily) {
    this.log = createLog(settings, options.logger);
    this.now = options.now ?? Date.now;
    this.randomBytes = options.randomBytes ?? randomPool();
    this.seal = new StateSeal(settings, this.randomBytes);
    this.#earlier = earlier;
  }

  resource<T>(key: string, create: () => T, close?: (value: T) => Promise<void> | void): T {
    if (this.#closing !== undefined)
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'The provider is closed');
    const known = this.#resources.get(key);
    if (known) return known.value as T;
    const value = create();
    this.#resources.set(key, { value, close: () => close?.(value) });
    return value;
  }

  close(): Promise<void> {
    this.#closing ??= Promise.all(
      [...this.#resources.values(), this.#earlier].map(async (each) => each?.close()),
    ).then(() => undefined);
    return this.#closing;
  }
}

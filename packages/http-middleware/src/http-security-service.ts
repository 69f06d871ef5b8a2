import { ConfigurationError, type Health, HealthCheck } from '@secprov/core';
import { type Configuration, configure, type HttpSecurityOptions, type Lasting } from './configuration.js';
import type { HttpDecision } from './decision.js';
import { FileWatcher } from './file-watcher.js';
import { Gate } from './gate.js';
import type { HttpRequest } from './http-request.js';
import type { HttpSettings } from './http-schema.js';
import { knownGroups } from './policy/group-rules.js';
import { PasswordThrottle } from './policy/password-throttle.js';
import { probeService } from './service-health.js';
import { serviceProperties } from './service-properties.js';
import { MemoryHandshakeStore } from './stores/memory-handshake-store.js';

/** How long requests that began under earlier properties keep their provider. */
const RETIRE_MS = 120_000;

/** Decides, for any framework, who is behind a request or what to answer in place of the application. */
export class HttpSecurityService {
  readonly #options: HttpSecurityOptions;
  readonly #lasting: Lasting;
  readonly #watcher: FileWatcher | undefined;
  readonly #retiring = new Map<Gate, NodeJS.Timeout>();
  readonly #health = new HealthCheck();
  #gate: Gate;
  #files: readonly string[];

  /** Throws `STATUS_INVALID_CONFIGURATION` for every fault that can be seen without the network. */
  constructor(options: HttpSecurityOptions) {
    // Providers keep here what they read from files, so that a reload need not read an unchanged one again.
    this.#options = Object.assign({}, options, { readings: new Map() });
    this.#lasting = {
      memoryStore: new MemoryHandshakeStore(),
      knownGroups: knownGroups(),
      throttle: new PasswordThrottle(options.now ?? Date.now),
    };
    const { properties, warnings, files } = serviceProperties(options);
    this.#gate = new Gate(configure(properties, this.#options, this.#lasting, warnings), properties);
    this.#files = files();
    this.#watcher = this.#files.length > 0 ? new FileWatcher(this.#files, () => this.#reload()) : undefined;
  }

  /** @internal What follows from the properties as they are now. */
  get configuration(): Configuration {
    return this.#gate.config;
  }

  /** Never rejects: what goes wrong is logged and becomes a response. */
  handle(request: HttpRequest): Promise<HttpDecision> {
    return this.#gate.handle(request);
  }

  /** The current value of one of the HTTP layer's properties, as a login page needs its field names. */
  getProperty<Name extends keyof HttpSettings>(name: Name): HttpSettings[Name] {
    const { settings, schemes } = this.#gate.config;
    return name === 'http.schemes' ? (schemes.names as HttpSettings[Name]) : settings[name];
  }

  /** Asks the authority and the handshake store. Calls that overlap share one probe. Never rejects. */
  checkHealth(): Promise<Health> {
    return this.#health.run('http', () => probeService(this.#gate.config));
  }

  /** Stops watching, and closes the provider and the store unless the caller supplied them. */
  async close(): Promise<void> {
    this.#watcher?.close();
    await Promise.all([this.#gate, ...this.#retiring.keys()].map((gate) => this.#retire(gate)));
  }

  #reload(): readonly string[] {
    const before = this.#gate;
    try {
      const { properties, warnings, files, empty } = serviceProperties(this.#options, true);
      // A file that the edit names and that is still missing must be watched too.
      this.#files = [...new Set([...this.#files, ...files()])];
      // An emptied file is far more likely a failed write than a wish to drop every rule.
      const file = empty();
      if (file) throw new ConfigurationError([{ file, message: 'is empty' }]);
      this.#gate = new Gate(configure(properties, this.#options, this.#lasting, warnings), properties);
      this.#files = files();
      this.#retiring.set(before, setTimeout(() => void this.#retire(before), RETIRE_MS).unref());
      this.#gate.config.log.info({}, 'The properties were read again');
    } catch (err) {
      before.config.log.error({ err }, 'The changed properties are wrong; the last good ones stay in use');
    }
    return this.#files;
  }

  async #retire(gate: Gate): Promise<void> {
    clearTimeout(this.#retiring.get(gate));
    this.#retiring.delete(gate);
    await gate.config.close().catch((err: unknown) => gate.config.log.warn({ err }, 'Closing failed'));
  }
}

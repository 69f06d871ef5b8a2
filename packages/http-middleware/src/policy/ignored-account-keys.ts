import { type Account, accountKeys, type ConfigurationProblem, foldName, type Log } from '@secprov/core';

/** Warns, once, of a key such as `bob.disabled` when bob gets in. Only then is it sure that the name is a user's. */
export class IgnoredAccountKeys {
  readonly #byName = new Map<string, Map<string | undefined, ConfigurationProblem>>();
  readonly #log: Log;

  constructor(sources: readonly unknown[], log: Log) {
    this.#log = log;
    for (const { name, warning } of sources.flatMap(accountKeys))
      this.#byName.set(name, (this.#byName.get(name) ?? new Map()).set(warning.key, warning));
  }

  note(user: Account): void {
    if (this.#byName.size === 0) return;
    const name = foldName(user.name);
    for (const { key, file, line, message } of this.#byName.get(name)?.values() ?? [])
      this.#log.warn({ file, line }, `${key} ${message}`);
    this.#byName.delete(name);
  }
}

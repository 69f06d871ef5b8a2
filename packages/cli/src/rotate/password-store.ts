import { existsSync, readFileSync, realpathSync } from 'node:fs';
import {
  encryptProperty,
  type PropertySet,
  plainKey,
  readPropertyFile,
  resolvePath,
  sameName,
} from '@secprov/core';
import { Failure } from '../command.js';
import type { Element } from '../files/configuration.js';
import { replaceFile } from '../files/durable-file.js';
import { PropertyText } from '../files/property-text.js';

const PASSWORD = 'service.password';
const PREVIOUS = 'service.password.previous';

/** One line of a property file, with the key as it is written there. */
interface Place {
  readonly file: string;
  readonly key: string;
  readonly form: '' | '.file' | '.encrypted';
  readonly value: string;
}

/** Where one element keeps its password and the one before. Each stays in the form that it has. */
export class PasswordStore {
  /** The password when the file was read. */
  readonly current: string;
  /** `properties.key`, if the password is encrypted. */
  readonly encryptionKey: string | undefined;
  readonly #key: string;
  readonly #password: Place;
  readonly #previous: Place;

  constructor({ properties }: Element) {
    const password = findPlace(properties, PASSWORD);
    if (!password) throw new Failure(`The file has no ${PASSWORD}`);
    this.#key = properties.encryptionKey() ?? '';
    this.encryptionKey = password.form === '.encrypted' ? this.#key : undefined;
    this.current = String(properties.get(PASSWORD));
    this.#password = password;
    const { key, form, value } = password;
    this.#previous = findPlace(properties, PREVIOUS) ?? {
      ...password,
      key: `${key.slice(0, key.length - form.length)}.previous${form}`,
      value: `${value}.previous`,
    };
  }

  /** The files that hold the two passwords, or will. */
  files(): string[] {
    return [this.#password, this.#previous].flatMap((place) => [place.file, secretFile(place) ?? []].flat());
  }

  /** The file that has the password itself. */
  get home(): string {
    return realpathSync(secretFile(this.#password) ?? this.#password.file);
  }

  /** Throws now, if the password could not be written later. */
  rehearse(): void {
    replaceFile(this.home, readFileSync(this.home));
  }

  setPassword(password: string): void {
    this.#write(this.#password, PASSWORD, password);
  }

  setPrevious(password: string): void {
    this.#write(this.#previous, PREVIOUS, password);
  }

  #write(place: Place, name: string, password: string): void {
    const { file, key, form } = place;
    const secret = secretFile(place);
    const entries = readPropertyFile(file);
    if (secret !== undefined) {
      const end = /\r?\n$/.exec(readFileSync(existsSync(secret) ? secret : this.home, 'latin1'))?.[0] ?? '';
      replaceFile(secret, password + end, { like: this.home });
      if (entries.some((entry) => entry.key === key && entry.value !== '')) return;
    }
    const values = {
      '': () => password,
      '.file': () => place.value,
      '.encrypted': () => encryptProperty(name, password, this.#key),
    };
    const replaced = entries
      .map((entry) => entry.key)
      .filter((each) => sameName(plainKey(each), plainKey(key)));
    const text = new PropertyText(file);
    text.put(key, values[form](), replaced, this.#password.key);
    replaceFile(file, text.bytes(), { verify: (draft) => text.verify(draft) });
  }
}

function secretFile({ form, value, file }: Place): string | undefined {
  return form === '.file' ? resolvePath(value, file) : undefined;
}

function findPlace(properties: PropertySet, name: string): Place | undefined {
  if (properties.get(name) === undefined) return undefined;
  const { file, line } = properties.problem(name, '');
  const read = (env?: Record<string, string>) =>
    file === undefined ? undefined : readPropertyFile(file, { env }).find((entry) => entry.line === line);
  const entry = read();
  if (file === undefined || !entry) return undefined;
  // The keys that are written beside it are made from this one.
  if (!/(?:^|\.)service\.password(?:\.previous)?(?:\.file|\.encrypted)?$/i.test(entry.key)) {
    throw new Failure(
      `${file}:${line}: ${name} has a spelling that rotate cannot edit`,
      `Nothing was changed. Write the key in full, as ${name}.`,
    );
  }
  const form = (['.file', '.encrypted'] as const).find((end) => entry.key.toLowerCase().endsWith(end)) ?? '';
  if (form !== '.file' && read({})?.fault) {
    throw new Failure(
      `${file}:${line}: ${entry.key} comes from an environment variable, which rotate cannot change`,
      `Nothing was changed. Keep the password in a file, and name that in ${name}.file.`,
    );
  }
  return { file, key: entry.key, form, value: entry.value };
}

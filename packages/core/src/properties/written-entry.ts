import type { ParsedLine } from './property-file.js';

/** A key and its value as an operator wrote them, in a file or in code. */
export interface WrittenEntry extends Partial<Omit<ParsedLine, 'value'>> {
  readonly key: string;
  readonly value: unknown;
  readonly file?: string | undefined;
  /** It was found inside the value of another key, which `section` names. */
  readonly nested?: boolean | undefined;
  /** It had the `jespa.` prefix, so it was meant for us. */
  readonly ours?: boolean | undefined;
  /** Other entries are nested in it. */
  readonly heads?: boolean | undefined;
  /** Reading a file and decrypting are done once, for every set that has this entry. */
  readonly opened?: { value?: string; key?: string; path?: string } | undefined;
}

export function isSet({ value, fault }: WrittenEntry): boolean {
  return fault !== undefined || (value !== '' && value !== null && value !== undefined);
}

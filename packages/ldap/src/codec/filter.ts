import { SecurityProviderError, Sid } from '@secprov/core';

/** A list of filters stands for its members side by side, as inside `(|…)`. */
export type FilterValue =
  string | number | bigint | boolean | Uint8Array | Sid | LdapFilter | readonly LdapFilter[];

/**
 * A search filter in the text form of RFC 4515, whose values are known to be escaped.
 *
 * @example
 * const bySurname = (name: string): LdapFilter => ldapFilter`(sn=${name})`;
 */
export class LdapFilter {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

/**
 * Builds a search filter and escapes each value in it, so that what a user typed cannot change the search.
 *
 * @example
 * const startsWith = (typed: string) => ldapFilter`(&(objectClass=user)(sn=${typed}*))`;
 */
export function ldapFilter(template: TemplateStringsArray, ...values: readonly FilterValue[]): LdapFilter {
  return new LdapFilter(String.raw(template, ...values.map(escapeValue)));
}

export function escapeValue(value: FilterValue): string {
  if (value instanceof LdapFilter) return value.toString();
  if (value instanceof Sid) return escapeValue(value.toBytes());
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex').replace(/../g, '\\$&');
  if (Array.isArray(value) && value.every((each) => each instanceof LdapFilter)) return value.join('');
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  // The operators too, so that a value in the place of an attribute's name cannot change the comparison.
  if (typeof value === 'string')
    return value.replace(/[\0()*\\=<>~:&|!]/g, (char) => escapeValue(Buffer.from(char)));
  throw new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    'A filter cannot hold a value of this type',
  );
}

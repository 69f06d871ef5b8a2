import { type Attributes, checkText, SecurityProviderError, wrongArgument } from '@secprov/core';
import { encodeValues } from './codec/attribute-values.js';
import type { LdapChanges, LdapSearchOptions } from './types.js';

// What fails while a request is encoded or sent counts as an outage, so a caller's mistakes are caught first.

export function checkSearch(options: LdapSearchOptions): void {
  const { base, scope = 'sub', pageSize, onReference } = checkObject('options', options);
  checkText('base', base ?? '');
  if (!['base', 'one', 'sub'].includes(scope)) throw wrongArgument('scope', 'base, one or sub');
  if (pageSize !== undefined && !(Number.isInteger(pageSize) && pageSize > 0 && pageSize < 2 ** 31)) {
    throw wrongArgument('pageSize', 'a whole number above 0');
  }
  if (onReference && typeof onReference !== 'function') throw wrongArgument('onReference', 'a function');
}

export function checkAttributes(key: string, attributes: Attributes): Attributes {
  for (const [name, value] of Object.entries(checkObject(key, attributes))) {
    try {
      if (value !== undefined) encodeValues(name, value);
    } catch (error) {
      throw SecurityProviderError.from(
        error,
        'STATUS_INVALID_CONFIGURATION',
        `${name} cannot hold this value`,
      );
    }
  }
  return attributes;
}

export function checkChanges(changes: LdapChanges): LdapChanges {
  checkObject('changes', changes);
  for (const key of ['delete', 'add', 'replace'] as const) checkAttributes(key, changes[key] ?? {});
  return changes;
}

function checkObject<T>(key: string, value: T): T {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw wrongArgument(key, 'an object');
}

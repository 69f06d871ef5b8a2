import { ConfigurationError, type PropertySet, type SecurityProvider } from '@secprov/core';
import type { HttpSettings } from '../http-schema.js';

export const BASIC = 'Basic';
export const FORM = 'Form';

export interface Schemes {
  readonly names: readonly string[];
  /** What a 401 offers, in order. */
  readonly offered: readonly string[];
  /** The same without Basic, for a connection on which no password may be sent. */
  readonly offeredInTheClear: readonly string[];
  /** The spelling to answer in, for each scheme in lower case whose tokens are taken. */
  readonly accepted: ReadonlyMap<string, string>;
}

/** Checks `http.schemes` against what the provider speaks. */
export function chooseSchemes(
  settings: HttpSettings,
  properties: PropertySet,
  provider: SecurityProvider,
): Schemes {
  const fault = (message: string) => new ConfigurationError([properties.problem('http.schemes', message)]);
  const spoken = provider.getHttpSchemes?.() ?? [];
  const possible = [...spoken, BASIC];
  const accepted = new Map<string, string>();
  for (const name of (settings['http.schemes'] ?? spoken).map((each) => each.toLowerCase())) {
    const scheme = possible.find((each) => each.toLowerCase() === name);
    if (scheme === undefined)
      throw fault(`must be among those of the ${provider.name} provider: ${possible.join(', ')}`);
    accepted.set(name, scheme);
  }
  if (accepted.size === 0 && settings['http.parameter.password.name'] === undefined)
    throw fault(`must name a scheme of the ${provider.name} provider: ${possible.join(', ')}`);
  // RFC 7617 2.1.
  const basic = `${BASIC} realm="${settings['http.realm']}", charset="UTF-8"`;
  const names = Object.freeze([...accepted.values()]);
  const offered = Object.freeze(names.map((scheme) => (scheme === BASIC ? basic : scheme)));
  // Some clients send raw NTLM under the name Negotiate, whatever was offered.
  if (accepted.has('ntlm') && !accepted.has('negotiate')) accepted.set('negotiate', 'Negotiate');
  return { names, offered, offeredInTheClear: offered.filter((offer) => offer !== basic), accepted };
}

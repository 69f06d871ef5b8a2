import { SecurityProviderError, sameName } from '@secprov/core';
import { malformed } from './der/index.js';
import { encodeLayers, layersFrom, readChoice } from './security-layer.js';
import { unwrap, wrap } from './session.js';
import type { Ticket } from './ticket.js';
import type { KerberosSession } from './types.js';

/** RFC 4752 3.2: after the ticket, the server offers its layers and then reads the client's choice. */
export function acceptLayer(
  ticket: Ticket,
  session: KerberosSession,
  response: Uint8Array,
): { next: Ticket; token?: Uint8Array } {
  const { sasl, user } = ticket;
  if (!sasl || !user) throw malformed('the mechanism has finished');
  if (sasl.offered === 0) {
    if (response.length > 0) throw malformed('an empty response is expected');
    const offered = layersFrom(sasl.least, ticket);
    return {
      next: { ...ticket, sasl: { ...sasl, offered } },
      token: wrap(session, encodeLayers(offered), false),
    };
  }
  const { layer, identity } = readChoice(unwrap(session, response), sasl.offered);
  const own = [user.name, `${user.name}@${user.realm}`, user.domain && `${user.domain}\\${user.name}`];
  if (identity !== '' && !own.some((name) => sameName(identity, name)))
    throw new SecurityProviderError('STATUS_ACCESS_DENIED', 'Acting as another identity is not supported');
  return { next: { ...ticket, ...layer, sasl: undefined } };
}

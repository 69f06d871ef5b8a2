import type { Key } from './crypto/key.js';
import { Usage } from './crypto/key-derivation.js';
import { applicationTag, element, fields, integer, octets, time } from './der/index.js';
import { type Authenticator, VERSION } from './structures.js';
import type { KerberosSession } from './types.js';

/** RFC 4120 5.5.2. It proves that we could read the ticket, and gives the client our subkey. */
export function encodeApRep(
  ticketKey: Key,
  { ctime, cusec }: Authenticator,
  session: KerberosSession,
  confounder: Uint8Array,
): Buffer {
  const subkey = fields(integer(session.etype), octets(session.key));
  const part = element(
    applicationTag(27),
    fields(time(ctime), integer(cusec), subkey, integer(session.sendSequence)),
  );
  const cipher = ticketKey.encrypt(Usage.AP_REP, confounder, part);
  const encPart = fields(integer(ticketKey.type.etype), undefined, octets(cipher));
  return element(applicationTag(15), fields(integer(VERSION), integer(15), encPart));
}

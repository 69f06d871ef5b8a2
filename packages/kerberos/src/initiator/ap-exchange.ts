// The client's half of the AP exchange: RFC 4120 3.2.2 and 3.2.5, framed as RFC 4121 4.1 says.
import { SecurityProviderError } from '@secprov/core';
import { frameRequest, ifWellFormed, readReply } from '../ap-request.js';
import type { Key } from '../crypto/key.js';
import { Usage } from '../crypto/key-derivation.js';
import {
  applicationTag,
  DerReader,
  element,
  fields,
  integer,
  malformed,
  octets,
  Tag,
  time,
} from '../der/index.js';
import { decodeKdcReply } from '../kdc/replies.js';
import { encodePrincipalName, encodeString, NameType, nameComponents } from '../kdc/requests.js';
import { refused } from '../refusal.js';
import { encryptedData, type TypedBytes, VERSION } from '../structures.js';
import type { Principal } from '../types.js';

const AP_REQ = 14;
const AP_REP = 15;
const AP_ERR_SKEW = 37;
const MUTUAL_REQUIRED = Buffer.of(0, 0x20, 0, 0, 0);
const AD_IF_RELEVANT = 1;
/** [MS-KILE] 3.2.5.8: KERB_AP_OPTIONS_CBT, which says that this client sends bindings where it has them. */
const AD_AP_OPTIONS = 143;
const KNOWS_BINDINGS = Buffer.of(0, 0x40, 0, 0);

/** RFC 4120 7.5.9. */
const OTHER_KEY = 'it has another key than the KDC: is the service name registered to the right account?';
const CAUSES: Readonly<Record<number, string>> = {
  31: OTHER_KEY,
  32: 'the ticket has expired',
  34: 'it takes the request for a replay',
  35: 'the ticket is for another service',
  [AP_ERR_SKEW]: "its clock differs from the KDC's",
  41: OTHER_KEY,
  44: OTHER_KEY,
  45: OTHER_KEY,
};

export interface ApRequestInit {
  readonly client: Principal;
  readonly ticket: Uint8Array;
  readonly key: Key;
  readonly checksum: TypedBytes;
  readonly bound: boolean;
  readonly ctime: number;
  readonly cusec: number;
  readonly subkey: Uint8Array;
  readonly sequence: number;
  readonly confounder: Uint8Array;
}

const typed = (type: number, bytes: Uint8Array) => fields(integer(type), octets(bytes));
const authorization = (type: number, bytes: Uint8Array) => element(Tag.SEQUENCE, typed(type, bytes));

/** 5.5.1. It always asks the server to prove itself. */
export function encodeApRequest(init: ApRequestInit): Uint8Array {
  const { client, key, checksum } = init;
  const { etype } = key.type;
  const authenticator = element(
    applicationTag(2),
    fields(
      integer(VERSION),
      encodeString(client.realm),
      encodePrincipalName({ type: NameType.PRINCIPAL, components: nameComponents(client.name) }),
      typed(checksum.type, checksum.bytes),
      integer(init.cusec),
      time(init.ctime),
      typed(etype, init.subkey),
      integer(init.sequence),
      init.bound ? authorization(AD_IF_RELEVANT, authorization(AD_AP_OPTIONS, KNOWS_BINDINGS)) : undefined,
    ),
  );
  const cipher = key.encrypt(Usage.AUTHENTICATOR, init.confounder, authenticator);
  authenticator.fill(0);
  const head = [integer(VERSION), integer(AP_REQ), element(Tag.BIT_STRING, MUTUAL_REQUIRED)];
  const sealed = fields(integer(etype), undefined, octets(cipher));
  return frameRequest(element(applicationTag(AP_REQ), fields(...head, init.ticket, sealed)));
}

/** 3.2.5. Throws unless the token answers the authenticator of this very time. */
export function verifyApReply(token: Uint8Array, key: Key, sent: { ctime: number; cusec: number }) {
  const { kind, body } = readReply(token);
  if (kind === 'error') throw serverError(body);
  const { etype, cipher } = decodeApRep(body);
  const plain = etype === key.type.etype && key.decrypt(Usage.AP_REP, cipher);
  if (!plain) throw refused('The server did not prove who it is: its Kerberos reply does not verify');
  const { ctime, cusec, subkey, sequence } = decodeEncApRepPart(plain);
  if (ctime !== sent.ctime || cusec !== sent.cusec)
    throw refused('The server did not prove who it is: its Kerberos reply answers another request');
  return { subkey, sequence };
}

/** 5.5.2. */
function decodeApRep(bytes: Uint8Array) {
  return DerReader.parse(bytes, (reader) =>
    reader.within(applicationTag(AP_REP), () =>
      reader.sequence(() => {
        const number = () => reader.integer();
        if (reader.field(0, number) !== VERSION || reader.field(1, number) !== AP_REP)
          throw malformed('not a Kerberos 5 reply');
        return reader.field(2, encryptedData);
      }),
    ),
  );
}

export function decodeEncApRepPart(bytes: Uint8Array) {
  const reader = new DerReader(bytes);
  const number = () => reader.integer();
  return reader.within(applicationTag(27), () =>
    reader.sequence(() => ({
      ctime: reader.field(0, () => reader.time()),
      cusec: reader.field(1, number),
      subkey: reader.optional(2, () =>
        reader.sequence(() => ({
          type: reader.field(0, number),
          bytes: reader.field(1, () => reader.octets()),
        })),
      ),
      sequence: (reader.optional(3, number) ?? 0) >>> 0,
    })),
  );
}

/** The server's time, if the token is a KRB_AP_ERR_SKEW. Nothing vouches for it. */
export function timeOfSkewError(token: Uint8Array): number | undefined {
  return ifWellFormed(() => {
    const { kind, body } = readReply(token);
    const reply = kind === 'error' ? decodeKdcReply(body) : undefined;
    return reply?.kind === 'error' && reply.code === AP_ERR_SKEW ? reply.stime : undefined;
  });
}

/** Nothing vouches for a KRB-ERROR, so it only words the refusal. */
function serverError(body: Uint8Array): SecurityProviderError {
  const reply = decodeKdcReply(body);
  if (reply.kind !== 'error') return malformed('not a Kerberos error');
  const cause = CAUSES[reply.code];
  return new SecurityProviderError(
    'STATUS_INVALID_CREDENTIALS',
    `The server refused the ticket (Kerberos error ${reply.code})${cause ? `: ${cause}` : ''}`,
    { authorityStatus: reply.code },
  );
}

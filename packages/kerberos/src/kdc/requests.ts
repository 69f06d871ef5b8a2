// What a client sends to a KDC: RFC 4120 5.4.1 and 5.2.7.
import { applicationTag, element, fields, integer, octets, Tag, time } from '../der/index.js';
import { type TypedBytes, VERSION } from '../structures.js';

/** 7.5.7. */
const AS_REQ = 10;
/** 6.2 and RFC 6806 5. */
export const NameType = { PRINCIPAL: 1, SERVICE: 2, ENTERPRISE: 10 } as const;
/** 7.5.2. */
export const PaType = { ENC_TIMESTAMP: 2, ETYPE_INFO2: 19 } as const;

export interface PrincipalName {
  readonly type: number;
  readonly components: readonly string[];
}

export interface AsRequest {
  readonly padata: readonly TypedBytes[];
  /** KDCOptions. Bit 0 is the highest. */
  readonly options: number;
  readonly cname: PrincipalName;
  readonly realm: string;
  readonly sname: PrincipalName;
  /** Milliseconds since 1970. */
  readonly till: number;
  readonly nonce: number;
  /** The best first. */
  readonly etypes: readonly number[];
}

const string = (text: string) => element(Tag.GENERAL_STRING, Buffer.from(text));
const sequenceOf = (items: readonly Uint8Array[]) => element(Tag.SEQUENCE, ...items);

function principalName({ type, components }: PrincipalName): Buffer {
  return fields(integer(type), sequenceOf(components.map(string)));
}

/** 5.2.8: always 32 bits, although DER would drop the zeros at the end. */
function flags(value: number): Buffer {
  const bytes = Buffer.alloc(5);
  bytes.writeUInt32BE(value, 1);
  return element(Tag.BIT_STRING, bytes);
}

export function encodeAsReq(request: AsRequest): Buffer {
  const padata = request.padata.map(({ type, bytes }) => fields(undefined, integer(type), octets(bytes)));
  const body = fields(
    flags(request.options),
    principalName(request.cname),
    string(request.realm),
    principalName(request.sname),
    undefined,
    time(request.till),
    undefined,
    integer(request.nonce),
    sequenceOf(request.etypes.map((etype) => integer(etype))),
  );
  return element(
    applicationTag(AS_REQ),
    fields(undefined, integer(VERSION), integer(AS_REQ), padata[0] && sequenceOf(padata), body),
  );
}

/** PA-ENC-TS-ENC, 5.2.7.2, from milliseconds since 1970. */
export function encodeTimestamp(now: number): Buffer {
  return fields(time(now), integer(Math.floor(now % 1000) * 1000));
}

/** 5.2.9. */
export function encodeEncryptedData(etype: number, cipher: Uint8Array): Buffer {
  return fields(integer(etype), undefined, octets(cipher));
}

// What a client sends to a KDC: RFC 4120 5.4.1 and 5.2.7.
import { randomInt } from 'node:crypto';
import { applicationTag, element, fields, integer, octets, Tag, time } from '../der/index.js';
import { type TypedBytes, VERSION } from '../structures.js';
import type { Principal } from '../types.js';

/** 7.5.7. */
const AS_REQ = 10;
const TGS_REQ = 12;
const AP_REQ = 14;
/** 7.5.3. */
const NETBIOS_ADDRESS = 20;
/** 6.2 and RFC 6806 5. */
export const NameType = { PRINCIPAL: 1, SERVICE: 2, ENTERPRISE: 10 } as const;
/** 7.5.2, RFC 6113 6.4 and RFC 6806 11. */
export const PaType = {
  TGS_REQ: 1,
  ENC_TIMESTAMP: 2,
  PK_AS_REQ: 16,
  ETYPE_INFO2: 19,
  FX_COOKIE: 133,
  FX_FAST: 136,
  REQ_ENC_PA_REP: 149,
} as const;
/** 5.4.1, RFC 6806 3 and [MS-SFU] 2.2.3. */
export const KdcOption = {
  FORWARDABLE: 0x4000_0000,
  RENEWABLE: 0x0080_0000,
  CNAME_IN_ADDL_TKT: 0x0002_0000,
  CANONICALIZE: 0x0001_0000,
  RENEW: 0x0000_0002,
} as const;
/** AES alone, the best first. */
export const ETYPES: readonly number[] = [18, 17, 20, 19];
/** 5.4.1: as late as the KDC allows. Windows' own clients ask for this day. */
const LATEST = Date.UTC(2037, 8, 13, 2, 48, 5);

export interface PrincipalName {
  readonly type: number;
  readonly components: readonly string[];
}

export interface RequestBody {
  /** KDCOptions. Bit 0 is the highest. */
  readonly options: number;
  readonly cname?: PrincipalName;
  readonly realm: string;
  readonly sname: PrincipalName;
  readonly nonce: number;
  /** The best first. */
  readonly etypes: readonly number[];
  /** This machine's NetBIOS name. */
  readonly workstation?: string | undefined;
  readonly additionalTickets?: readonly Uint8Array[] | undefined;
}

export const encodeString = (text: string): Buffer => element(Tag.GENERAL_STRING, Buffer.from(text));
const sequenceOf = (items: readonly Uint8Array[]) => element(Tag.SEQUENCE, ...items);

/** Undoes `formatName`. */
export function nameComponents(name: string): string[] {
  if (!name.includes('\\')) return name.split('/');
  return (name.match(/(?:\\.|[^/])+/gs) ?? []).map((component) => component.replace(/\\(.)/gs, '$1'));
}

/** A service's name as a KDC is asked for it. */
export function serviceName(name: string): PrincipalName {
  const components = nameComponents(name);
  const single = name.includes('@') ? NameType.ENTERPRISE : NameType.PRINCIPAL;
  return { type: components.length > 1 ? NameType.SERVICE : single, components };
}

/** 31 bits, for KDCs that take the number as signed. */
export const newNonce = (): number => randomInt(2 ** 31);

export function encodePrincipalName({ type, components }: PrincipalName): Buffer {
  return fields(integer(type), sequenceOf(components.map(encodeString)));
}

/** 5.2.8: always 32 bits, although DER would drop the zeros at the end. */
export function encodeFlags(value: number): Buffer {
  const bytes = Buffer.alloc(5);
  bytes.writeUInt32BE(value >>> 0, 1);
  return element(Tag.BIT_STRING, bytes);
}

/** 7.1: 16 bytes, filled with spaces. It binds the ticket to no network address. */
function netbiosAddress(name: string): Buffer {
  const bytes = Buffer.alloc(16, ' ');
  bytes.write(name.toUpperCase(), 0, 15);
  return fields(integer(NETBIOS_ADDRESS), octets(bytes));
}

export function encodeRequestBody(body: RequestBody): Buffer {
  return fields(
    encodeFlags(body.options),
    body.cname && encodePrincipalName(body.cname),
    encodeString(body.realm),
    encodePrincipalName(body.sname),
    undefined,
    time(LATEST),
    undefined,
    integer(body.nonce),
    sequenceOf(body.etypes.map((etype) => integer(etype))),
    body.workstation === undefined ? undefined : sequenceOf([netbiosAddress(body.workstation)]),
    undefined,
    body.additionalTickets?.length ? sequenceOf(body.additionalTickets) : undefined,
  );
}

export function encodeKdcReq(kind: 'as' | 'tgs', padata: readonly TypedBytes[], body: Uint8Array): Buffer {
  const type = kind === 'as' ? AS_REQ : TGS_REQ;
  const list = padata.map((each) => fields(undefined, integer(each.type), octets(each.bytes)));
  return element(
    applicationTag(type),
    fields(undefined, integer(VERSION), integer(type), list[0] && sequenceOf(list), body),
  );
}

/** 5.5.1, as a request to the ticket-granting service has it. `now` is in milliseconds since 1970. */
export function encodeTgsAuthenticator(client: Principal, checksum: TypedBytes, now: number): Buffer {
  return element(
    applicationTag(2),
    fields(
      integer(VERSION),
      encodeString(client.realm),
      encodePrincipalName({ type: NameType.PRINCIPAL, components: nameComponents(client.name) }),
      fields(integer(checksum.type), octets(checksum.bytes)),
      integer(Math.floor(now % 1000) * 1000 + randomInt(1000)),
      time(now),
    ),
  );
}

/** 5.2.7.1. */
export function encodeTgsProof(ticket: Uint8Array, authenticator: Uint8Array): Buffer {
  const request = fields(integer(VERSION), integer(AP_REQ), encodeFlags(0), ticket, authenticator);
  return element(applicationTag(AP_REQ), request);
}

/** PA-ENC-TS-ENC, 5.2.7.2, from milliseconds since 1970. */
export function encodeTimestamp(now: number): Buffer {
  return fields(time(now), integer(Math.floor(now % 1000) * 1000));
}

/** 5.2.9. */
export function encodeEncryptedData(etype: number, cipher: Uint8Array): Buffer {
  return fields(integer(etype), undefined, octets(cipher));
}

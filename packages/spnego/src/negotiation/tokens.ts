import { SecurityProviderError } from '@secprov/core';
import {
  applicationTag,
  contextTag,
  DerReader,
  element,
  fields,
  integer,
  isKerberosToken,
  malformed,
  octets,
  Tag,
} from '@secprov/kerberos';
import { type MechanismName, Oid } from './mechanisms.js';

/** RFC 4178 4.2.2. */
export const NegState = { COMPLETED: 0, INCOMPLETE: 1, REJECT: 2, REQUEST_MIC: 3 } as const;

/** RFC 4178 4.2.1. */
export interface NegTokenInit {
  readonly form: 'init';
  readonly mechTypes: readonly string[];
  /** `mechTypes` as it was on the wire, which is what the MIC covers. */
  readonly mechList: Uint8Array;
  readonly mechToken: Uint8Array | undefined;
  readonly mechListMic: Uint8Array | undefined;
}

/** RFC 4178 4.2.2. Its `responseToken` is called `mechToken` here too. */
export interface NegTokenResp {
  readonly form: 'response';
  readonly negState?: number | undefined;
  readonly supportedMech?: string | undefined;
  readonly mechToken?: Uint8Array | undefined;
  readonly mechListMic?: Uint8Array | undefined;
}

/** A mechanism's own token, with no SPNEGO around it. */
export interface BareToken {
  readonly form: 'bare';
  readonly mechanism: MechanismName;
  readonly mechToken: Uint8Array;
}

export type NegotiateToken = NegTokenInit | NegTokenResp | BareToken;

const NTLM_SIGNATURE = Buffer.from('NTLMSSP\0');

export function isNtlm(token: Uint8Array): boolean {
  return NTLM_SIGNATURE.equals(token.subarray(0, NTLM_SIGNATURE.length));
}

/** Tells a token's form by its bytes: the name of the scheme that carried it means nothing. */
export function decodeToken(token: Uint8Array): NegotiateToken {
  try {
    if (isNtlm(token)) return { form: 'bare', mechanism: 'ntlm', mechToken: token };
    if (isKerberosToken(token)) return { form: 'bare', mechanism: 'kerberos', mechToken: token };
    return DerReader.parse(token, (reader) => {
      if (token[0] === contextTag(1)) return reader.field(1, () => reader.sequence(readResponse));
      // RFC 2743 3.1.
      return reader.within(applicationTag(0), () => {
        if (readOid(reader) !== Oid.SPNEGO) throw malformed('it is of an unknown mechanism');
        return reader.field(0, () => reader.sequence(readInit));
      });
    });
  } catch (cause) {
    throw SecurityProviderError.from(cause, 'STATUS_INVALID_TOKEN', 'The token is malformed');
  }
}

export function encodeMechList(mechTypes: readonly string[]): Uint8Array {
  return element(Tag.SEQUENCE, ...mechTypes.map(encodeOid));
}

export function encodeInit(mechList: Uint8Array, mechToken?: Uint8Array): Uint8Array {
  const init = fields(mechList, undefined, mechToken && octets(mechToken));
  return element(applicationTag(0), encodeOid(Oid.SPNEGO), element(contextTag(0), init));
}

export function encodeResponse(response: Omit<NegTokenResp, 'form'>): Uint8Array {
  const { negState, supportedMech, mechToken, mechListMic } = response;
  return element(
    contextTag(1),
    fields(
      negState === undefined ? undefined : integer(negState, Tag.ENUMERATED),
      supportedMech === undefined ? undefined : encodeOid(supportedMech),
      mechToken && octets(mechToken),
      mechListMic && octets(mechListMic),
    ),
  );
}

function readInit(reader: DerReader): NegTokenInit {
  const mechList = reader.field(0, () => reader.rest());
  const mechTypes = DerReader.parse(mechList, (list) => list.sequenceOf(readOid, 16));
  // RFC 4178 4.2.1: nothing protects reqFlags, so the acceptor ignores it.
  reader.optional(1, () => reader.bits());
  return { form: 'init', mechTypes, mechList, ...readTail(reader) };
}

function readResponse(reader: DerReader): NegTokenResp {
  const negState = reader.optional(0, () => reader.integer(Tag.ENUMERATED));
  if (negState !== undefined && (negState < 0 || negState > NegState.REQUEST_MIC))
    throw malformed('negState is unknown');
  return { form: 'response', negState, supportedMech: reader.optional(1, readOid), ...readTail(reader) };
}

function readTail(reader: DerReader) {
  const mechToken = reader.optional(2, () => reader.octets());
  const mechListMic = reader.optional(3, () => reader.octets());
  // RFC 4178 6: fields of later versions are ignored.
  while ((reader.peekTag() ?? 0) > contextTag(3)) reader.contents(reader.peekTag() ?? 0);
  return { mechToken: mechToken?.length ? mechToken : undefined, mechListMic };
}

function readOid(reader: DerReader): string {
  return reader.contents(Tag.OID).toString('hex');
}

function encodeOid(oid: string): Uint8Array {
  return element(Tag.OID, Buffer.from(oid, 'hex'));
}

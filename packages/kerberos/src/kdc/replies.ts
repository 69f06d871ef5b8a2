// What a KDC answers: RFC 4120 5.4.2, 5.9.1 and 5.2.7.
import { applicationTag, DerReader, malformed, Tag } from '../der/index.js';
import { encryptedData, formatName, principalName, type TypedBytes, VERSION } from '../structures.js';

/** 7.5.7 and 5.10. */
const AS_REP = 11;
const TGS_REP = 13;
const KRB_ERROR = 30;
const ENC_AS_REP_PART = 25;
const ENC_TGS_REP_PART = 26;
/** [MS-KILE] 2.2.2. */
const EXTENDED_ERROR = 3;

export type KdcReply = ReturnType<typeof kdcReply>;
export type KrbError = ReturnType<typeof krbError>;
export type KeyInfo = ReturnType<typeof decodeEtypeInfo2>[number];

const integer = (reader: DerReader) => reader.integer();
const octets = (reader: DerReader) => reader.octets();
const string = (reader: DerReader) => reader.string();
const time = (reader: DerReader) => reader.time();

const typedBytes = (reader: DerReader): TypedBytes =>
  reader.sequence(() => ({ type: reader.field(0, integer), bytes: reader.field(1, octets) }));
const paData = (reader: DerReader): TypedBytes =>
  reader.sequence(() => ({ type: reader.field(1, integer), bytes: reader.field(2, octets) }));

function skip(reader: DerReader, ...numbers: number[]): void {
  for (const number of numbers) reader.optional(number, () => reader.rest());
}

/** Runs `read` after the version and the type. */
function message<T>(reader: DerReader, type: number, read: () => T): T {
  return reader.within(applicationTag(type), () =>
    reader.sequence(() => {
      if (reader.field(0, integer) !== VERSION || reader.field(1, integer) !== type) {
        throw malformed('not a Kerberos 5 reply');
      }
      return read();
    }),
  );
}

function methodData(reader: DerReader): TypedBytes[] {
  return reader.sequenceOf(paData);
}

function ticket(reader: DerReader) {
  return reader.within(applicationTag(1), () =>
    reader.sequence(() => {
      skip(reader, 0);
      return {
        realm: reader.field(1, string),
        serviceName: formatName(reader.field(2, principalName)),
        encPart: reader.field(3, encryptedData),
      };
    }),
  );
}

/** 5.3. */
export function decodeTicket(bytes: Uint8Array) {
  return DerReader.parse(bytes, ticket);
}

function kdcReply(reader: DerReader) {
  return message(reader, reader.peekTag() === applicationTag(TGS_REP) ? TGS_REP : AS_REP, () => ({
    kind: 'reply' as const,
    padata: reader.optional(2, methodData) ?? [],
    crealm: reader.field(3, string),
    cname: reader.field(4, principalName),
    ticket: reader.field(5, () => {
      const bytes = reader.rest();
      return { bytes, ...decodeTicket(bytes) };
    }),
    encPart: reader.field(6, encryptedData),
  }));
}

function krbError(reader: DerReader) {
  return message(reader, KRB_ERROR, () => {
    skip(reader, 2, 3);
    const stime = reader.field(4, time);
    skip(reader, 5);
    const code = reader.field(6, integer);
    const crealm = reader.optional(7, string);
    skip(reader, 8, 9, 10);
    // It need not be UTF-8.
    const text = reader.optional(11, () => reader.contents(Tag.GENERAL_STRING))?.toString('latin1');
    return { kind: 'error' as const, stime, code, crealm, text, data: reader.optional(12, octets) };
  });
}

export function decodeKdcReply(bytes: Uint8Array): KdcReply | KrbError {
  return DerReader.parse(bytes, (reader) =>
    reader.peekTag() === applicationTag(KRB_ERROR) ? krbError(reader) : kdcReply(reader),
  );
}

/** The `e-data` of KDC_ERR_PREAUTH_REQUIRED. */
export function decodeMethodData(bytes: Uint8Array): TypedBytes[] {
  return DerReader.parse(bytes, methodData);
}

/** The NTSTATUS in `e-data`: [MS-KILE] 2.2.1 and 2.2.2. Samba puts the same structure in a list. */
export function decodeExtendedError(bytes: Uint8Array): number | undefined {
  const isList = DerReader.parse(bytes, (reader) => reader.contents(Tag.SEQUENCE))[0] === Tag.SEQUENCE;
  const entries = isList ? decodeMethodData(bytes) : [DerReader.parse(bytes, paData)];
  return entries
    .find((each) => each.type === EXTENDED_ERROR && each.bytes.length === 12)
    ?.bytes.readUInt32LE();
}

/** 5.2.9. */
export function decodeChecksum(bytes: Uint8Array): TypedBytes {
  return DerReader.parse(bytes, typedBytes);
}

/** 5.2.7.5. A salt is kept as bytes, since it need not be UTF-8. */
export function decodeEtypeInfo2(bytes: Uint8Array) {
  const entry = (reader: DerReader) => ({
    etype: reader.field(0, integer),
    salt: reader.optional(1, () => reader.contents(Tag.GENERAL_STRING)),
    parameters: reader.optional(2, octets),
  });
  return DerReader.parse(bytes, (reader) => reader.sequenceOf(() => reader.sequence(entry)));
}

/** 5.4.2, which lets a KDC use the tag of a TGS reply for an AS reply too. */
export function decodeEncKdcRepPart(bytes: Uint8Array) {
  const reader = new DerReader(bytes);
  const isTgs = reader.peekTag() === applicationTag(ENC_TGS_REP_PART);
  return reader.within(applicationTag(isTgs ? ENC_TGS_REP_PART : ENC_AS_REP_PART), () =>
    reader.sequence(() => {
      const key = reader.field(0, typedBytes);
      skip(reader, 1);
      const nonce = reader.field(2, integer);
      skip(reader, 3);
      const flags = reader.field(4, () => reader.bits());
      const authtime = reader.field(5, time);
      const starttime = reader.optional(6, time) ?? authtime;
      const endtime = reader.field(7, time);
      skip(reader, 8);
      const srealm = reader.field(9, string);
      const sname = reader.field(10, principalName);
      skip(reader, 11);
      const padata = reader.optional(12, methodData) ?? [];
      return { key, nonce, flags, authtime, starttime, endtime, srealm, sname, padata };
    }),
  );
}

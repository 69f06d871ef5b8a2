// What a KDC answers: RFC 4120 5.4.2, 5.9.1 and 5.2.7.
import { applicationTag, DerReader, malformed, Tag } from '../der/index.js';
import { encryptedData, formatName, principalName, type TypedBytes, VERSION } from '../structures.js';

/** 7.5.7 and 5.10. */
const AS_REP = 11;
const KRB_ERROR = 30;
const ENC_AS_REP_PART = 25;
const ENC_TGS_REP_PART = 26;

export type AsReply = ReturnType<typeof asReply>;
export type KrbError = ReturnType<typeof krbError>;
export type KeyInfo = ReturnType<typeof decodeEtypeInfo2>[number];

const integer = (reader: DerReader) => reader.integer();
const octets = (reader: DerReader) => reader.octets();
const string = (reader: DerReader) => reader.string();
const time = (reader: DerReader) => reader.time();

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
  return reader.sequenceOf(() =>
    reader.sequence(() => ({ type: reader.field(1, integer), bytes: reader.field(2, octets) })),
  );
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

function asReply(reader: DerReader) {
  return message(reader, AS_REP, () => ({
    kind: 'reply' as const,
    padata: reader.optional(2, methodData) ?? [],
    crealm: reader.field(3, string),
    cname: reader.field(4, principalName),
    ticket: reader.field(5, ticket),
    encPart: reader.field(6, encryptedData),
  }));
}

function krbError(reader: DerReader) {
  return message(reader, KRB_ERROR, () => {
    skip(reader, 2, 3);
    const stime = reader.field(4, time);
    skip(reader, 5);
    const code = reader.field(6, integer);
    skip(reader, 7, 8, 9, 10, 11);
    return { kind: 'error' as const, stime, code, data: reader.optional(12, octets) };
  });
}

export function decodeKdcReply(bytes: Uint8Array): AsReply | KrbError {
  return DerReader.parse(bytes, (reader) =>
    reader.peekTag() === applicationTag(KRB_ERROR) ? krbError(reader) : asReply(reader),
  );
}

/** The `e-data` of KDC_ERR_PREAUTH_REQUIRED. */
export function decodeMethodData(bytes: Uint8Array): TypedBytes[] {
  return DerReader.parse(bytes, methodData);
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
      skip(reader, 0, 1);
      const nonce = reader.field(2, integer);
      skip(reader, 3, 4, 5, 6, 7, 8);
      const srealm = reader.field(9, string);
      const sname = reader.field(10, principalName);
      skip(reader, 11, 12);
      return { nonce, srealm, sname };
    }),
  );
}

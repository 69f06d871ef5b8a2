// The structures of RFC 4120 5 that an acceptor reads.
import { applicationTag, DerReader, malformed, Tag } from './der/index.js';

export const VERSION = 5;

/** EncryptionKey, Checksum and an AuthorizationData element all have this shape. */
export interface TypedBytes {
  readonly type: number;
  readonly bytes: Buffer;
}

export interface EncryptedData {
  readonly etype: number;
  readonly kvno: number | undefined;
  readonly cipher: Buffer;
}

export type EncTicketPart = ReturnType<typeof decodeEncTicketPart>;
export type Authenticator = ReturnType<typeof decodeAuthenticator>;

const integer = (reader: DerReader) => reader.integer();
const octets = (reader: DerReader) => reader.octets();
const string = (reader: DerReader) => reader.string();
const time = (reader: DerReader) => reader.time();

function typedBytes(reader: DerReader): TypedBytes {
  return reader.sequence(() => ({ type: reader.field(0, integer), bytes: reader.field(1, octets) }));
}

function authorizationData(reader: DerReader): TypedBytes[] {
  return reader.sequenceOf(typedBytes);
}

/** The components. The name type is only a hint, 6.2. */
export function principalName(reader: DerReader): string[] {
  return reader.sequence(() => {
    reader.field(0, integer);
    const components = reader.field(1, () => reader.sequenceOf(string, 8));
    if (components.length === 0) throw malformed('a name is empty');
    return components;
  });
}

export function encryptedData(reader: DerReader): EncryptedData {
  return reader.sequence(() => ({
    etype: reader.field(0, integer),
    kvno: reader.optional(1, integer),
    cipher: reader.field(2, octets),
  }));
}

function constant(reader: DerReader, field: number, value: number): void {
  if (reader.field(field, integer) !== value) throw malformed('not a Kerberos 5 request');
}

function application<T>(reader: DerReader, number: number, read: () => T): T {
  return reader.within(applicationTag(number), () => reader.sequence(read));
}

/** RFC 1964 2.1.1, without the realm. */
export function formatName(components: readonly string[]): string {
  return components.map((component) => component.replace(/[\\/@]/g, '\\$&')).join('/');
}

/** 5.5.1 and 5.3. */
export function decodeApReq(bytes: Uint8Array) {
  return DerReader.parse(bytes, (reader) =>
    application(reader, 14, () => {
      constant(reader, 0, VERSION);
      constant(reader, 1, 14);
      return {
        apOptions: reader.field(2, () => reader.bits()),
        ticket: reader.field(3, () => ticket(reader)),
        authenticator: reader.field(4, encryptedData),
      };
    }),
  );
}

function ticket(reader: DerReader) {
  return application(reader, 1, () => {
    constant(reader, 0, VERSION);
    return {
      realm: reader.field(1, string),
      serviceName: formatName(reader.field(2, principalName)),
      encPart: reader.field(3, encryptedData),
    };
  });
}

/** 5.3. */
export function decodeEncTicketPart(bytes: Uint8Array) {
  const reader = new DerReader(bytes);
  return application(reader, 3, () => ({
    flags: reader.field(0, () => reader.bits()),
    key: reader.field(1, typedBytes),
    crealm: reader.field(2, string),
    cname: reader.field(3, principalName),
    transited: reader.field(4, typedBytes),
    authtime: reader.field(5, time),
    starttime: reader.optional(6, time),
    endtime: reader.field(7, time),
    renewTill: reader.optional(8, time),
    caddr: reader.optional(9, () => reader.contents(Tag.SEQUENCE)),
    authorizationData: reader.optional(10, authorizationData) ?? [],
  }));
}

/** 5.5.1. */
export function decodeAuthenticator(bytes: Uint8Array) {
  const reader = new DerReader(bytes);
  return application(reader, 2, () => {
    constant(reader, 0, VERSION);
    return {
      crealm: reader.field(1, string),
      cname: reader.field(2, principalName),
      cksum: reader.optional(3, typedBytes),
      cusec: reader.field(4, integer),
      ctime: reader.field(5, time),
      subkey: reader.optional(6, typedBytes),
      // 5.3: some clients send the upper half of the range as negative numbers.
      seqNumber: (reader.optional(7, integer) ?? 0) >>> 0,
      authorizationData: reader.optional(8, authorizationData) ?? [],
    };
  });
}

/** 5.2.6. */
export function decodeAuthorizationData(bytes: Uint8Array): TypedBytes[] {
  return DerReader.parse(bytes, authorizationData);
}

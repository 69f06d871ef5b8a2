// What a Kerberos token says in the clear. Ciphertext is left out: a service's password can be guessed from it.

import { ifWellFormed, isKerberosToken, USER_TO_USER_OID, unframe } from './ap-request.js';
import { findEncryptionType } from './crypto/encryption-types.js';
import { applicationTag, DerReader, Tag } from './der/index.js';
import { decodeApReq, type EncryptedData, encryptedData, formatName, principalName } from './structures.js';

interface TokenField {
  name: string;
  value?: string;
  fields?: TokenField[];
}

const TGT_REQUEST = 16;
const OPTIONS = { 'use-session-key': 0x4000_0000, 'mutual-required': 0x2000_0000 };
const REFUSED_TYPES: Readonly<Record<number, string>> = {
  1: 'des-cbc-crc',
  3: 'des-cbc-md5',
  16: 'des3-cbc-sha1-kd',
  23: 'rc4-hmac',
  24: 'rc4-hmac-exp',
};
/** RFC 4120 7.5.9: those that a service sends. */
const ERRORS: Readonly<Record<number, string>> = {
  31: 'KRB_AP_ERR_BAD_INTEGRITY',
  32: 'KRB_AP_ERR_TKT_EXPIRED',
  33: 'KRB_AP_ERR_TKT_NYV',
  34: 'KRB_AP_ERR_REPEAT',
  35: 'KRB_AP_ERR_NOT_US',
  36: 'KRB_AP_ERR_BADMATCH',
  37: 'KRB_AP_ERR_SKEW',
  41: 'KRB_AP_ERR_MODIFIED',
  44: 'KRB_AP_ERR_BADKEYVER',
  45: 'KRB_AP_ERR_NOKEY',
  60: 'KRB_ERR_GENERIC',
};

/** Undefined unless `token` is an AP-REQ, an AP-REP or a KRB-ERROR, framed or bare, or a user-to-user token. */
export function describeKerberosToken(token: Uint8Array): TokenField | undefined {
  const outer = token[0] === applicationTag(0) ? ifWellFormed(() => unframe(token)) : undefined;
  if (outer?.oid === USER_TO_USER_OID)
    return { name: 'Kerberos user-to-user', fields: [userToUser(outer.body.subarray(2))] };
  const framed = token[0] === applicationTag(0) && isKerberosToken(token);
  return describeMessage(framed ? unframe(token).body.subarray(2) : token);
}

function describeMessage(message: Uint8Array): TokenField | undefined {
  if (message[0] === applicationTag(14)) return { name: 'Kerberos AP-REQ', fields: requestFields(message) };
  if (message[0] === applicationTag(15)) return { name: 'Kerberos AP-REP', fields: read(message, 15, reply) };
  if (message[0] === applicationTag(30))
    return { name: 'Kerberos KRB-ERROR', fields: read(message, 30, error) };
  return undefined;
}

/** draft-swift-win2k-krb-user2user 2: a request for the server's own ticket and its reply come first. */
function userToUser(message: Uint8Array): TokenField {
  if (message[0] !== Tag.SEQUENCE)
    return (
      describeMessage(message) ?? { name: 'Unknown message', value: `${message.length} bytes, not shown` }
    );
  return DerReader.parse(message, (reader) =>
    reader.sequence((): TokenField => {
      reader.field(0, () => reader.integer());
      if (reader.field(1, () => reader.integer()) !== TGT_REQUEST) {
        const { length } = reader.rest();
        return { name: 'KERB-TGT-REPLY', value: `${length} bytes, not shown` };
      }
      const service = reader.optional(2, principalName);
      const realm = reader.optional(3, () => reader.string());
      const fields = [
        { name: 'Service', value: service ? formatName(service) : 'none' },
        { name: 'Realm', value: realm ?? 'none' },
      ];
      return { name: 'KERB-TGT-REQUEST', fields };
    }),
  );
}

function requestFields(message: Uint8Array): TokenField[] {
  const { apOptions, ticket, authenticator } = decodeApReq(message);
  const options = Object.entries(OPTIONS).flatMap(([name, bit]) => (apOptions & bit ? [name] : []));
  const names = [
    { name: 'Realm', value: ticket.realm },
    { name: 'Service', value: ticket.serviceName },
  ];
  return [
    { name: 'Options', value: options.join(' ') || 'none' },
    { name: 'Ticket', fields: [...names, ...encryptedFields(ticket.encPart)] },
    { name: 'Authenticator', fields: encryptedFields(authenticator) },
  ];
}

/** Runs `rest` after the version and the message type. */
function read(message: Uint8Array, number: number, rest: (reader: DerReader) => TokenField[]): TokenField[] {
  return DerReader.parse(message, (reader) =>
    reader.within(applicationTag(number), () =>
      reader.sequence(() => {
        for (const field of [0, 1]) reader.field(field, () => reader.integer());
        return rest(reader);
      }),
    ),
  );
}

/** RFC 4120 5.5.2. */
function reply(reader: DerReader): TokenField[] {
  return encryptedFields(reader.field(2, encryptedData));
}

/** RFC 4120 5.9.1. */
function error(reader: DerReader): TokenField[] {
  const skip = (...numbers: number[]) =>
    numbers.map((number) => reader.optional(number, () => reader.rest()));
  skip(2, 3);
  const time = reader.field(4, () => reader.time());
  skip(5);
  const code = reader.field(6, () => reader.integer());
  skip(7, 8);
  const fields = [
    { name: 'Error', value: `${ERRORS[code] ?? 'unknown'} (${code})` },
    { name: 'Server time', value: new Date(time).toISOString() },
    { name: 'Realm', value: reader.field(9, () => reader.string()) },
    { name: 'Service', value: formatName(reader.field(10, principalName)) },
  ];
  const text = reader.optional(11, () => reader.contents(Tag.GENERAL_STRING).toString());
  skip(12);
  return text === undefined ? fields : [...fields, { name: 'Text', value: text }];
}

function encryptedFields({ etype, kvno, cipher }: EncryptedData): TokenField[] {
  const type = findEncryptionType(etype)?.name ?? REFUSED_TYPES[etype] ?? 'unknown';
  return [
    { name: 'Encryption type', value: `${type} (${etype})` },
    ...(kvno === undefined ? [] : [{ name: 'Key version', value: `${kvno}` }]),
    { name: 'Encrypted part', value: `${cipher.length} bytes, not shown` },
  ];
}

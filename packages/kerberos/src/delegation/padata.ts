// What a service adds to a request to act for a user: [MS-SFU] 2.2.
import { ByteBuffer, hmacMd5, md5 } from '@secprov/core';
import type { Key } from '../crypto/key.js';
import { element, fields, integer, octets, Tag } from '../der/index.js';
import { encodeFlags, encodePrincipalName, encodeString, NameType } from '../kdc/requests.js';
import type { TypedBytes } from '../structures.js';

const FOR_USER = 129;
const S4U_X509_USER = 130;
const PAC_OPTIONS = 167;
const FOR_USER_USAGE = 17;
const X509_USER_USAGE = 26;
const RESOURCE_BASED = 0x1000_0000;
const AUTH_PACKAGE = 'Kerberos';
/** KERB_CHECKSUM_HMAC_MD5, which is -138. */
const HMAC_MD5 = [0xff, 0x76];

/** `name` is an account's name as it stands, with nothing escaped. */
interface User {
  readonly name: string;
  readonly realm: string;
}

const userName = ({ name }: User) => encodePrincipalName({ type: NameType.PRINCIPAL, components: [name] });
const word = (value: number) => new ByteBuffer().writeUint32LE(value).toBytes();

/** 2.2.1. The checksum is that of RFC 4757 4, whatever the type of the session key. */
export function forUser(user: User, sessionKey: Key): TypedBytes {
  const secret = sessionKey.copyBytes();
  const signing = hmacMd5(secret, Buffer.from('signaturekey\0'));
  const text = Buffer.from(user.name + user.realm + AUTH_PACKAGE);
  const sum = hmacMd5(signing, md5(word(FOR_USER_USAGE), word(NameType.PRINCIPAL), text));
  for (const key of [secret, signing]) key.fill(0);
  const checksum = fields(element(Tag.INTEGER, Buffer.from(HMAC_MD5)), octets(sum));
  return {
    type: FOR_USER,
    bytes: fields(userName(user), encodeString(user.realm), checksum, encodeString(AUTH_PACKAGE)),
  };
}

/** 2.2.2, without a certificate. Unlike `forUser`, it is bound to one request. */
export function x509User(user: User, sessionKey: Key, nonce: number): TypedBytes {
  const id = fields(integer(nonce), userName(user), encodeString(user.realm));
  const sum = sessionKey.checksum(X509_USER_USAGE, id);
  return {
    type: S4U_X509_USER,
    bytes: fields(id, fields(integer(sessionKey.type.checksumType), octets(sum))),
  };
}

/** 2.2.5: the second service's own list of who may delegate to it counts too. */
export function resourceBased(): TypedBytes {
  return { type: PAC_OPTIONS, bytes: fields(encodeFlags(RESOURCE_BASED)) };
}

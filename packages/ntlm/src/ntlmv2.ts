import { hmacMd5, type NtHashCredential, PasswordCredential } from '@secprov/core';
import { md4 } from './weak-crypto/md4.js';

export const PROOF_BYTES = 16;

/**
 * The key is made from the upper-cased name, so both ends need one table, and a controller's is far older
 * than Node's. These are the ranges in which Samba was seen to change a letter: it maps ς, and not ș.
 */
const CASED = new RegExp(
  '[a-z\u00e0-\u012f\u0133-\u017e\u0183-\u018c\u0192\u0199\u01a1-\u01a8\u01ad-\u01bd\u01c6\u01c9' +
    '\u01cc-\u01ef\u01f3-\u01f5\u01fb-\u0217\u0253-\u025b\u0260\u0263\u0268\u0269\u026f\u0272-\u0275' +
    '\u0283\u0288\u028a\u028b\u0292\u03ac-\u03ce\u03e3-\u03ef\u0430-\u044f\u0451-\u045c\u045e-\u0481' +
    '\u0491-\u04c4\u04c8\u04cc\u04d1-\u04eb\u04ef-\u04f5\u04f9\u0561-\u0586\u1e01-\u1e95\u1ea1-\u1ef9' +
    '\u1f00-\u1f7d\u1fb0\u1fb1\u1fd0\u1fd1\u1fe0-\u1fe5\u2170-\u217f\u24d0-\u24e9\uff41-\uff5a]',
  'g',
);

/** One UTF-16 unit stays one. */
function upperCase(unit: string): string {
  const upper = unit.toUpperCase();
  return upper.length === 1 ? upper : unit;
}

/**
 * The NT hash of a password, which a local account can keep in its place. It is as secret as the password.
 * [MS-NLMP] 3.3.1.
 *
 * @example
 * const account: LocalAccount = { name: 'alice', ntHash: ntHash('a password') };
 */
export function ntHash(password: string): Uint8Array {
  const bytes = Buffer.from(password, 'utf16le');
  const hash = md4(bytes);
  bytes.fill(0);
  return hash;
}

export function ntHashOf(credential: PasswordCredential | NtHashCredential): Uint8Array {
  return credential instanceof PasswordCredential ? ntHash(credential.getPassword()) : credential.getHash();
}

/** NTOWFv2, [MS-NLMP] 3.3.2. The user is upper-cased and the domain is not. */
export function responseKey(hash: Uint8Array, user: string, domain: string): Buffer {
  return hmacMd5(hash, Buffer.from(user.replace(CASED, upperCase) + domain, 'utf16le'));
}

/** NTProofStr and SessionBaseKey, [MS-NLMP] 3.3.2. */
export function prove(
  key: Uint8Array,
  serverChallenge: Uint8Array,
  clientChallenge: Uint8Array,
): { proof: Buffer; sessionBaseKey: Buffer } {
  const proof = hmacMd5(key, serverChallenge, clientChallenge);
  return { proof, sessionBaseKey: hmacMd5(key, proof) };
}

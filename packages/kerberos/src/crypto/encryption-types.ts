import { SecurityProviderError } from '@secprov/core';

export interface EncryptionType {
  readonly etype: number;
  readonly name: string;
  readonly keyBytes: number;
  readonly hash: 'sha1' | 'sha256' | 'sha384';
  readonly macBytes: number;
  readonly checksumType: number;
}

/** RFC 3962 7 and RFC 8009 7. */
const TYPES: readonly EncryptionType[] = [
  { etype: 17, name: 'aes128-cts-hmac-sha1-96', keyBytes: 16, hash: 'sha1', macBytes: 12, checksumType: 15 },
  { etype: 18, name: 'aes256-cts-hmac-sha1-96', keyBytes: 32, hash: 'sha1', macBytes: 12, checksumType: 16 },
  {
    etype: 19,
    name: 'aes128-cts-hmac-sha256-128',
    keyBytes: 16,
    hash: 'sha256',
    macBytes: 16,
    checksumType: 19,
  },
  {
    etype: 20,
    name: 'aes256-cts-hmac-sha384-192',
    keyBytes: 32,
    hash: 'sha384',
    macBytes: 24,
    checksumType: 20,
  },
];
const RC4 = [23, 24];

export function findEncryptionType(etype: number): EncryptionType | undefined {
  return TYPES.find((type) => type.etype === etype);
}

/** Refuses all but AES. `what` names the thing that uses `etype`, for the message. */
export function requireEncryptionType(etype: number, what: string): EncryptionType {
  const type = findEncryptionType(etype);
  if (type) return type;
  throw new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    `The ${what} uses ${RC4.includes(etype) ? 'RC4' : `encryption type ${etype}`}, and only AES is accepted. ` +
      'Set msDS-SupportedEncryptionTypes to 24 on the service account, and have the client get a new ticket',
  );
}

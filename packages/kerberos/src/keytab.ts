import { ByteBuffer, SecurityProviderError } from '@secprov/core';
import { findEncryptionType } from './crypto/encryption-types.js';
import { Key } from './crypto/key.js';
import { formatName } from './structures.js';

const FORMAT = 0x0502;

export interface KeytabEntry {
  readonly name: string;
  readonly realm: string;
  readonly kvno: number;
  readonly key: Key;
}

/** The AES keys of a keytab file, in the format that MIT Kerberos documents. */
export function readKeytab(bytes: Uint8Array): KeytabEntry[] {
  try {
    return readEntries(new ByteBuffer(bytes));
  } catch (cause) {
    const message = 'The keytab is damaged, or is not of format 0x502';
    throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message, { cause });
  }
}

function readEntries(file: ByteBuffer): KeytabEntry[] {
  if (file.readUint16BE() !== FORMAT) throw new RangeError('Unknown format');
  const entries: KeytabEntry[] = [];
  while (file.remaining > 0) {
    // A negative size is the hole that a deleted entry left, and zero ends the file.
    const size = file.readInt32BE();
    if (size === 0) break;
    const record = file.readBytes(Math.abs(size));
    const entry = size > 0 && readEntry(new ByteBuffer(record));
    if (entry) entries.push(entry);
  }
  return entries;
}

function readEntry(record: ByteBuffer): KeytabEntry | undefined {
  const counted = () => record.readBytes(record.readUint16BE());
  const length = record.readUint16BE();
  const realm = counted().toString();
  const name = formatName(Array.from({ length }, () => counted().toString()));
  record.advance(8); // Name type, timestamp
  const shortKvno = record.readUint8();
  const type = findEncryptionType(record.readUint16BE());
  const key = counted();
  const kvno = (record.remaining >= 4 && record.readUint32BE()) || shortKvno;
  return type && { name, realm, kvno, key: new Key(type, Uint8Array.from(key)) };
}

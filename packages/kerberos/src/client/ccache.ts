// The file that `kinit` leaves, in versions 3 and 4 of the format that MIT Kerberos documents.
import { ByteBuffer, SecurityProviderError } from '@secprov/core';
import { findEncryptionType } from '../crypto/encryption-types.js';
import { Key } from '../crypto/key.js';
import { formatName } from '../structures.js';
import type { Principal } from '../types.js';
import { type ServiceTicket, TicketFlag } from './service-ticket.js';

const VERSION_3 = 0x0503;
const VERSION_4 = 0x0504;
const TIME_OFFSET_TAG = 1;
const MAX_ITEMS = 64;

export interface CredentialCache {
  readonly client: Principal;
  /** Those with an AES session key. Entries that hold settings have no key. */
  readonly tickets: readonly ServiceTicket[];
}

export function readCcache(bytes: Uint8Array): CredentialCache {
  try {
    return readFile(new ByteBuffer(bytes));
  } catch (cause) {
    const message = 'The credential cache is damaged, or is not of format 0x503 or 0x504';
    throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message, { cause });
  }
}

function readFile(file: ByteBuffer): CredentialCache {
  const version = file.readUint16BE();
  if (version !== VERSION_3 && version !== VERSION_4) throw new RangeError('Unknown format');
  const clockOffset =
    version === VERSION_4 ? readOffset(new ByteBuffer(file.readBytes(file.readUint16BE()))) : 0;
  const client = readPrincipal(file);
  const tickets: ServiceTicket[] = [];
  while (file.remaining > 0) {
    const ticket = readEntry(file, version, clockOffset);
    if (ticket) tickets.push(ticket);
  }
  return { client, tickets };
}

function readOffset(header: ByteBuffer): number {
  while (header.remaining > 0) {
    const tag = header.readUint16BE();
    const value = header.readBytes(header.readUint16BE());
    if (tag === TIME_OFFSET_TAG) return value.readInt32BE(0) * 1000 + Math.trunc(value.readInt32BE(4) / 1000);
  }
  return 0;
}

const counted = (file: ByteBuffer) => file.readBytes(file.readUint32BE());

function readCount(file: ByteBuffer): number {
  const count = file.readUint32BE();
  if (count > MAX_ITEMS) throw new RangeError('A list is too long');
  return count;
}

function readPrincipal(file: ByteBuffer): Principal {
  file.advance(4); // Name type
  const length = readCount(file);
  const realm = counted(file).toString();
  return { name: formatName(Array.from({ length }, () => counted(file).toString())), realm };
}

function skipList(file: ByteBuffer): void {
  for (let left = readCount(file); left > 0; left--) {
    file.advance(2);
    counted(file);
  }
}

function readEntry(file: ByteBuffer, version: number, clockOffset: number): ServiceTicket | undefined {
  const client = readPrincipal(file);
  const service = readPrincipal(file);
  if (version === VERSION_3) file.advance(2); // It has the key's type twice
  const type = findEncryptionType(file.readUint16BE());
  const key = counted(file);
  file.advance(8); // authtime, starttime
  const expires = file.readUint32BE() * 1000 - clockOffset;
  file.advance(4); // renew-till
  const isUserToUser = file.readUint8() !== 0;
  const flags = file.readUint32BE();
  skipList(file); // Addresses
  skipList(file); // Authorization data
  // A view would keep the whole file, with every other key in it, for as long as this ticket is cached.
  const ticket = Uint8Array.from(counted(file));
  counted(file); // The second ticket
  if (!type || isUserToUser || flags & TicketFlag.INVALID) return undefined;
  return { client, service, ticket, key: new Key(type, Uint8Array.from(key)), flags, expires, clockOffset };
}

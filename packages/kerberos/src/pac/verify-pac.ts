import { constantTimeEqual, SecurityProviderError, Sid, sameName } from '@secprov/core';
import { decodeKerbValidationInfo } from '@secprov/msrpc';
import type { Key } from '../crypto/key.js';
import { Usage } from '../crypto/key-derivation.js';
import { refused } from '../refusal.js';
import type { EncTicketPart } from '../structures.js';
import { decodeClientInfo, decodeUpnDnsInfo, PacType, readPacBuffers } from './pac-buffers.js';

/** The user, as the PAC describes them. */
export interface KerberosLogon {
  readonly name: string;
  readonly fullName: string;
  readonly domain: string;
  readonly dnsDomain?: string;
  readonly upn?: string;
  readonly sid: Sid;
  readonly groups: readonly Sid[];
  /** The account is marked as sensitive. */
  readonly notDelegated?: boolean;
}

type Client = Pick<EncTicketPart, 'cname' | 'crealm' | 'authtime'>;

/** A signature follows its 4-byte type, [MS-PAC] 2.8. */
const SIGNATURE = 4;

/**
 * Checks that the PAC was signed with `serviceKey` and belongs to the ticket, then reads it. Undefined
 * if it has no logon information, as from a KDC that is not Active Directory.
 */
export function verifyPac(pac: Uint8Array, serviceKey: Key, ticket: Client): KerberosLogon | undefined {
  const buffers = verifySignature(pac, serviceKey);
  checkClient(buffers.get(PacType.CLIENT_INFO), ticket);
  const logonInfo = buffers.get(PacType.LOGON_INFO);
  if (!logonInfo) return undefined;
  const { guest, name, fullName, domain, sid, groups, notDelegated } = decodeKerbValidationInfo(logonInfo);
  const logon = { name, fullName, domain, sid, groups, ...(notDelegated && { notDelegated }) };
  if (guest) throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'A guest logon is refused');
  const upnDnsInfo = buffers.get(PacType.UPN_DNS_INFO);
  if (!upnDnsInfo) return logon;
  const { upn, dnsDomain, account } = decodeUpnDnsInfo(upnDnsInfo);
  if (account && !Sid.fromBytes(account.sid).equals(logon.sid))
    throw refused('The PAC names two different accounts');
  return Object.assign(logon, dnsDomain ? { dnsDomain } : {}, upn ? { upn } : {});
}

/** [MS-PAC] 2.8.4. Gives the buffers of the very bytes that were checked. */
function verifySignature(pac: Uint8Array, key: Key): ReadonlyMap<number, Buffer> {
  const signed = Buffer.from(pac);
  const buffers = readPacBuffers(signed);
  const server = buffers.get(PacType.SERVER_SIGNATURE);
  const kdc = buffers.get(PacType.KDC_SIGNATURE);
  if (!server || !kdc || server.length < SIGNATURE || kdc.length < SIGNATURE)
    throw refused('The PAC is not signed');
  // The key decides the algorithm. If the PAC did, it could choose a checksum that needs no key.
  if (server.readInt32LE() !== key.type.checksumType) {
    throw refused(
      `The PAC's server signature is of type ${server.readInt32LE()}, which is not the service key's`,
    );
  }
  const signature = Buffer.from(server.subarray(SIGNATURE, SIGNATURE + key.type.macBytes));
  // This also clears the identifier that a read-only controller appends after it has signed.
  server.fill(0, SIGNATURE);
  kdc.fill(0, SIGNATURE);
  if (!constantTimeEqual(key.checksum(Usage.PAC, signed), signature)) {
    throw refused('The PAC was changed: its server signature does not match');
  }
  return buffers;
}

/** [MS-PAC] 2.7: what stops a signed PAC from being moved to another ticket. */
function checkClient(clientInfo: Uint8Array | undefined, { cname, crealm, authtime }: Client): void {
  if (!clientInfo) throw refused('The PAC has no client information');
  const client = decodeClientInfo(clientInfo);
  const name = cname.join('/');
  if (!sameName(client.name, name) && !sameName(client.name, `${name}@${crealm}`)) {
    throw refused('The PAC belongs to another client than its ticket does');
  }
  if (client.authtime !== authtime) throw refused('The PAC belongs to another logon than its ticket does');
}

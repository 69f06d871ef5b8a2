import { malformed, NdrReader } from '../ndr/ndr-reader.js';
import type { LogonInfo } from '../types.js';
import { readGroupIds, readValidationBase } from './validation-info.js';

/** [MS-RPCE] 2.2.6.1: version 1, little-endian, a header of 8 bytes. */
const TYPE_SERIALIZATION = 0x0008_1001;

/** The logon information of a PAC, [MS-PAC] 2.5. `groups` includes the enabled resource groups. */
export function decodeKerbValidationInfo(bytes: Uint8Array): Omit<LogonInfo, 'sessionKey'> {
  // A copy, because reading wipes the key field.
  const reader = new NdrReader(Buffer.from(bytes));
  if (reader.uint32() !== TYPE_SERIALIZATION) throw malformed('the serialization header');
  reader.skipWords(3); // Filler, ObjectBufferLength, Filler
  if (reader.uint32() === 0) throw malformed('the logon information is missing');
  const base = readValidationBase(reader);
  const resourceDomainSid = reader.sidPointer();
  const resourceGroupIds = readGroupIds(reader);

  const { name, fullName, domain, sid, groups, guest, notDelegated } = base();
  const info = { name, fullName, domain, sid, groups, guest, ...(notDelegated && { notDelegated }) };
  const resourceDomain = resourceDomainSid();
  const rids = resourceGroupIds();
  if (rids.length === 0) return info;
  if (!resourceDomain) throw malformed('the resource groups have no domain');
  const all = [...info.groups, ...rids.map((rid) => resourceDomain.withRid(rid))];
  return { ...info, groups: [...new Map(all.map((sid) => [sid.toString(), sid])).values()] };
}

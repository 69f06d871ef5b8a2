import type { Sid } from '@secprov/core';
import { type Deferred, malformed, type NdrReader } from '../ndr/ndr-reader.js';
import type { LogonInfo } from '../types.js';

const SE_GROUP_ENABLED = 0x4;
const LOGON_GUEST = 0x1;
/** [MS-SAMR] 2.2.1.12. */
const USER_NOT_DELEGATED = 0x4000;

/**
 * The fields up to ExtraSids, which NETLOGON_VALIDATION_SAM_INFO4 ([MS-NRPC] 2.2.1.4.13) shares with
 * the PAC's KERB_VALIDATION_INFO ([MS-PAC] 2.5). Read the structure's own fields, then call the result.
 */
export function readValidationBase(reader: NdrReader): Deferred<LogonInfo> {
  reader.skipWords(12); // LogonTime to PasswordMustChange
  const effectiveName = reader.unicodeString();
  const displayName = reader.unicodeString();
  const profile = unusedStrings(reader, 4);
  reader.skipWords(1); // LogonCount, BadPasswordCount
  const userId = reader.uint32();
  const primaryGroupId = reader.uint32();
  const groupIds = readGroupIds(reader);
  const guest = (reader.uint32() & LOGON_GUEST) !== 0;
  const keyField = reader.bytes(16);
  const logonServer = reader.unicodeString();
  const logonDomainName = reader.unicodeString();
  const logonDomainId = reader.sidPointer();
  reader.skipWords(2); // LMKey
  const marks = reader.uint32() & USER_NOT_DELEGATED ? { notDelegated: true } : {};
  reader.skipWords(7); // SubAuthStatus to Reserved4
  const extraSids = readExtraSids(reader);

  return () => {
    const name = effectiveName();
    const fullName = displayName();
    profile();
    const rids = groupIds();
    logonServer();
    const domain = logonDomainName();
    const domainSid = logonDomainId();
    const extra = extraSids();
    // [MS-PAC] 2.5: with no UserId, the first extra SID is the account's.
    const sid = userId === 0 ? extra.shift()?.sid : domainSid?.withRid(userId);
    if (!sid || !domainSid) throw malformed('the account has no SID');
    const own = new Set(primaryGroupId === 0 ? rids : [primaryGroupId, ...rids]);
    const groups = new Map<string, Sid>();
    for (const group of [
      ...Array.from(own, (rid) => domainSid.withRid(rid)),
      ...extra.filter((entry) => entry.enabled).map((entry) => entry.sid),
    ]) {
      groups.set(group.toString(), group);
    }
    const sessionKey = Buffer.alloc(16, keyField);
    keyField.fill(0);
    return { name, fullName, domain, sid, groups: [...groups.values()], guest, sessionKey, ...marks };
  };
}

/** NETLOGON_VALIDATION_SAM_INFO4. At this level the session key has no encryption of its own. */
export function readSamInfo4(reader: NdrReader): LogonInfo {
  const base = readValidationBase(reader);
  const dnsLogonDomainName = reader.unicodeString();
  const principalName = reader.unicodeString();
  const expansion = unusedStrings(reader, 10);
  const info = base();
  const dnsDomain = dnsLogonDomainName();
  const upn = principalName();
  expansion();
  if (dnsDomain) info.dnsDomain = dnsDomain;
  if (upn) info.upn = upn;
  return info;
}

/** A count and a pointer to GROUP_MEMBERSHIP, [MS-PAC] 2.2.2. Gives the RIDs of the enabled groups. */
export function readGroupIds(reader: NdrReader): Deferred<number[]> {
  const entries = reader.arrayPointer(reader.uint32(), () => {
    const rid = reader.uint32();
    const enabled = (reader.uint32() & SE_GROUP_ENABLED) !== 0;
    return () => (enabled ? rid : undefined);
  });
  return () => entries().filter((rid) => rid !== undefined);
}

/** A count and a pointer to SIDs with attributes, [MS-PAC] 2.2.1. A deny-only SID is not enabled. */
function readExtraSids(reader: NdrReader): Deferred<{ sid: Sid; enabled: boolean }[]> {
  return reader.arrayPointer(reader.uint32(), () => {
    const pointer = reader.sidPointer();
    const enabled = (reader.uint32() & SE_GROUP_ENABLED) !== 0;
    return () => {
      const sid = pointer();
      if (!sid) throw malformed('an extra SID is missing');
      return { sid, enabled };
    };
  });
}

function unusedStrings(reader: NdrReader, length: number): Deferred<void> {
  const strings: Deferred<string>[] = [];
  while (strings.length < length) strings.push(reader.unicodeString());
  return () => {
    for (const skip of strings) skip();
  };
}

// What a domain says of a user, made by hand: in NETLOGON's form and in the PAC's.
import { Sid } from '@secprov/core';
import { NdrWriter } from '../src/ndr/ndr-writer.js';

export const DOMAIN = { netbiosName: 'MADE', dnsName: 'made.test', sid: 'S-1-5-21-1-2-3' };

export const words = (count) => Buffer.alloc(4 * count);

/** The fields that both forms share, around the `tailWords` empty ones that follow them in one form. */
function writeValidation(writer, tailWords, user) {
  const { name = 'alice', rid = 1100, groups = [], extraSids = [], guest = false, domain = DOMAIN } = user;
  writer.bytes(words(12)).countedHeader(name.length * 2);
  writer.bytes(words(11)).uint32(rid).uint32(513).uint32(groups.length).pointer();
  writer.uint32(guest ? 1 : 0).bytes(user.sessionKey ?? words(4));
  writer.bytes(words(2)).countedHeader(domain.netbiosName.length * 2);
  writer.pointer().bytes(words(2));
  writer.uint32(user.accountControl ?? 0);
  writer.bytes(words(7)).uint32(extraSids.length);
  if (extraSids.length > 0) writer.pointer();
  else writer.uint32(0);
  writer.bytes(words(tailWords));
  writer.unicodeBody(name).uint32(groups.length);
  for (const group of groups) writer.uint32(group).uint32(7);
  writer.unicodeBody(domain.netbiosName).sid(Sid.parse(domain.sid));
  if (extraSids.length > 0) writer.uint32(extraSids.length);
  for (const _ of extraSids) writer.pointer().uint32(7);
  for (const sid of extraSids) writer.sid(Sid.parse(sid));
  return writer;
}

/** NETLOGON_VALIDATION_SAM_INFO4, [MS-NRPC] 2.2.1.4.13. */
export const writeSamInfo4 = (writer, user) => writeValidation(writer, 24, user);

/** KERB_VALIDATION_INFO, [MS-PAC] 2.5, after the headers of [MS-RPCE] 2.2.6. */
export function makeKerbValidationInfo(user) {
  const body = writeValidation(new NdrWriter().pointer(), 3, user).align(8).finish();
  const headers = new NdrWriter().uint32(0x0008_1001).uint32(0xcccc_cccc).uint32(body.length).uint32(0);
  return headers.bytes(body).finish();
}

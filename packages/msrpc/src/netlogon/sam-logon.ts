import { SecurityProviderError } from '@secprov/core';
import { malformed } from '../ndr/ndr-reader.js';
import type { Operation } from '../rpc/operation.js';
import type { LogonInfo, LogonRequest } from '../types.js';
import { callTo, type Peers } from './channel-calls.js';
import { readSamInfo4 } from './validation-info.js';

const NETWORK_TRANSITIVE_INFORMATION = 6;
const VALIDATION_SAM_INFO4 = 6;
/** [MS-NRPC] 2.2.1.4.15, D and L: no guest fallback. NTLMv1 (O) stays off. */
const PARAMETER_CONTROL = 0x10 | 0x1000;
/** E and K: controllers, and other computers with managed service accounts ([MS-APDS] 3.1.5.2). */
const ALLOW_COMPUTERS = 0x20 | 0x800;
const NTLM_V1_RESPONSE_SIZE = 24;
/** In UTF-16 units. It is the longest that a directory allows a user principal name to be. */
export const MAX_NAME = 1024;

/** Refuses what is not an NTLMv2 logon, or does not fit the call, before any controller sees it. */
export function checkLogonRequest({ domain, user, workstation, challenge, ntResponse }: LogonRequest): void {
  const refuse = (message: string) => new SecurityProviderError('STATUS_INVALID_TOKEN', message);
  if (user === '') throw refuse('Anonymous logons are refused');
  if (ntResponse.length <= NTLM_V1_RESPONSE_SIZE) throw refuse('Only NTLMv2 responses are accepted');
  if (ntResponse.length > 0xffff) throw refuse('The NTLM response is too long');
  if (challenge.length !== 8) throw refuse('An NTLM challenge has 8 bytes');
  if ([domain, user, workstation].some((name) => name.length > MAX_NAME || !isWholeText(name))) {
    throw refuse('A name in the logon is too long or is not text');
  }
}

/** A controller may cut a name short at a NUL, and drop the connection at half a surrogate pair. */
export function isWholeText(name: string): boolean {
  return !name.includes('\0') && !/\p{Surrogate}/u.test(name);
}

/** A well-formed logon that counts against nobody: no account's name can have a colon. */
export function controlLogon(peers: Peers): Operation<unknown> {
  // [MS-NLMP] 2.2.2.8: a proof of zeros, the two version bytes, and no AV pairs.
  const ntResponse = Buffer.alloc(52).fill(1, 16, 18);
  const names = { domain: '', user: 'secprov:probe', workstation: peers.computerName };
  return samLogon(peers, { ...names, challenge: Buffer.alloc(8), ntResponse });
}

/** NetrLogonSamLogonEx, [MS-NRPC] 3.5.4.5.1. */
export function samLogon(
  peers: Peers,
  { domain, user, workstation, challenge, ntResponse }: LogonRequest,
  allowComputers = false,
): Operation<{ info: LogonInfo | undefined; authoritative: boolean }> {
  const writer = callTo(peers).pointer().string(peers.computerName);
  writer.uint16(NETWORK_TRANSITIVE_INFORMATION).uint16(NETWORK_TRANSITIVE_INFORMATION).pointer();
  writer.countedHeader(domain.length * 2);
  writer
    .uint32(PARAMETER_CONTROL | (allowComputers ? ALLOW_COMPUTERS : 0))
    .uint32(0)
    .uint32(0);
  writer.countedHeader(user.length * 2).countedHeader(workstation.length * 2);
  writer.bytes(challenge).countedHeader(ntResponse.length);
  writer.uint32(0).uint32(0); // no LM response
  writer.unicodeBody(domain).unicodeBody(user).unicodeBody(workstation);
  writer.varying(ntResponse.length, ntResponse).uint16(VALIDATION_SAM_INFO4).uint32(0);
  return {
    opnum: 39,
    stub: writer.finish(),
    decode(reader) {
      if (reader.uint16() !== VALIDATION_SAM_INFO4) throw malformed('validation of another level');
      const info = reader.pointer(() => readSamInfo4(reader))();
      const authoritative = reader.uint8() !== 0;
      reader.skipWords(1); // ExtraFlags
      return { info, authoritative };
    },
  };
}

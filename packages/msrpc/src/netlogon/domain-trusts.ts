import { formatGuid } from '@secprov/core';
import type { Deferred, NdrReader } from '../ndr/ndr-reader.js';
import type { Operation } from '../rpc/operation.js';
import type { DomainTrust } from '../types.js';
import { callTo, type Peers } from './channel-calls.js';

export const TrustFlag = { inForest: 0x1, directOutbound: 0x2, primary: 0x8 } as const;

/** DsrEnumerateDomainTrusts, [MS-NRPC] 3.5.4.7.1. It returns a Win32 error, not an NTSTATUS. */
export function enumerateDomainTrusts(peers: Peers, flags: number): Operation<DomainTrust[]> {
  return {
    opnum: 40,
    stub: callTo(peers).uint32(flags).finish(),
    decode: (reader) => reader.arrayPointer(reader.uint32(), () => readTrust(reader))(),
  };
}

/** DS_DOMAIN_TRUSTSW, [MS-NRPC] 2.2.1.6.2. */
function readTrust(reader: NdrReader): Deferred<DomainTrust> {
  const netbiosDomainName = reader.stringPointer();
  const dnsDomainName = reader.stringPointer();
  const flags = reader.uint32();
  const primary = (flags & TrustFlag.primary) !== 0;
  const external = !primary && (flags & TrustFlag.inForest) === 0;
  reader.skipWords(3); // ParentIndex, TrustType, TrustAttributes
  const domainSid = reader.sidPointer();
  const domainGuid = reader.bytes(16);
  return () => {
    const netbiosName = netbiosDomainName() ?? '';
    const dnsName = dnsDomainName();
    const sid = domainSid();
    const guid = domainGuid.some(Boolean) && formatGuid(domainGuid);
    return {
      netbiosName,
      ...(dnsName && { dnsName }),
      ...(sid && { sid }),
      ...(guid && { guid }),
      primary,
      ...(external && { external }),
    };
  };
}

import {
  Domain,
  dnsNameOf,
  formatGuid,
  isWithin,
  parseName,
  SecurityProviderError,
  Sid,
} from '@secprov/core';
import { bytesOf, type RawEntry, textsOf } from '../codec/attribute-values.js';
import { ldapFilter } from '../codec/filter.js';
import { notActiveDirectory } from '../transport/root-entry.js';
import type { Entries } from './entries.js';

export interface AdsDomain {
  readonly domain: Domain;
  readonly domainDn: string;
  /** The container that lists the forest's domains. */
  readonly partitions: string;
}

export function sidOf(entry: RawEntry | undefined): string | undefined {
  const [bytes] = bytesOf(entry, 'objectSid');
  return bytes && Sid.fromBytes(bytes).toString();
}

/** [MS-ADTS] 3.1.1.4.5.27: `CORP\Domain Users`, of a group that every domain has. */
async function computedName(entries: Entries, domainSid: string): Promise<string | undefined> {
  const group = await entries.read(`<SID=${domainSid}-513>`, ['msDS-PrincipalName']);
  return parseName(textsOf(group, 'msDS-PrincipalName')[0] ?? '').domain || undefined;
}

/** The domain of the controller that answers. `givenName` stands in where it does not tell its NetBIOS name. */
export async function readAdsDomain(
  entries: Entries,
  base: string | undefined,
  givenName: string | undefined,
): Promise<AdsDomain> {
  const wrong = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
  const root = await entries.read('', ['defaultNamingContext', 'configurationNamingContext']);
  const [dn] = textsOf(root, 'defaultNamingContext');
  const [configuration] = textsOf(root, 'configurationNamingContext');
  if (!dn || !configuration) throw notActiveDirectory('The server');
  if (base !== undefined && !isWithin(base, dn)) {
    throw wrong(
      `The base DN in bindstr is not within ${dn}: a provider serves the domain of its controllers`,
    );
  }
  // [MS-ADTS] 6.1.1.2.1.1: the NetBIOS name need not be the first label of the DNS name.
  const partitions = `CN=Partitions,${configuration}`;
  const [crossRef] = await entries.find(partitions, ldapFilter`(nCName=${dn})`, ['nETBIOSName', 'dnsRoot']);
  const head = await entries.read(dn, ['objectSid', 'objectGUID']);
  const sid = sidOf(head);
  if (!sid) throw wrong(`service.acctname may not read ${dn}`);
  // [MS-ADTS] 3.1.1.1.8: a global catalog shows only some attributes, and neither nCName nor nETBIOSName.
  const netbiosName = textsOf(crossRef, 'nETBIOSName')[0] ?? (await computedName(entries, sid)) ?? givenName;
  if (!netbiosName) {
    throw new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      "The server does not show the domain's NetBIOS name, as on the port of a global catalog (3268, 3269): " +
        `set domain.netbios.name, or use port 389 or 636 and let service.acctname read ${partitions}`,
      { reasonCode: 'GLOBAL_CATALOG' },
    );
  }
  const dnsName = textsOf(crossRef, 'dnsRoot')[0] ?? dnsNameOf(dn);
  const [guid] = bytesOf(head, 'objectGUID').map(formatGuid);
  return { domain: new Domain({ netbiosName, dnsName, sid, guid }), domainDn: dn, partitions };
}

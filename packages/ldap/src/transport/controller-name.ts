import { dnsNameOf, sameName } from '@secprov/core';
import type { Connection } from './connection.js';
import { KerberosFailure } from './kerberos-fallback.js';
import { readRoot } from './root-entry.js';

const DNS_NAME = /^[\w.-]{1,253}$/;

export interface ControllerName {
  readonly domain: string;
  /**
   * `ldap/dc1.corp.test/corp.test`. Any computer may register `ldap/` with its own name, but only a controller
   * this form ([MS-ADTS] 3.1.1.5.3.1.1.4). So neither DNS nor the server can put a member in a controller's place.
   */
  readonly spn: string;
}

/** What a server calls itself, which may differ from the address or alias that led to it. */
export async function readControllerName(connection: Connection): Promise<ControllerName> {
  const root = await readRoot(connection, ['dnsHostName', 'defaultNamingContext']);
  const host = root.get('dnshostname')?.[0]?.toString() ?? '';
  const domain = dnsNameOf(root.get('defaultnamingcontext')?.[0]?.toString() ?? '') ?? '';
  if (DNS_NAME.test(host) && DNS_NAME.test(domain)) return { domain, spn: `ldap/${host}/${domain}` };
  throw new KerberosFailure(
    'STATUS_INVALID_CONFIGURATION',
    `${connection.server} does not tell its name and domain`,
  );
}

/** Throws unless one of `expected` is the domain, or a host directly in it. A trusted domain's controller would not do. */
export function checkDomain({ domain }: ControllerName, expected: readonly (string | undefined)[]): void {
  const fits = (name: string) => sameName(name, domain) || sameName(name.replace(/^[^.]*\./, ''), domain);
  if (expected.some((name) => name !== undefined && fits(name))) return;
  throw new KerberosFailure(
    'STATUS_INVALID_CONFIGURATION',
    `the server says that it serves ${domain}. If that is right, set domain.dns.name = ${domain}`,
  );
}

import { sameName } from '@secprov/core';
import { type LdapSecurityProvider, ldapFilter } from '@secprov/ldap';
import { findEntries, textsOf } from '../domain/directory.js';
import type { Plan } from './plan.js';

/** [MS-ADTS] 6.1.1.2.4.1.1. */
const DIRECTORY_SERVICE = 'CN=Directory Service,CN=Windows NT,CN=Services';

/**
 * A sentence for each name in the plan that an entry other than `dn` goes by. A KDC prefers an `HTTP/` SPN to the
 * `HOST/` SPN that stands for it, so adding ours would take that computer's tickets.
 */
export async function findNameOwners(
  directory: LdapSecurityProvider,
  { name, domain, hosts }: Pick<Plan, 'name' | 'domain' | 'hosts'>,
  dn: string | undefined,
): Promise<string[]> {
  const classes = await hostClasses(directory);
  const forms = [...hosts, name.toLowerCase()].flatMap((host) => {
    const [label = host] = host.split('.');
    const both = [label, `${label}.${domain}`];
    return both.includes(host) ? both : [host];
  });
  const found = new Map<string, string>();
  for (const host of new Set(forms)) {
    const terms = [
      ...classes.map((each) => ldapFilter`(servicePrincipalName=${each}/${host})`),
      ldapFilter`(dNSHostName=${host})(msDS-AdditionalDnsHostName=${host})`,
      ldapFilter`(sAMAccountName=${host}$)(msDS-AdditionalSamAccountName=${host}$)`,
    ];
    const owners = await findEntries(directory, { filter: `(|${terms.join('')})`, attributes: ['cn'] });
    for (const owner of owners) {
      if (owner.dn !== dn && !found.has(owner.dn)) found.set(owner.dn, `${host} belongs to ${owner.dn}`);
    }
  }
  return [...found.values()];
}

/** Those of `spns` that no account of this domain has, either as written or by a `HOST/` SPN that stands for it. */
export async function findUnownedSpns(
  directory: LdapSecurityProvider,
  spns: readonly string[],
): Promise<string[]> {
  const mappings = await spnMappings(directory);
  const unowned: string[] = [];
  for (const spn of spns) {
    const kind = spn.slice(0, spn.indexOf('/')).toLowerCase();
    const standIns = mappings.filter((classes) => classes.includes(kind)).map(([first]) => first);
    const terms = [kind, ...standIns].map(
      (each) => ldapFilter`(servicePrincipalName=${`${each}${spn.slice(kind.length)}`})`,
    );
    const owners = await findEntries(directory, { filter: `(|${terms.join('')})`, attributes: ['cn'] });
    if (owners.length === 0) unowned.push(spn);
  }
  return unowned;
}

/** Lists of service classes. The first of each stands for the others. */
async function spnMappings(directory: LdapSecurityProvider): Promise<string[][]> {
  const root = await directory.getEntry('', ['configurationNamingContext']);
  const dn = `${DIRECTORY_SERVICE},${String(root.attributes.configurationNamingContext)}`;
  const { attributes } = await directory.getEntry(dn, ['sPNMappings']);
  return textsOf(attributes.sPNMappings).map((mapping) => mapping.toLowerCase().split(/\s*[=,]\s*/));
}

/** The service classes that stand for the same name as HTTP does. */
async function hostClasses(directory: LdapSecurityProvider): Promise<string[]> {
  const isHttp = (each: string) => sameName(each, 'http');
  const aliases = (await spnMappings(directory))
    .filter((classes) => classes[0] === 'host' || classes.some(isHttp))
    .flat();
  return [...new Set(['host', 'restrictedkrbhost', ...aliases])].filter((each) => each && !isHttp(each));
}

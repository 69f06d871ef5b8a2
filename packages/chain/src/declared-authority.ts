import {
  type AuthorityDescription,
  describeCommonSettings,
  foldName,
  type SecurityProvider,
} from '@secprov/core';

/** What an element's configuration tells of its authority, before any server is asked. Names are folded. */
export interface DeclaredAuthority {
  /** The accounts file, or `bindstr`. Elements with the same one have the same users. */
  readonly store: string | undefined;
  /** Empty for the usual one. Under two attributes, one name can be two users of the same directory. */
  readonly nameAttribute: string;
  readonly isFile: boolean;
  /** Its server, and not the operator, names the domain: another element may reach the same one. */
  readonly isDomain: boolean;
  readonly names: readonly string[];
  /** The hosts in `bindstr`. */
  readonly hosts: readonly string[];
  /** The root of its DNs, such as `DC=CORP,DC=TEST`. */
  readonly root: string | undefined;
  /** The domain of the service account. */
  readonly serviceDomain: string | undefined;
}

export function readDeclaredAuthority(provider: SecurityProvider): DeclaredAuthority {
  const told = provider.describeAuthority?.() ?? describeByProperties(provider);
  const folded = (names: readonly (string | undefined)[]) =>
    names.flatMap((name) => (name ? [foldName(name)] : []));
  return {
    store: told.store || undefined,
    nameAttribute: foldName(told.nameAttribute ?? ''),
    isFile: told.kind === 'local',
    isDomain: told.kind === 'domain',
    names: folded([told.netbiosName, told.dnsName]),
    hosts: folded(told.hosts ?? []),
    root: told.baseDn ? rootOf(told.baseDn) : undefined,
    serviceDomain: told.serviceDomain && foldName(told.serviceDomain),
  };
}

/** A provider that does not say may wrap a built-in one, so the keys that keep authorities apart count too. */
function describeByProperties(provider: SecurityProvider): AuthorityDescription {
  const text = (key: string) => {
    const value = provider.getProperty(key);
    return typeof value === 'string' && value !== '' ? value : undefined;
  };
  const common = describeCommonSettings({
    bindstr: text('bindstr'),
    'service.acctname': text('service.acctname'),
    'domain.netbios.name': text('domain.netbios.name'),
    'domain.dns.name': text('domain.dns.name'),
  });
  const path = text('accounts.path');
  if (path !== undefined) return { ...common, kind: 'local', store: path };
  const kind = text('ldap.disposition')?.toUpperCase() === 'RFC' ? 'other' : common.kind;
  return { ...common, kind, nameAttribute: text('ldap.user.nameAttribute') };
}

/** The names by which two elements can be seen to reach one domain. */
export function addressesOf({ names, hosts, root }: DeclaredAuthority): readonly string[] {
  const dnsName = root?.startsWith('DC=') ? root.slice(3).replaceAll(',DC=', '.') : undefined;
  return [...names, ...hosts, ...(dnsName === undefined ? [] : [dnsName])];
}

/** The `DC=` components that end a DN, or else its last component. */
export function rootOf(dn: string): string {
  const parts = foldName(dn)
    .split(',')
    .map((part) => part.trim().replace(/ *= */, '='));
  let start = parts.length - 1;
  while (parts[start]?.startsWith('DC=') && parts[start - 1]?.startsWith('DC=')) start--;
  return parts.slice(start).join(',');
}

import {
  type BindString,
  ConfigurationError,
  type ConfigurationProblem,
  dnsNameOf,
  KeytabCredential,
  PasswordCredential,
  type PropertySet,
  parseBindString,
  parseDn,
  parseName,
} from '@secprov/core';
import { wantedAttributes } from '@secprov/domain';
import { readKeytabFile } from '@secprov/kerberos';
import { EncodedFilter } from './codec/filter-encoding.js';
import { UserFilter } from './directory/user-filter.js';
import type { LdapSettings } from './ldap-schema.js';
import { readTlsContext, type Trust } from './tls-context.js';

export interface Configuration extends BindString {
  readonly settings: LdapSettings;
  readonly isAds: boolean;
  /** Sealing stands in for TLS. Only the properties decide this, never what a server answers. */
  readonly isSealed: boolean;
  /** Absent: searches are anonymous. */
  readonly service: PasswordCredential | KeytabCredential | undefined;
  readonly trust: Trust;
  readonly userFilter: UserFilter;
  /** The checked names of `account.attributes`. */
  readonly accountAttributes: readonly string[];
  /** The names to give as the workstation in an NTLM bind, in order. `undefined` is the system's host name. */
  readonly workstations: readonly (string | undefined)[];
}

/** Checks what the schema cannot, and throws one error with every problem. Contacts nothing. */
export function readConfiguration(
  bindstr: string,
  settings: LdapSettings,
  properties: PropertySet,
): Configuration {
  const problems: ConfigurationProblem[] = [];
  const report = (key: string, message: string) => problems.push(properties.problem(key, message));
  const attempt = <T>(key: string, read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      report(key, (error as Error).message);
      return undefined;
    }
  };

  const isAds = settings['ldap.disposition'] === 'ADS';
  const { 'service.acctname': name, 'service.password': password, 'ldap.group.base': groupBase } = settings;
  const servers = attempt('bindstr', () => parseBindString(bindstr));
  const trust = readTlsContext(settings, attempt);
  const userFilter = new UserFilter(settings);
  attempt('ldap.user.filter', () => new EncodedFilter(String(userFilter.byLogonName('name'))));

  const isSealed = plainPortProtection(settings, servers?.targets ?? []) === 'sealing';

  if (isSealed && name !== undefined && parseDn(name)) {
    report(
      'service.acctname',
      'must be name@domain or DOMAIN\\name; a DN needs TLS (ldap.tls.ca.path or ldaps://), ' +
        'or ldap.disposition = RFC if the server is not Active Directory',
    );
  }
  const hasNoTls = settings['ldap.tls'] === 'off' && servers?.targets.every(({ ldaps }) => !ldaps);
  if (hasNoTls && settings['ldap.tls.cert.path'] !== undefined)
    report('ldap.tls.cert.path', 'needs TLS: leave out ldap.tls = off');
  if (name === undefined && isAds) {
    report(
      'service.acctname',
      'is needed to search Active Directory; for other servers set ldap.disposition = RFC',
    );
  } else if (name === undefined && password !== undefined)
    report('service.acctname', 'is needed with service.password');
  // Beside a password, the keytab may be meant for another element of a chain.
  const keytabPath = isSealed && password === undefined ? settings['kerberos.keytab.path'] : undefined;
  const keytab = keytabPath && attempt('kerberos.keytab.path', () => readKeytabFile(keytabPath));
  if (name !== undefined && password === undefined && keytabPath === undefined) {
    const note = settings['kerberos.keytab.path']
      ? ': a keytab serves only Active Directory without TLS'
      : '';
    report('service.password', `is needed with service.acctname${note}`);
  }
  if (name !== undefined && !isAds && !parseDn(name))
    report('service.acctname', 'must be a DN for an RFC server');
  if (groupBase !== undefined && !parseDn(groupBase)) report('ldap.group.base', 'must be a DN');
  const dnsName = settings['domain.dns.name'] ?? dnsNameOf(servers?.base ?? '');
  if (!isAds && servers?.base !== undefined && (settings['domain.netbios.name'] ?? dnsName) === undefined) {
    report('domain.netbios.name', 'is needed, because the base DN has no dc= part');
  }
  if (!servers || !trust || problems.length > 0) throw new ConfigurationError(problems);

  const suffix = dnsName !== undefined && !/[=@\\]/.test(name ?? '') ? `@${dnsName}` : '';
  const byKeytab = name && keytab ? new KeytabCredential(name + suffix, keytab) : undefined;
  const service = name && password ? new PasswordCredential(name + suffix, password) : byKeytab;
  return {
    ...servers,
    settings,
    isAds,
    isSealed,
    service,
    trust,
    userFilter,
    accountAttributes: wantedAttributes(settings, properties),
    workstations: workstationsOf(settings),
  };
}

/** How a connection to a port that is not LDAPS is protected. */
export function plainPortProtection(
  settings: LdapSettings,
  targets: BindString['targets'],
): 'sealing' | 'startTls' | 'none' {
  if (settings['ldap.tls'] === 'off') return 'none';
  const asksForTls =
    (settings['ldap.tls.ca.path'] ?? settings['ldap.tls.cert.path']) !== undefined ||
    targets.some(({ ldaps }) => ldaps);
  return settings['ldap.disposition'] === 'ADS' && !asksForTls ? 'sealing' : 'startTls';
}

/** A computer account's name stays the same where the host's does not, as in a container. */
function workstationsOf(settings: LdapSettings): Configuration['workstations'] {
  const named = settings['ldap.workstation.name'];
  if (named !== undefined) return [named];
  const computer = /^([^\s.]{1,15})\$$/.exec(parseName(settings['service.acctname'] ?? '').name)?.[1];
  return computer === undefined ? [undefined] : [computer, undefined];
}

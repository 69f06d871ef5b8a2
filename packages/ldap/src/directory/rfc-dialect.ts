import { Domain, dnsNameOf, isWithin, type Log, SecurityProviderError } from '@secprov/core';
import { textsOf } from '../codec/attribute-values.js';
import { passwordModifyRequest } from '../codec/password-messages.js';
import { bindError, checkResult } from '../codec/results.js';
import type { Configuration } from '../configuration.js';
import type { Pools } from '../transport/pools.js';
import type { Dialect } from './dialect.js';
import type { Entries } from './entries.js';
import { RfcGroups } from './rfc-groups.js';

const MAX_NETBIOS_NAME = 15;

/** A standard server, which knows no domain: its names come from the configuration or the base DN. */
export async function discoverRfc(
  entries: Entries,
  pools: Pools,
  configuration: Configuration,
  log: Log,
): Promise<Dialect> {
  const { settings } = configuration;
  const wrong = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
  const root = await entries.read('', ['namingContexts', 'defaultNamingContext']);
  const contexts = textsOf(root, 'namingContexts');
  const base =
    configuration.base ??
    textsOf(root, 'defaultNamingContext')[0] ??
    (contexts.length === 1 ? contexts[0] : '');
  if (!base) throw wrong('The server has no single naming context: put the base DN in bindstr');
  const domainDn = contexts.filter((dn) => isWithin(base, dn)).sort((a, b) => b.length - a.length)[0] ?? base;
  const dnsName = settings['domain.dns.name'] ?? dnsNameOf(base);
  const netbiosName =
    settings['domain.netbios.name'] ?? dnsName?.split('.')[0]?.toUpperCase().slice(0, MAX_NETBIOS_NAME);
  if (!netbiosName) throw wrong('domain.netbios.name is needed, because the base DN has no dc= part');
  const domain = new Domain({ netbiosName, dnsName });
  const groups = new RfcGroups(entries, settings['ldap.group.base'] ?? domainDn, domain, domainDn, log);
  return {
    domain,
    domainDn,
    base,
    userAttributes: ['uid', 'gidNumber'],
    groupsOf: (user) => groups.of(user),
    resolveGroup: (name) => groups.resolve(name),
    setPassword: (dn, password) => entries.write(passwordModifyRequest(dn, password)),
    changePassword: (dn, oldPassword, password) =>
      pools.once('password', async (connection) => {
        const error = bindError(await connection.bind(dn, oldPassword));
        if (error) throw error;
        checkResult(await connection.send(passwordModifyRequest(dn, password, oldPassword)));
      }),
  };
}

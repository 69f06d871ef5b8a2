import { type ReasonCode, SecurityProviderError } from '@secprov/core';
import { LdapSecurityProvider, parseBindString, plainPortProtection } from '@secprov/ldap';
import { messageOf } from '../command.js';
import { isRefusedBind, pinnedDirectory, urlOf } from '../domain/directory.js';
import { serverName } from '../domain/servers.js';
import type { Element } from '../files/configuration.js';
import { checkAttributeNames } from './attributes.js';
import { rehearseLogon } from './ldap-rehearsal.js';
import { checkClocks, checkControllers, checkDns, checkPorts } from './network.js';
import { failed, ok, type Report } from './report.js';
import { diagnoseAccount } from './service-account.js';

const PROTECTIONS = { sealing: 'sealed LDAP', startTls: 'verified StartTLS', none: 'unprotected LDAP' };

const REMEDIES: Partial<Record<ReasonCode, string>> = {
  SERVER_CERTIFICATE:
    "Set ldap.tls.ca.path to the CA of the server's certificate, and use a name of that certificate in bindstr. A server that has none needs one.",
  NTLM_BLOCKED:
    "Open the controller's Kerberos port, TCP 88, to this host. Or set ldap.tls.ca.path to use TLS.",
  PROTECTED_USER:
    'Take the service account out of Protected Users. Or open TCP port 88 of the controller, and use sealing in place of TLS.',
  NOT_ACTIVE_DIRECTORY: 'Set ldap.disposition = RFC, and a DN in service.acctname.',
  GLOBAL_CATALOG: 'Use port 389 or 636 in bindstr.',
  CLIENT_CERTIFICATE: 'Give the provider a client certificate that the server trusts.',
};

/** An LDAP provider. Returns whether it can be asked about groups and users. */
export async function checkLdapElement(element: Element, report: Report): Promise<boolean> {
  const { provider, properties } = element;
  const isAds = provider.getProperty('ldap.disposition') === 'ADS';
  const servers = await (isAds ? checkControllers : checkDns)(element, report);
  if (servers.length === 0) {
    report.skip(['port', 'ldap'], 'no server was found');
    return false;
  }
  const open = await checkPorts(servers, 'LDAP', true, report);
  if (open.length === 0) report.skip(['ldap'], 'no server can be reached');
  else if (isAds) await checkClocks(open, undefined, report);

  const { base, targets } = parseBindString(String(properties.get('bindstr')));
  const account = String(properties.get('service.acctname') ?? 'an anonymous client');
  const plain = PROTECTIONS[plainPortProtection(LdapSecurityProvider.schema.read(properties), targets)];
  let works = false;
  let refused = false;
  for (const server of open) {
    if (refused) {
      report.skip(['ldap'], `the refused password is not tried on ${server.host}`);
      continue;
    }
    const bindstr = urlOf(server) + (base === undefined ? '' : `/${encodeURI(base).replaceAll('?', '%3F')}`);
    const directory = pinnedDirectory(server, properties.with({ bindstr }));
    await report.run('ldap', "Check the server's log, and authority.timeout.", async () => {
      try {
        const { netbiosName } = await directory.getDomain();
        const fault = await rehearseLogon(directory);
        if (fault?.status === 'failed') return fault;
        works = true;
        const over = server.ldaps ? 'verified LDAPS' : plain;
        return [
          ok(`${serverName(server)} serves ${netbiosName} to ${account} over ${over}`),
          ...(fault ? [fault] : []),
        ];
      } catch (error) {
        refused = isRefusedBind(error);
        // A principal name or a DN need not have the account's name in it.
        const isOwnName = isAds && !account.includes('=') && /\\|\$/.test(account);
        const fault =
          refused && isOwnName ? await diagnoseAccount(server, account, report.timeout) : undefined;
        return fault ?? failed(messageOf(error), remedyFor(error));
      }
    });
    await directory.close();
  }
  if (works && !refused && isAds && provider instanceof LdapSecurityProvider)
    await checkAttributeNames(provider, provider, report);
  return works && !refused;
}

function remedyFor(error: unknown): string {
  const reason = error instanceof SecurityProviderError ? error.reasonCode : undefined;
  const remedy = reason && REMEDIES[reason];
  if (remedy) return remedy;
  if (isRefusedBind(error))
    return 'Correct service.password or the keytab, or service.acctname if there is no such account.';
  return 'Check bindstr, its base DN and the ldap.* properties against the server.';
}

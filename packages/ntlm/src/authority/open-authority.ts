import {
  accountKeys,
  ConfigurationError,
  type Log,
  type PropertySet,
  parseName,
  type ReasonCode,
} from '@secprov/core';
import {
  type Authority,
  type DomainOptions,
  openDomain,
  readBindstr,
  wantedAttributes,
} from '@secprov/domain';
import { hostNames } from '../host-names.js';
import type { NtlmProviderOptions, NtlmSettings } from '../ntlm-schema.js';
import { ntHash } from '../ntlmv2.js';
import { readAccountsFile } from './accounts-file.js';
import { localDomainName } from './describe-authority.js';
import { type LocalAccounts, LocalAuthority } from './local-authority.js';

/** The authority that the configuration names, if it names one. Nothing is contacted yet. */
export function openAuthority(
  settings: NtlmSettings,
  properties: PropertySet,
  options: NtlmProviderOptions & Pick<DomainOptions, 'initiateKerberos'>,
  log: Log,
  initiate: DomainOptions['initiate'],
): Authority | undefined {
  const problems = findFaults(settings, options).map(([key, message, reasonCode]) => ({
    ...properties.problem(key, message),
    ...(reasonCode && { reasonCode }),
  }));
  if (problems.length > 0) throw new ConfigurationError(problems);
  if (settings['localhost.netbios.name'] !== undefined) {
    log.warn({}, "localhost.netbios.name is ignored: a controller accepts only the computer account's name");
  }
  const path = settings['accounts.path'];
  const accounts = path === undefined ? options.authority : readAccountsFile(path, options.readings);
  for (const { name, warning } of path === undefined ? [] : accountKeys(properties)) {
    const { key, file, line, message } = warning;
    if (accounts?.findAccount(name) !== undefined) log.warn({ file, line }, `${key} ${message}`);
  }
  const attributes = wantedAttributes(settings, properties);
  if (attributes.length > 0 && settings.bindstr === undefined) {
    log.warn({}, 'account.attributes is ignored: local accounts have no directory to read them from');
  }
  if (accounts) return openLocal(accounts, settings, log);
  return settings.bindstr === undefined
    ? undefined
    : openDomain(settings.bindstr, settings, { ...options, log, initiate, ntHash, attributes });
}

export function openLocal(accounts: LocalAccounts, settings: NtlmSettings, log?: Log): Authority {
  const names = {
    netbiosName: localDomainName(settings),
    dnsName: settings['domain.dns.name'],
  };
  return new LocalAuthority(accounts, names, hostNames(settings).netbiosName, log);
}

type Fault = [key: string, message: string, reasonCode?: ReasonCode];

function findFaults(settings: NtlmSettings, options: NtlmProviderOptions): Fault[] {
  const faults: Fault[] = [];
  const { bindstr, 'accounts.path': path, 'service.acctname': account } = settings;
  if (!settings['netlogon.useSecureChannel']) {
    faults.push([
      'netlogon.useSecureChannel',
      'cannot be false: anybody on the network could then forge a logon',
    ]);
  }
  if ([bindstr, path, options.authority].filter((each) => each !== undefined).length > 1) {
    const key = path === undefined ? 'bindstr' : 'accounts.path';
    faults.push([key, 'give only one of bindstr, accounts.path and the authority option']);
  }
  if (bindstr === undefined) return faults;
  if (!readBindstr(bindstr).names)
    faults.push(['bindstr', 'must be a DNS domain, or hosts separated by commas, or LDAP URLs']);
  if (!/^.{1,15}\$$/.test(parseName(account ?? '').name)) {
    faults.push([
      'service.acctname',
      'must be a computer account, with its $, such as WEB1$@corp.test',
      'NOT_A_COMPUTER_ACCOUNT',
    ]);
  }
  if (settings['service.password'] === undefined) faults.push(['service.password', 'is needed with bindstr']);
  return faults;
}

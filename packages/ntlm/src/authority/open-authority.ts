import {
  bindstrDomain,
  ConfigurationError,
  foldName,
  type Log,
  PasswordCredential,
  type PropertySet,
  parseBindString,
  parseDn,
  parseName,
  type ReasonCode,
  ServerLocator,
  strayCharacters,
} from '@secprov/core';
import type { Authority } from '@secprov/domain';
import { GroupKinds, type GroupKindsOptions, NetlogonAuthority } from '@secprov/domain';
import { NetlogonClient } from '@secprov/msrpc';
import { hostNames } from '../host-names.js';
import type { NtlmProviderOptions, NtlmSettings } from '../ntlm-schema.js';
import { ntHash } from '../ntlmv2.js';
import { readAccountsFile } from './accounts-file.js';
import { localDomainName } from './describe-authority.js';
import { type LocalAccounts, LocalAuthority } from './local-authority.js';

const HOSTS = /^[\p{L}\p{N}_.:-]+(\s*,\s*[\p{L}\p{N}_.:-]+)*$/u;

/** The authority that the configuration names, if it names one. Nothing is contacted yet. */
export function openAuthority(
  settings: NtlmSettings,
  properties: PropertySet,
  options: NtlmProviderOptions,
  log: Log,
  initiate: GroupKindsOptions['initiate'],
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
  if (accounts) return openLocal(accounts, settings, log);
  return settings.bindstr === undefined
    ? undefined
    : openDomain(settings.bindstr, settings, options, log, initiate);
}

export function openLocal(accounts: LocalAccounts, settings: NtlmSettings, log?: Log): Authority {
  const names = {
    netbiosName: localDomainName(settings),
    dnsName: settings['domain.dns.name'],
  };
  return new LocalAuthority(accounts, names, hostNames(settings).netbiosName, log);
}

function openDomain(
  bindstr: string,
  settings: NtlmSettings,
  options: NtlmProviderOptions,
  log: Log,
  initiate: GroupKindsOptions['initiate'],
): Authority {
  const { names = [], base } = readBindstr(bindstr);
  if (parseDn(base ?? '')?.some(([part]) => part?.type !== 'dc')) {
    log.warn(
      {},
      'The base DN in bindstr does not limit who logs on through a controller: use groups.allowed',
    );
  }
  const account = parseName(settings['service.acctname'] ?? '');
  const computerName = foldName(account.name.slice(0, -1));
  const previous = settings['service.password.previous'];
  const locator = new ServerLocator(settings, { log, dns: options.dns, now: options.now });
  const locate = () => locator.locate(names, 'controller');
  const client = new NetlogonClient({
    locate,
    computerName,
    domainName: account.domain ?? bindstrDomain(bindstr) ?? names.join(),
    passwordHash: ntHash(settings['service.password'] ?? ''),
    passwordNote: strayCharacters(settings['service.password'] ?? ''),
    otherPasswordHash: previous === undefined ? undefined : ntHash(previous),
    sealing: settings['netlogon.useSealing'],
    timeout: settings['authority.timeout'],
    maxConnections: settings['netlogon.maxConnections'],
    log,
    now: options.now,
    randomBytes: options.randomBytes,
  });
  const credentials = [settings['service.password'], previous].flatMap((password) =>
    password ? [new PasswordCredential(settings['service.acctname'] ?? '', password)] : [],
  );
  const kinds = new GroupKinds({ locate, credentials, initiate });
  return new NetlogonAuthority(client, locator, kinds, computerName, log);
}

type Fault = [key: string, message: string, reasonCode?: ReasonCode];

/** The domains or hosts, if the text is sound. NETLOGON has no use for a URL's scheme and port. */
function readBindstr(bindstr: string): { names?: string[]; base?: string | undefined } {
  if (HOSTS.test(bindstr)) return { names: bindstr.split(',').map((name) => name.trim()) };
  if (!/ldaps?:\/\//i.test(bindstr)) return {};
  try {
    const { targets, base } = parseBindString(bindstr);
    return { names: targets.map(({ name }) => name), base };
  } catch {
    return {};
  }
}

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

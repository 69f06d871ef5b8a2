import {
  bindstrDomain,
  foldName,
  type LocationSettings,
  type Log,
  PasswordCredential,
  type ProviderOptions,
  parseBindString,
  parseDn,
  parseName,
  strayCharacters,
} from '@secprov/core';
import { NetlogonClient, netlogonCheck } from '@secprov/msrpc';
import { DirectoryAttributes } from './attributes/directory-attributes.js';
import type { Authority } from './authority.js';
import { computerLogons, GroupKinds, type GroupKindsOptions } from './group-kinds.js';
import { ControllerLocator } from './locator/controller-locator.js';
import { NetlogonAuthority } from './netlogon-authority.js';

const HOSTS = /^[\p{L}\p{N}_.:-]+(\s*,\s*[\p{L}\p{N}_.:-]+)*$/u;

type DomainSettings = LocationSettings & {
  readonly 'service.acctname'?: string | undefined;
  readonly 'service.password'?: string | undefined;
  readonly 'service.password.previous'?: string | undefined;
  readonly 'authority.timeout': number;
  readonly 'netlogon.useSealing': boolean;
  readonly 'netlogon.allowComputers'?: boolean | undefined;
  readonly 'netlogon.port'?: number | undefined;
  readonly 'netlogon.maxConnections': number;
};

/** What needs a mechanism is passed in, because the mechanisms build on this package. */
export interface DomainOptions extends Pick<ProviderOptions, 'dns' | 'now' | 'randomBytes'> {
  readonly log: Log;
  /** The checked names of `account.attributes`. */
  readonly attributes?: readonly string[];
  readonly ntHash: (password: string) => Uint8Array;
  /** Makes the context that seals an LDAP connection. */
  readonly initiate: GroupKindsOptions['initiate'];
  readonly initiateKerberos?: GroupKindsOptions['initiateKerberos'];
}

/** The domain of `bindstr`, as its computer account sees it. Nothing is contacted yet. */
export function openDomain(bindstr: string, settings: DomainSettings, options: DomainOptions): Authority {
  const { log, initiate, initiateKerberos, ntHash } = options;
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
  const port = settings['netlogon.port'];
  const check = netlogonCheck(port);
  const locator = new ControllerLocator(names, settings, {
    log,
    dns: options.dns,
    now: options.now,
    check,
    maxWait: settings['authority.timeout'],
  });
  const locate = () => locator.locate();
  const client = new NetlogonClient({
    locate: async () => (await locate()).map((each) => ({ ...each, ownName: each.info?.hostName })),
    report: (controller, works) => locator.report(controller, works),
    port,
    computerName,
    domainName: account.domain ?? bindstrDomain(bindstr) ?? names.join(),
    passwordHash: ntHash(settings['service.password'] ?? ''),
    passwordNote: strayCharacters(settings['service.password'] ?? ''),
    otherPasswordHash: previous === undefined ? undefined : ntHash(previous),
    allowComputers: settings['netlogon.allowComputers'],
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
  const access = { locate, credentials, initiate, initiateKerberos };
  const wanted = options.attributes ?? [];
  const attributes =
    wanted.length === 0
      ? undefined
      : new DirectoryAttributes({
          wanted,
          locate,
          logons: (server) => computerLogons(access, server),
          timeout: settings['authority.timeout'],
          log,
        });
  return new NetlogonAuthority(client, locator, new GroupKinds(access), computerName, log, attributes);
}

/** The domains or hosts, if the text is sound. NETLOGON has no use for a URL's scheme and port. */
export function readBindstr(bindstr: string): { names?: string[]; base?: string | undefined } {
  if (HOSTS.test(bindstr)) return { names: bindstr.split(',').map((name) => name.trim()) };
  if (!/ldaps?:\/\//i.test(bindstr)) return {};
  try {
    const { targets, base } = parseBindString(bindstr);
    return { names: targets.map(({ name }) => name), base };
  } catch {
    return {};
  }
}

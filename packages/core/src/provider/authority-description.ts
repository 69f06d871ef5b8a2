import { foldName, parseName } from '../identity/names.js';
import { parseBindString } from '../location/bind-string.js';
import type { ProviderSettings } from './provider-schema.js';

/** What a provider's configuration tells of its authority, before any server is asked. Letter case matters in `store` alone. */
export interface AuthorityDescription {
  /**
   * - `domain`: a Windows domain. Its server names it, so that two providers may reach the same one.
   * - `local`: accounts whose SIDs are made up, and so do not show that two providers have the same users.
   * - `other`: any other store, such as a directory that the operator names.
   */
  readonly kind: 'domain' | 'local' | 'other';
  /** Where the accounts are kept. Providers that give the same text have the same users. */
  readonly store?: string | undefined;
  readonly netbiosName?: string | undefined;
  readonly dnsName?: string | undefined;
  /** Its servers or DNS domains, each with its port if one is written. */
  readonly hosts?: readonly string[] | undefined;
  /** A DN under the same root as those of its accounts and groups. */
  readonly baseDn?: string | undefined;
  /** The attribute that names an account, if not the usual one. Under two, one name can be two users. */
  readonly nameAttribute?: string | undefined;
  /** The domain of the service account. */
  readonly serviceDomain?: string | undefined;
}

type Key = 'bindstr' | 'service.acctname' | 'domain.netbios.name' | 'domain.dns.name';

/** What the properties that every provider has tell. `bindstr` is taken to name a domain. */
export function describeCommonSettings(settings: Pick<ProviderSettings, Key>): AuthorityDescription {
  const { bindstr } = settings;
  return {
    kind: bindstr === undefined ? 'other' : 'domain',
    netbiosName: settings['domain.netbios.name'],
    dnsName: settings['domain.dns.name'],
    serviceDomain: parseName(settings['service.acctname'] ?? '').domain,
    ...(bindstr !== undefined && { store: foldName(bindstr), ...serversOf(bindstr) }),
  };
}

function serversOf(bindstr: string): Pick<AuthorityDescription, 'hosts' | 'baseDn'> {
  try {
    const { targets, base } = parseBindString(bindstr);
    return { hosts: targets.map(({ name, port }) => (port ? `${name}:${port}` : name)), baseDn: base };
  } catch {
    // An application's own provider may keep URLs of another scheme there.
    const items = bindstr.split(/[\s,]+/).filter(Boolean);
    return { hosts: items.map((item) => (URL.canParse(item) && new URL(item).host) || item) };
  }
}

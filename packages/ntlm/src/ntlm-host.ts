import { type Account, ConfigurationError, type Credential } from '@secprov/core';
import type { Authority, MechanismHost } from '@secprov/domain';
import { openLocal } from './authority/open-authority.js';
import type { ServerNames } from './handshake/acceptor.js';
import { hostNames } from './host-names.js';
import { defaultFlags } from './messages/flags.js';
import type { NtlmSettings } from './ntlm-schema.js';

/** What NTLM needs of a provider. */
export interface NtlmHost extends MechanismHost<NtlmSettings> {
  /** Has the provider, and so any subclass, judge the response in a token. */
  authenticate(credential: Credential): Promise<Account>;
  /** Whether a subclass checks logons, in place of a configured authority. */
  isOwnAuthority(): boolean;
}

export function requireAuthority(host: NtlmHost): Authority {
  const authority = host.authority();
  if (authority) return authority;
  const message = 'is needed to check logons; or give accounts.path for local accounts';
  throw new ConfigurationError([host.properties().problem('bindstr', message)]);
}

/** Who gives the names for a challenge. A subclass that is the authority has those of local accounts. */
export function namingAuthority(host: NtlmHost): Authority {
  if (!host.isOwnAuthority()) return requireAuthority(host);
  return host.shared('ntlm.names', () => openLocal({ findAccount: () => undefined }, host.settings()));
}

export function ownNames(host: NtlmHost): ReturnType<typeof hostNames> {
  return host.shared('ntlm.host', () => hostNames(host.settings()));
}

export async function serverNames(host: NtlmHost): Promise<ServerNames> {
  const authority = namingAuthority(host);
  const { netbiosName: domain, dnsName: dnsDomain } = await authority.findDomain();
  return { computer: authority.computerName, domain, dnsComputer: ownNames(host).dnsName, dnsDomain };
}

export function wantedFlags(host: NtlmHost): number {
  return (
    host.settings()['ntlmssp.flags'] ?? defaultFlags(host.wants('integrity'), host.wants('confidentiality'))
  );
}

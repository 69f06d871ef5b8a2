import { ChainSecurityProvider as BareChain, type ChainProviderOptions } from '@secprov/chain';
import {
  type PropertySource,
  type ProviderClass,
  ProviderRegistry,
  type SecurityProvider,
  type WithAnyCredential,
} from '@secprov/core';
import { httpSchema } from '@secprov/http-middleware';
import { LdapSecurityProvider } from '@secprov/ldap';
import { type NtlmProviderOptions, NtlmSecurityProvider } from '@secprov/ntlm';
import { SpnegoSecurityProvider } from '@secprov/spnego';

export interface CreateProviderOptions extends Omit<NtlmProviderOptions & ChainProviderOptions, 'registry'> {
  /** The application's own providers, by the name that `provider.classname` gives them. */
  readonly providers?: Readonly<Record<string, ProviderClass>> | undefined;
}

/** The chain of `@secprov/chain`, with every built-in provider registered. */
export class ChainSecurityProvider extends BareChain {
  constructor(
    properties?: PropertySource,
    options: WithAnyCredential<CreateProviderOptions & ChainProviderOptions> = {},
  ) {
    super(properties, options?.registry ? options : { ...options, registry: registryFor(options ?? {}) });
  }
}

const BUILT_IN: Readonly<Record<string, ProviderClass>> = {
  ntlm: NtlmSecurityProvider,
  'jespa.ntlm.NtlmSecurityProvider': NtlmSecurityProvider,
  spnego: SpnegoSecurityProvider,
  'jespa.spnego.SpnegoSecurityProvider': SpnegoSecurityProvider,
  ldap: LdapSecurityProvider,
  'jespa.ldap.LdapSecurityProvider': LdapSecurityProvider,
  chain: ChainSecurityProvider,
  'jespa.security.ChainSecurityProvider': ChainSecurityProvider,
};

/** A registry of the built-in providers, the application's own, and the keys of the HTTP layer. */
export function registryFor({ providers }: WithAnyCredential<CreateProviderOptions>): ProviderRegistry {
  const registry = new ProviderRegistry().declare('http', httpSchema);
  for (const [name, Provider] of Object.entries({ ...BUILT_IN, ...providers }))
    registry.register(name, Provider);
  return registry;
}

/** The provider that `provider.classname` names. The properties are checked now; no server is contacted. */
export function createProvider(
  properties?: PropertySource,
  options: WithAnyCredential<CreateProviderOptions> = {},
): SecurityProvider {
  return registryFor(options ?? {}).create(properties, options ?? {});
}

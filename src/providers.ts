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

/** What `createProvider` takes besides the properties: what a property file cannot hold, such as a logger. */
export interface CreateProviderOptions extends Omit<NtlmProviderOptions & ChainProviderOptions, 'registry'> {
  /** The application's own providers, by the name that `provider.classname` gives them. */
  readonly providers?: Readonly<Record<string, ProviderClass>> | undefined;
}

/**
 * Lets in users from several places, such as a domain and a partner's directory. `chain.names` lists the
 * elements, and each has its own provider and properties under `chain.NAME.`.
 *
 * @example
 * const chain = new ChainSecurityProvider('chain.properties');
 * const account = await chain.fork().authenticate(new PasswordCredential('CORP\\alice', 'a password'));
 */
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

/**
 * Makes the provider that `provider.classname` names, to check logons outside a web framework. Make one at
 * start, and fork it for each logon. The properties are checked now; no server is contacted.
 *
 * @example
 * const provider = createProvider('sso.properties');
 * const account = await provider.fork().authenticate(new PasswordCredential('CORP\\alice', 'a password'));
 * console.log(account.isMemberOf('Testers'));
 * await provider.close();
 */
export function createProvider(
  properties?: PropertySource,
  options: WithAnyCredential<CreateProviderOptions> = {},
): SecurityProvider {
  return registryFor(options ?? {}).create(properties, options ?? {});
}

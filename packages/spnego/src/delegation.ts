import { type Account, type PropertySet, SecurityProviderError } from '@secprov/core';
import type { DelegatedUser, KerberosService } from '@secprov/kerberos';
import { openService } from './service.js';
import type { SpnegoSettings } from './spnego-schema.js';

const unsupported = (why: string) =>
  new SecurityProviderError('STATUS_UNSUPPORTED', `The spnego provider cannot delegate ${why}`);

/** The keys of a service that accepts no Kerberos itself, which it still needs to act for its users. */
export function keysToDelegate(
  settings: SpnegoSettings,
  properties: PropertySet,
  ownAccounts: boolean,
): KerberosService {
  const isLocal = ownAccounts || settings['accounts.path'] !== undefined;
  // A spread would lose the secrets, which are not enumerable.
  const withKerberos = Object.create(settings, {
    'spnego.mechanisms': { value: ['kerberos'] },
  }) as SpnegoSettings;
  const kerberos = isLocal ? undefined : openService(withKerberos, properties, false).kerberos;
  if (kerberos) return kerberos;
  throw unsupported(
    'for local accounts: it needs a domain, with bindstr, service.acctname and service.password',
  );
}

/** Where the logon did not tell the user's realm, ours is asked. The SID shows whether that was right. */
export function delegatedUser({ name, dnsDomain, sid }: Account, homeRealm: string): DelegatedUser {
  if (sid === undefined) {
    throw unsupported(
      'for a user without a SID: it needs tickets with a PAC, as kerberos.requirePac demands',
    );
  }
  return { name, realm: dnsDomain?.toUpperCase() ?? homeRealm, sid };
}

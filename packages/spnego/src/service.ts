import {
  bindstrDomain,
  ConfigurationError,
  isForKerberosAlone,
  type PropertySet,
  parseName,
} from '@secprov/core';
import { type KerberosService, readKeytabFile, ServiceKeys } from '@secprov/kerberos';
import type { NtlmProviderOptions } from '@secprov/ntlm';
import type { MechanismName } from './negotiation/mechanisms.js';
import type { SpnegoSettings } from './spnego-schema.js';

const DNS_NAME = /^[^\s,:]+\.[^\s,:.\d][^\s,:.]*$/;

/** What the configuration makes of an acceptor. */
export interface Service {
  readonly mechanisms: readonly MechanismName[];
  /** Present if `mechanisms` has Kerberos. */
  readonly kerberos: KerberosService | undefined;
}

/** There are Kerberos keys, and no computer account's password to open a secure channel with. */
export function hasKeysAlone(settings: SpnegoSettings, ownAccounts: boolean): boolean {
  const { 'service.acctname': account, 'service.password': password } = settings;
  if (ownAccounts || settings['accounts.path'] !== undefined) return false;
  const hasPassword = account !== undefined && password !== undefined;
  if (hasPassword && settings.bindstr !== undefined && parseName(account).name.endsWith('$')) return false;
  return settings['kerberos.keytab.path'] !== undefined || (hasPassword && realmOf(settings) !== undefined);
}

/**
 * The provider is asked for Kerberos and has no keys or accounts of its own, so it can only be a client.
 * Its credential may still come, with a fork.
 */
export function isClientAlone(settings: SpnegoSettings, options: NtlmProviderOptions): boolean {
  const own = [
    options.authority,
    settings['accounts.path'],
    settings['kerberos.keytab.path'],
    settings['service.acctname'],
    settings['service.password'],
  ];
  if (own.some((each) => each !== undefined)) return false;
  // With `bindstr` and no credential, it is a server whose account was forgotten.
  if (settings.bindstr !== undefined && !options.credential) return false;
  return settings['spnego.mechanisms']?.includes('kerberos') ?? isForKerberosAlone(options.credential);
}

/** Checks the configuration, and reads the keytab. Nothing is contacted. */
export function openService(
  settings: SpnegoSettings,
  properties: PropertySet,
  ownAccounts: boolean,
): Service {
  const fault = (key: string, message: string) => new ConfigurationError([properties.problem(key, message)]);
  const local = ownAccounts || settings['accounts.path'] !== undefined;
  const path = settings['kerberos.keytab.path'];
  if (local && path !== undefined) {
    throw fault('kerberos.keytab.path', 'cannot be set with local accounts: join the two in a chain');
  }
  const keysAlone = hasKeysAlone(settings, ownAccounts);
  const possible: MechanismName[] = [];
  if (keysAlone || (!local && settings.bindstr !== undefined)) possible.push('kerberos');
  if (!keysAlone) possible.push('ntlm');
  const mechanisms = [...new Set(settings['spnego.mechanisms'] ?? possible)];
  if (mechanisms.length === 0) throw fault('spnego.mechanisms', 'must name a mechanism');
  // With a user's password, NTLM alone describes an initiator.
  if (!mechanisms.includes('kerberos')) return { mechanisms, kerberos: undefined };
  if (!possible.includes('kerberos')) {
    throw fault('spnego.mechanisms', "kerberos needs a domain account's password, or kerberos.keytab.path");
  }
  if (keysAlone && mechanisms.includes('ntlm')) {
    throw fault('spnego.mechanisms', 'ntlm needs bindstr and a computer account with its password');
  }
  const realm = realmOf(settings);
  const noRealm = () => fault('domain.dns.name', 'is needed: nothing else tells the Kerberos realm');
  if (realm === undefined && path === undefined) throw noRealm();
  const { 'service.acctname': account, 'service.password': password } = settings;
  const keys = new ServiceKeys({
    account: account && parseName(account).name,
    realm,
    password: account && password,
    previousPassword: account && settings['service.password.previous'],
    salt: settings['kerberos.salt'],
    keytab:
      path === undefined ? undefined : readKeytab(path, (message) => fault('kerberos.keytab.path', message)),
  });
  const own = realm ?? (keys.realms.length === 1 ? keys.realms[0] : undefined);
  if (own === undefined) throw noRealm();
  if (!keys.realms.includes(own))
    throw fault(
      'kerberos.keytab.path',
      `has no key of the realm ${own}: ${path} is for ${keys.realms.join(', ')}`,
    );
  return { mechanisms, kerberos: { realm: own, keys } };
}

function realmOf(settings: SpnegoSettings): string | undefined {
  const implied = [parseName(settings['service.acctname'] ?? '').domain, bindstrDomain(settings.bindstr)];
  return (settings['domain.dns.name'] ?? implied.find((name) => name && DNS_NAME.test(name)))?.toUpperCase();
}

function readKeytab(path: string, fault: (message: string) => Error): Uint8Array {
  try {
    return readKeytabFile(path);
  } catch (error) {
    throw error instanceof ConfigurationError ? fault(error.message) : error;
  }
}

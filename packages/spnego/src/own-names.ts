import { KeytabCredential, PasswordCredential, parseName, sameName } from '@secprov/core';
import { readKeytab, readKeytabFile } from '@secprov/kerberos';
import type { SpnegoSettings } from './spnego-schema.js';

const MAX_NAMES = 4;

function keytabNames({ 'kerberos.keytab.path': path }: SpnegoSettings, realm: string): string[] {
  const entries = path === undefined ? [] : readKeytab(readKeytabFile(path));
  return entries.filter((entry) => sameName(entry.realm, realm)).map(({ name }) => name);
}

/** The names under which a KDC may know this service, the likeliest first. */
export function ownServiceNames(settings: SpnegoSettings, realm: string): string[] {
  const account = parseName(settings['service.acctname'] ?? '').name;
  if (account && settings['service.password']) return [account];
  const listed = settings['bindings.targetSpns'] ?? [];
  const held = keytabNames(settings, realm);
  // Where the SPNs are listed, the keytab's other keys may be other services'.
  const names = [...held.filter((name) => sameName(name, account)), ...(listed.length > 0 ? listed : held)];
  return [...new Set(names)].slice(0, MAX_NAMES);
}

/** What the service itself logs on with. Active Directory takes an account's name, and an SPN only if it is the UPN. */
export function ownCredential(
  settings: SpnegoSettings,
  realm: string,
): PasswordCredential | KeytabCredential {
  const { 'service.password': password, 'kerberos.keytab.path': path = '' } = settings;
  const account = parseName(settings['service.acctname'] ?? '').name;
  if (account && password) return new PasswordCredential(account, password);
  const held = keytabNames(settings, realm);
  return new KeytabCredential(account || (held.find((name) => !name.includes('/')) ?? held[0] ?? ''), path);
}

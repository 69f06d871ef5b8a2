import {
  CacheCredential,
  KeytabCredential,
  NtHashCredential,
  PasswordCredential,
  type PlainCredential,
  type SecurityProvider,
  toCredential,
} from '@secprov/core';

/** `username` is `alice`, `CORP\alice` or `alice@corp.test`. `domain` qualifies the first of these. */
export type UserCredentials = { readonly username: string; readonly domain?: string | undefined } & (
  | { readonly password: string; readonly ntHash?: undefined }
  | { readonly ntHash: Uint8Array | string; readonly password?: undefined }
);

export type Secret = PasswordCredential | NtHashCredential | KeytabCredential | CacheCredential;

/** Who logs on: a user with a password, its hash or a keytab, the cache that `kinit` left, or a provider. */
export type Credentials =
  | UserCredentials
  | PlainCredential
  | PasswordCredential
  | NtHashCredential
  | KeytabCredential
  | CacheCredential
  | SecurityProvider;

export function readSecret(given: Exclude<Credentials, SecurityProvider>): Secret {
  if (isSecret(given)) return given;
  const { username, domain, password, ntHash } = given as UserCredentials;
  if (username === '') throw unusable();
  if (password === undefined && ntHash === undefined) {
    const made = toCredential(given as PlainCredential);
    if (isSecret(made)) return made;
  }
  const { keytab, ccache } = given as Record<string, unknown>;
  if (typeof username !== 'string' || keytab || ccache) throw unusable();
  const name = domain && !/[\\@]/.test(username) ? `${domain}\\${username}` : username;
  if (typeof password === 'string' && ntHash === undefined) return new PasswordCredential(name, password);
  if (ntHash && password === undefined) return new NtHashCredential(name, ntHash);
  throw unusable();
}

function isSecret(given: unknown): given is Secret {
  return [PasswordCredential, NtHashCredential, KeytabCredential, CacheCredential].some(
    (kind) => given instanceof kind,
  );
}

export function unusable(): TypeError {
  return new TypeError(
    'Give a provider, a credential, a ccache, or a username with either a password or an ntHash or a keytab',
  );
}

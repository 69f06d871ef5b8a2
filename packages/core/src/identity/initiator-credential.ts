import { SecurityProviderError } from '../errors.js';
import { checkCredential, NtHashCredential, PasswordCredential } from './credentials.js';
import { CacheCredential, KeytabCredential } from './kerberos-credentials.js';

/** Gives Kerberos tickets in place of a credential, as `delegate()` does. The tickets' form is not public. */
export interface TicketCredential {
  ticketFor(spn: string): Promise<unknown>;
}

/** Who an initiator is. All but a password and its hash are for Kerberos alone. */
export type InitiatorCredential =
  PasswordCredential | NtHashCredential | KeytabCredential | CacheCredential | TicketCredential;

/** A credential as a plain object. `ccache: true` is the cache that `kinit` left. */
export type PlainCredential =
  | { readonly username: string; readonly domain?: string | undefined; readonly password: string }
  | { readonly username: string; readonly domain?: string | undefined; readonly keytab: string | Uint8Array }
  | { readonly ccache: true | string };

/** Turns a plain object into a credential that hides its secret. Anything else is returned as it is. */
export function toCredential(given: InitiatorCredential | PlainCredential): InitiatorCredential {
  if (typeof given !== 'object' || given === null) return given;
  const { username, domain, password, keytab, ccache } = given as Record<string, unknown>;
  // With two secrets nothing tells which is meant, so `checkInitiator` refuses the object.
  if ([password, keytab, ccache].filter((secret) => secret !== undefined).length === 1) {
    if (ccache === true && username === undefined) return new CacheCredential();
    if (typeof ccache === 'string' && username === undefined) return new CacheCredential(ccache);
    if (typeof username === 'string') {
      const name = domain && !/[\\@]/.test(username) ? `${domain}\\${username}` : username;
      if (typeof password === 'string') return new PasswordCredential(name, password);
      if (typeof keytab === 'string' || keytab instanceof Uint8Array)
        return new KeytabCredential(name, keytab);
    }
  }
  return given as InitiatorCredential;
}

export function isTicketCredential(credential: unknown): credential is TicketCredential {
  return typeof (credential as Partial<TicketCredential> | undefined)?.ticketFor === 'function';
}

export function isForKerberosAlone(credential: unknown): boolean {
  return (
    credential instanceof KeytabCredential ||
    credential instanceof CacheCredential ||
    isTicketCredential(credential)
  );
}

export function checkInitiator(credential: InitiatorCredential): void {
  if (!isForKerberosAlone(credential)) checkCredential(credential as PasswordCredential);
}

/** The credential, if NTLM can use it. */
export function requirePasswordOrHash(credential: unknown): PasswordCredential | NtHashCredential {
  if (credential instanceof PasswordCredential || credential instanceof NtHashCredential) return credential;
  throw new SecurityProviderError(
    'STATUS_UNSUPPORTED',
    'NTLM needs a password or its hash: a keytab or a ticket cache needs the spnego provider, with kerberos in spnego.mechanisms',
  );
}

import { NtHashCredential, PasswordCredential, type SecurityProvider } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { type Credentials, readSecret, type Secret, unusable } from './credentials.js';
import type { Offers } from './offers.js';
import type { FetchOptions } from './options.js';

/** The providers that speak for one set of credentials. */
export interface Initiators {
  /** None: the peer offers no scheme that the credentials may use. */
  choose(offers: Offers): SecurityProvider | Promise<SecurityProvider> | undefined;
  close(): Promise<void>;
}

type Mechanisms = FetchOptions['mechanisms'];

/** HTTP neither signs nor seals. */
const FLAGS = { 'flags.integrity': false, 'flags.confidentiality': false } as const;

export function toInitiators(given: Credentials, mechanisms: Mechanisms): Initiators {
  if (typeof given !== 'object' || given === null) throw unusable();
  if ('initSecContext' in given) return { choose: () => given, close: async () => {} };
  const credential = readSecret(given);
  const forNtlm = credential instanceof PasswordCredential || credential instanceof NtHashCredential;
  const order = readMechanisms(mechanisms ?? [forNtlm ? 'ntlm' : 'kerberos']).filter((name) =>
    name === 'ntlm' ? forNtlm : !(credential instanceof NtHashCredential),
  );
  if (order.length === 0)
    throw new TypeError('mechanisms must have ntlm for an ntHash, and kerberos for a keytab or a ccache');
  const ntlm = order.includes('ntlm') ? new NtlmSecurityProvider(FLAGS, { credential }) : undefined;
  let spnego: Promise<SecurityProvider> | undefined;
  return {
    choose(offers) {
      if (!order.includes('kerberos') || !offers.has('Negotiate')) return ntlm;
      spnego ??= loadSpnego(credential, order);
      return spnego;
    },
    async close() {
      await Promise.all([ntlm?.close(), spnego?.then((provider) => provider.close())]);
    },
  };
}

function readMechanisms(given: NonNullable<Mechanisms>): string[] {
  const known = (name: unknown) => name === 'kerberos' || name === 'ntlm';
  if (Array.isArray(given) && given.length > 0 && given.every(known)) return [...new Set(given)];
  throw new TypeError("mechanisms must be a list of 'kerberos', 'ntlm' or both");
}

/** Loaded on demand, so that a program that speaks only NTLM does not wait for Kerberos's code. */
async function loadSpnego(credential: Secret, order: readonly string[]): Promise<SecurityProvider> {
  const { SpnegoSecurityProvider } = await import('@secprov/spnego');
  return new SpnegoSecurityProvider({ ...FLAGS, 'spnego.mechanisms': order.join(',') }, { credential });
}

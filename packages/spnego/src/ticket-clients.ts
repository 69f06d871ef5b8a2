import { createHash } from 'node:crypto';
import {
  KeytabCredential,
  type Log,
  PasswordCredential,
  type ProviderOptions,
  SecurityProviderError,
} from '@secprov/core';
import { KdcCode, KdcRouter, KerberosClient, UnansweredProofError } from '@secprov/kerberos';
import type { SpnegoSettings } from './spnego-schema.js';

type KerberosCredential = ConstructorParameters<typeof KerberosClient>[0];

const MAX_CLIENTS = 256;
/** No KDC, no such realm, or nothing in common with the KDC: none is a verdict on the password. */
const UNJUDGED = ['STATUS_AUTHORITY_UNAVAILABLE', 'STATUS_INVALID_CONFIGURATION', 'STATUS_UNSUPPORTED'];
/** Of the KDC's own refusals, those that are known not to be one. */
const UNJUDGED_BY_KDC: readonly number[] = [
  KdcCode.S_PRINCIPAL_UNKNOWN,
  KdcCode.ETYPE_NOSUPP,
  KdcCode.MUST_USE_USER2USER,
  KdcCode.SVC_UNAVAILABLE,
  KdcCode.WRONG_REALM,
];

/** The Kerberos client of each credential that a provider's forks bring, over one list of KDCs. */
export class TicketClients {
  readonly #router: KdcRouter;
  /** The one that was used last comes last. */
  readonly #clients = new Map<string, KerberosClient>();
  readonly #digests = new WeakMap<KerberosCredential, string>();

  constructor(settings: SpnegoSettings, { dns, now }: ProviderOptions, log: Log) {
    const { bindstr, 'domain.dns.name': realm, 'authority.timeout': timeout } = settings;
    this.#router = new KdcRouter({ bindstr, realm, settings, timeout, log, dns, now });
  }

  clientOf(credential: KerberosCredential): KerberosClient {
    const digest = this.#digests.get(credential) ?? digestOf(credential);
    this.#digests.set(credential, digest);
    const client = this.#clients.get(digest) ?? new KerberosClient(credential, { router: this.#router });
    this.#clients.delete(digest);
    this.#clients.set(digest, client);
    // It is not closed, since a call may be waiting on it, and it holds nothing but memory.
    if (this.#clients.size > MAX_CLIENTS) this.#clients.delete(this.#clients.keys().next().value ?? '');
    return client;
  }

  /** Whether a client's failure is sure to have cost no password attempt. */
  costNothing(error: unknown): error is SecurityProviderError {
    if (!(error instanceof SecurityProviderError) || error instanceof UnansweredProofError) return false;
    const { code, authorityStatus } = error;
    return authorityStatus === undefined
      ? UNJUDGED.includes(code)
      : UNJUDGED_BY_KDC.includes(authorityStatus);
  }

  close(): void {
    for (const client of this.#clients.values()) client.close();
    this.#clients.clear();
    this.#router.close();
  }
}

/** It covers the secret, so that a name with a wrong password never gets the tickets of the right one. */
function digestOf(credential: KerberosCredential): string {
  const digest = (head: unknown[], secret: Uint8Array | string = '') =>
    createHash('sha256').update(JSON.stringify(head)).update(secret).digest('base64');
  if (credential instanceof PasswordCredential)
    return digest(['password', credential.name, credential.getPassword()]);
  if (!(credential instanceof KeytabCredential)) return digest(['cache', credential.path]);
  const keytab = credential.getKeytab();
  return digest([typeof keytab, credential.name], keytab);
}

import { foldName, type SecurityProvider, withDeadline } from '@secprov/core';

const MAX_LOOKUPS = 256;
const LIFETIME_MS = 300_000;

/** Tells the domains that an authority keeps apart from names that may lead to any account. */
export class AccountDomains {
  /** A name without a domain is tried on several authorities, so its success does not say whose the failures were. */
  readonly several: boolean;
  readonly #provider: SecurityProvider;
  readonly #timeout: number;
  readonly #answers = new Map<string, Promise<string | undefined>>();
  #expires = 0;

  constructor(provider: SecurityProvider, timeout: number) {
    this.#provider = provider;
    this.#timeout = timeout;
    this.several = provider.name === 'chain';
  }

  /** One name for both names of a domain. Nothing for a made-up one, in an outage, or after too many questions. */
  async resolve(domain: string, now: number): Promise<string | undefined> {
    if (now >= this.#expires) {
      this.#answers.clear();
      this.#expires = now + LIFETIME_MS;
    }
    if (!this.#answers.has(domain) && this.#answers.size < MAX_LOOKUPS)
      this.#answers.set(domain, this.#ask(domain));
    return this.#answers.get(domain);
  }

  async #ask(domain: string): Promise<string | undefined> {
    try {
      const found = await withDeadline(this.#provider.getDomain(domain), this.#timeout, 'The authority');
      return foldName(found.netbiosName) || undefined;
    } catch {
      return undefined;
    }
  }
}

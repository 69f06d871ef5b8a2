import type { Account } from '../identity/account.js';
import type { Credential } from '../identity/credentials.js';
import type { SecurityProvider } from './security-provider.js';

/** A credential from a token, while `authenticate` judges it. */
export interface Inquiry {
  readonly credential: Credential;
  verdict?: Promise<Account>;
  account?: Account;
}

type Overridable = Pick<SecurityProvider, 'authenticate' | 'isComplete'>;

/** An override that also says when it is complete, as a chain does, keeps the life of its context itself. */
export function hasOverride(provider: Overridable, base: Overridable): boolean {
  return provider.authenticate !== base.authenticate && provider.isComplete === base.isComplete;
}

/** An override has the last word, after `super.authenticate` or without it, so the logon ends outside it. */
export function surroundOverride(
  provider: Overridable,
  around: (credential: Credential, override: () => Promise<Account>) => Promise<Account>,
): void {
  const override = provider.authenticate;
  Object.defineProperty(provider, 'authenticate', {
    configurable: true,
    writable: true,
    value: (...given: [Credential]) => around(given[0], () => override.apply(provider, given)),
  });
}

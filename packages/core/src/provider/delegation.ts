import { SecurityProviderError } from '../errors.js';
import type { SecurityProvider } from './security-provider.js';

/** A context that has `delegate()`, as `req.securityProvider` does. Whether the call succeeds is up to the domain. */
export type DelegatingProvider = SecurityProvider & Required<Pick<SecurityProvider, 'delegate'>>;

/** What `delegate()` rejects with where the provider has no Kerberos. */
export function cannotDelegate(provider: string): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_UNSUPPORTED',
    `The ${provider} provider cannot delegate: log users on with provider.classname = spnego, which also ` +
      'takes NTLM and passwords, and allow its account with `secprov setup --delegate-to SPN`',
  );
}

/** The same object, since applications know their own provider by its class. One without `delegate` gets one that rejects. */
export function withDelegate(context: SecurityProvider): DelegatingProvider {
  const { name } = context;
  if (!('delegate' in context)) {
    const value = () => Promise.reject(cannotDelegate(name));
    Reflect.defineProperty(context, 'delegate', { value, configurable: true, writable: true });
  }
  return context as DelegatingProvider;
}

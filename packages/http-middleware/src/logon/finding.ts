import type { SecurityProviderError } from '@secprov/core';
import type { HttpUser } from '../http-user.js';

/** What the service has made of a request. A leg of a handshake that goes on gives none. */
export type Finding =
  | { readonly kind: 'logon'; readonly user: HttpUser }
  | { readonly kind: 'failure'; readonly error: SecurityProviderError }
  | { readonly kind: 'logout' }
  /** The request needs a user and has no credentials. */
  | { readonly kind: 'nobody' };

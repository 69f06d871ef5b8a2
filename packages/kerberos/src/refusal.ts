import { SecurityProviderError } from '@secprov/core';

/** The token is well formed, but is not accepted. */
export function refused(message: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_TOKEN', message);
}

/** A name that the client chose, made safe for a message. */
export function quoted(name: string): string {
  return JSON.stringify(name.slice(0, 256));
}

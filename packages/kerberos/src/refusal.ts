import { SecurityProviderError } from '@secprov/core';

/** The token is well formed, but is not accepted. */
export function refused(message: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_TOKEN', message);
}

/** A name that the client chose, made safe for a message. */
export function quoted(name: string): string {
  return JSON.stringify(name.slice(0, 256));
}

/** This service cannot use the ticket, which says nothing against its user: another mechanism may serve. */
export class UnusableTicketError extends SecurityProviderError {}

export function unusable(message: string): UnusableTicketError {
  return new UnusableTicketError('STATUS_INVALID_TOKEN', message);
}

/** Runs a step that fails only for a ticket or a key of a kind that this service lacks. */
export async function orUnusable<T>(step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof SecurityProviderError ? new UnusableTicketError(error.code, error.message) : error;
  }
}

/** The client's clock is off. It can try again once it has been told our time. */
export class ClockSkewError extends SecurityProviderError {}

/** Notes on a refusal whose ticket it was. */
export function naming(error: unknown, { name, realm }: { name: string; realm: string }): unknown {
  if (error instanceof SecurityProviderError) Reflect.set(error, 'claimedName', `${name}@${realm}`);
  return error;
}

import { SecurityProviderError } from '@secprov/core';
import type { Peers } from '../netlogon/channel-calls.js';
import { NtStatus } from '../netlogon/nt-status.js';

interface Named {
  readonly host: string;
  readonly address: string;
  readonly peers: Peers;
}

export function lookupFailure({ host, address }: Named, cause: unknown): SecurityProviderError {
  const { message, authorityStatus } = SecurityProviderError.from(
    cause,
    'STATUS_AUTHORITY_UNAVAILABLE',
    'it failed',
  );
  return new SecurityProviderError(
    'STATUS_AUTHORITY_UNAVAILABLE',
    `The controller ${host} at ${address} works, but did not answer a look-up: ${message}`,
    { cause, authorityStatus },
  );
}

export function explain(
  { host, address, peers }: Named,
  known: SecurityProviderError,
  cause: unknown,
): SecurityProviderError {
  if (known.code === 'STATUS_INVALID_CONFIGURATION') return known;
  const details = { cause, authorityStatus: known.authorityStatus };
  if (known.authorityStatus === NtStatus.invalidComputerName) {
    const message = `The controller at ${address} does not answer to the name ${peers.serverName.slice(2)}: set bindstr to the domain, or to the controller's own host name`;
    return new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message, details);
  }
  const message = `The controller ${host} at ${address} is unavailable: ${known.message}`;
  return new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message, details);
}

/** A setting to mend says more than an outage. */
export function summarise(errors: readonly SecurityProviderError[]): SecurityProviderError {
  const chosen = errors.find((error) => error.code === 'STATUS_INVALID_CONFIGURATION');
  if (chosen) return chosen;
  const last = errors.at(-1);
  const message = [...new Set(errors.map((error) => error.message))].join('; ');
  return new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message || 'No controller was found', {
    cause: last?.cause,
    authorityStatus: last?.authorityStatus,
  });
}

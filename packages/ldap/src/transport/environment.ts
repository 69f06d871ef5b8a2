import type { DnsClient, Log } from '@secprov/core';

/** What the transport is given of the world around it. */
export interface Environment {
  readonly log: Log;
  readonly now: () => number;
  readonly dns: DnsClient | undefined;
}

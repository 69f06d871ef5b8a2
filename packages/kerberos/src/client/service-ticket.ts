import type { Key } from '../crypto/key.js';
import type { Principal } from '../types.js';

/** RFC 4120 5.3 and RFC 6806 11. */
export const TicketFlag = {
  FORWARDABLE: 0x4000_0000,
  INVALID: 0x0100_0000,
  RENEWABLE: 0x0080_0000,
  ENC_PA_REP: 0x0001_0000,
} as const;

/** A ticket, with what its holder needs to use it. */
export interface ServiceTicket {
  readonly client: Principal;
  readonly service: Principal;
  /** In DER, as it goes into a request. */
  readonly ticket: Uint8Array;
  /** The session key. */
  readonly key: Key;
  /** TicketFlags. Bit 0 is the highest. */
  readonly flags: number;
  /** When it ends by this machine's clock, in milliseconds since 1970. */
  readonly expires: number;
  /** Milliseconds by which the KDC's clock is ahead of this machine's. */
  readonly clockOffset: number;
}

/** Gives the tickets of one client. */
export interface TicketSource {
  /** `spn` is such as `HTTP/web1.corp.test`, with `@REALM` if the KDC cannot tell the realm. */
  ticketFor(spn: string): Promise<ServiceTicket>;
  /** Drops a ticket that its service has refused, so that the next is a new one. */
  forget?(spn: string): void;
}

/** The realm whose KDC takes this ticket, if it is one that grants tickets. */
export function referredRealm({ service }: Pick<ServiceTicket, 'service'>): string | undefined {
  return /^krbtgt\/([^/]+)$/i.exec(service.name)?.[1];
}

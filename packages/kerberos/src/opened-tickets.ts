import { constantTimeEqual } from '@secprov/core';
import type { ApRequest } from './ap-request.js';
import type { Key } from './crypto/key.js';
import type { KerberosLogon } from './pac/verify-pac.js';
import type { TicketTerms } from './ticket-checks.js';

/** Counted as they came, and each as `LEAST_BYTES` or more. Opened, they take several times as much. */
const MAX_BYTES = 1024 * 1024;
const LEAST_BYTES = 1024;
const MAX_SEEN = 4096;
const SWEEP_MS = 60_000;

type Ticket = ApRequest['ticket'];
type ServiceNames = readonly string[] | undefined;

/** What a ticket holds. Contexts share it, so it gives none of them anything to change or wipe. */
export interface OpenedTicket {
  readonly terms: TicketTerms;
  readonly sessionKey: Key;
  /** From a PAC that was verified. */
  readonly logon: KerberosLogon | undefined;
}

interface Entry {
  readonly cipher: Uint8Array;
  readonly keyChoice: string;
  readonly opened: OpenedTicket;
}

/**
 * A client brings the same ticket to each logon. This remembers what those exact bytes opened to, and no
 * verdict: the authenticator, replays, times, bindings and the service's name are checked at each logon.
 * In the `kerberos` benchmark it halves the cost of a ticket that comes again.
 */
export class OpenedTickets {
  readonly #entries = new Map<number, Entry>();
  readonly #seen = new Set<number>();
  #bytes = 0;
  #swept = 0;

  /** There is no timer: tickets that have ended go when this is next called. */
  get(ticket: Ticket, serviceNames: ServiceNames, now: number): OpenedTicket | undefined {
    if (Math.abs(now - this.#swept) >= SWEEP_MS) {
      this.#swept = now;
      for (const [tag, entry] of this.#entries) if (hasEnded(entry, now)) this.#drop(tag);
    }
    const tag = tagOf(ticket);
    const entry = this.#entries.get(tag);
    if (!entry) return undefined;
    if (hasEnded(entry, now)) {
      this.#drop(tag);
      return undefined;
    }
    if (!constantTimeEqual(entry.cipher, ticket.encPart.cipher)) return undefined;
    return entry.keyChoice === keyChoiceOf(ticket, serviceNames) ? entry.opened : undefined;
  }

  /**
   * Keeps a ticket from its second logon on: many have only one, and keeping those costs more than it saves.
   * Beyond the bound, the oldest are dropped. Their keys are not wiped, since a logon may be using them.
   */
  offer(ticket: Ticket, serviceNames: ServiceNames, opened: OpenedTicket): void {
    const tag = tagOf(ticket);
    if (!this.#seen.has(tag)) {
      if (this.#seen.size >= MAX_SEEN) this.#seen.clear();
      this.#seen.add(tag);
      return;
    }
    const { logon } = opened;
    if (logon) for (const part of [logon, logon.sid, logon.groups, ...logon.groups]) Object.freeze(part);
    const cipher = new Uint8Array(ticket.encPart.cipher);
    const entry = { cipher, keyChoice: keyChoiceOf(ticket, serviceNames), opened };
    this.#drop(tag);
    this.#entries.set(tag, entry);
    this.#bytes += sizeOf(entry);
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= MAX_BYTES) break;
      this.#drop(oldest);
    }
  }

  #drop(tag: number): void {
    const entry = this.#entries.get(tag);
    if (entry) this.#bytes -= sizeOf(entry);
    this.#entries.delete(tag);
  }
}

/** The end of the ticket's checksum. It only finds an entry, and proves nothing. */
function tagOf({ encPart: { cipher } }: Ticket): number {
  return cipher.length < 4 ? 0 : cipher.readInt32BE(cipher.length - 4);
}

/** All that chooses the keys which may open a ticket. */
function keyChoiceOf({ realm, serviceName, encPart }: Ticket, serviceNames: ServiceNames): string {
  return JSON.stringify([realm, serviceName, encPart.etype, encPart.kvno, serviceNames]);
}

function sizeOf({ cipher, keyChoice }: Entry): number {
  return Math.max(cipher.length + keyChoice.length, LEAST_BYTES);
}

function hasEnded({ opened }: Entry, now: number): boolean {
  return !(now < opened.terms.endtime);
}

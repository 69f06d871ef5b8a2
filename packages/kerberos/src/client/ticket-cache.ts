import type { ServiceTicket } from './service-ticket.js';

export const MAX_TICKETS = 256;
/** The part of its life after which a ticket is replaced, while it goes on serving. */
const RENEW_AFTER = 0.8;
/** A ticket must last until its service has seen it. */
const MARGIN_MS = 10_000;
const RETRY_MS = 30_000;

interface Entry {
  held?: { readonly ticket: ServiceTicket; readonly usableUntil: number };
  renewAt: number;
  loading?: Promise<ServiceTicket> | undefined;
}

type Load = (previous: ServiceTicket | undefined) => Promise<ServiceTicket>;

/** Keeps the tickets that were used last. Use drives renewal, so there is no timer. */
export class TicketCache {
  readonly #entries = new Map<string, Entry>();
  readonly #now: () => number;
  readonly #max: number;

  constructor(now: () => number, max = MAX_TICKETS) {
    this.#now = now;
    this.#max = max;
  }

  /** Callers who ask at the same time share one `load`. */
  async get(key: string, load: Load): Promise<ServiceTicket> {
    const entry = this.#entries.get(key) ?? { renewAt: 0 };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    const now = this.#now();
    const { held } = entry;
    if (!held || now >= held.usableUntil) return this.#load(key, entry, load);
    if (now >= entry.renewAt) {
      entry.renewAt = now + RETRY_MS;
      // If the failure lasts, the caller who finds the ticket at its end is told.
      this.#load(key, entry, load).catch(() => {});
    }
    return held.ticket;
  }

  /** With `ticket`, only if that is still the one that is kept. A load that is under way stays shared. */
  delete(key: string, ticket?: ServiceTicket): void {
    const entry = this.#entries.get(key);
    if (!entry || (ticket && entry.held?.ticket !== ticket)) return;
    delete entry.held;
    if (!entry.loading) this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }

  #load(key: string, entry: Entry, load: Load): Promise<ServiceTicket> {
    entry.loading ??= load(entry.held?.ticket)
      .then((ticket) => {
        const now = this.#now();
        const life = ticket.expires - now;
        entry.held = { ticket, usableUntil: ticket.expires - Math.min(MARGIN_MS, life / 10) };
        entry.renewAt = now + life * RENEW_AFTER;
        this.#trim();
        return ticket;
      })
      .finally(() => {
        entry.loading = undefined;
        if (!entry.held && this.#entries.get(key) === entry) this.#entries.delete(key);
      });
    return entry.loading;
  }

  #trim(): void {
    for (const [key, { loading, held }] of this.#entries) {
      if (this.#entries.size <= this.#max) return;
      if (held || !loading) this.#entries.delete(key);
    }
  }
}

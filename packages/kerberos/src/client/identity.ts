import { statSync } from 'node:fs';
import type { ServiceTicket } from './service-ticket.js';

/** Where the first ticket of a kind of credential comes from. */
export interface Identity {
  /** Changes when the file behind the credential does. */
  version(): string;
  /** `domain` is that of the service which is wanted, and `previous` the ticket that nears its end. */
  grantingTicket(domain: string | undefined, previous: ServiceTicket | undefined): Promise<ServiceTicket>;
  /** A ticket that came with the credential. */
  storedTicket?(name: string, realm: string | undefined): ServiceTicket | undefined;
}

export function fileVersion(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    // Whoever reads the file says what is wrong with it.
    return '';
  }
}

import { lookup } from 'node:dns/promises';
import { readFile } from 'node:fs/promises';
import { SecurityProviderError } from '../errors.js';
import { WaitQueue } from '../wait-queue.js';

/** As many as Node runs at once for the whole process. More would queue there, where nothing can withdraw them. */
const TURNS = 2;
/** So few cost little, and an answer from the system is the better one. */
const FEW = 8;
const HOSTS_FILE =
  process.platform === 'win32' ? `${process.env.SystemRoot}\\System32\\drivers\\etc\\hosts` : '/etc/hosts';

/** The system's own look-up of addresses, which knows the hosts file and the search list. */
export class SystemLookups {
  readonly #pending = new Map<string, Promise<string[]>>();
  readonly #queue = new WaitQueue({
    turns: TURNS,
    maxWaiting: 2048,
    patience: 5000,
    messages: { full: 'Too many names are waiting for DNS', late: 'DNS is too slow' },
  });
  #hostsFile: Promise<string> | undefined;

  /** Another look-up would wait long if DNS is slow. */
  get busy(): boolean {
    return this.#pending.size >= FEW;
  }

  /** Whether the system may give another answer than DNS would. */
  async knowsBetter(host: string): Promise<boolean> {
    if (!host.includes('.')) return true;
    this.#hostsFile ??= readFile(HOSTS_FILE, 'latin1')
      .then(
        (text) => text.toLowerCase(),
        () => '',
      )
      .finally(() => {
        this.#hostsFile = undefined;
      });
    return (await this.#hostsFile).includes(host.toLowerCase());
  }

  /** IPv4 first. Callers share the look-up of one name. */
  find(host: string): Promise<string[]> {
    const found =
      this.#pending.get(host) ??
      this.#queue
        .run(() => lookup(host, { all: true }))
        .then((all) => all.sort((a, b) => a.family - b.family).map(({ address }) => address))
        .finally(() => this.#pending.delete(host));
    this.#pending.set(host, found);
    return found;
  }

  /** Ends the look-ups that have not begun. */
  close(): void {
    this.#queue.rejectAll(
      new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'The DNS client is closed'),
    );
  }
}

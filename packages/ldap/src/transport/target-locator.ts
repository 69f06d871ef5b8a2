import type { Target } from '@secprov/core';
import { type LocatedServer, ServerLocator } from '@secprov/core';

type LocatorArguments = ConstructorParameters<typeof ServerLocator>;

export interface LocatedTarget extends LocatedServer {
  /** Its LDAP port. */
  readonly port: number;
  readonly ldaps: boolean;
}

/** Finds the servers that an item of `bindstr` stands for. */
export class TargetLocator {
  readonly #byRecord: ServerLocator;
  readonly #byHost: ServerLocator;
  #closed = false;

  constructor(settings: LocatorArguments[0], options: LocatorArguments[1]) {
    this.#byRecord = new ServerLocator(settings, options);
    this.#byHost = new ServerLocator({ ...settings, 'authority.dns.names.resolve': false }, options);
  }

  /** With `orHost`, a host that the system knows works even if DNS fails the question for SRV records under it. */
  async locate(
    { name, port, ldaps }: Target,
    kind: 'controller' | 'ldap',
    orHost = true,
  ): Promise<LocatedTarget[]> {
    const servers = await this.#byRecord.locate([name], kind).catch((error: unknown) => {
      if (!orHost || this.#closed) throw error;
      return this.#byHost.locate([name], kind).catch(() => Promise.reject(error));
    });
    return servers.map((server) => ({
      ...server,
      ldaps,
      port: port ?? (ldaps ? 636 : (server.port ?? 389)),
    }));
  }

  close(): void {
    this.#closed = true;
    this.#byRecord.close();
    this.#byHost.close();
  }
}

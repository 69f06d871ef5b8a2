import { type PasswordCredential, type SecurityProvider, SecurityProviderError } from '@secprov/core';
import { decodeIsSecurity, encodeSearch } from './group-kind-messages.js';
import type { LocatedController } from './locator/candidates.js';
import { controllerSpn, LDAP_PORT, SealedSearches } from './sealed-searches.js';

export interface GroupKindsOptions {
  readonly locate: () => Promise<readonly LocatedController[]>;
  /** The computer account's, the current password first. */
  readonly credentials: readonly PasswordCredential[];
  readonly initiate: (credential: PasswordCredential, targetName: string) => SecurityProvider;
  /** For a domain that refuses NTLM. `undefined`: this provider has no Kerberos. */
  readonly initiateKerberos?:
    | ((spnIn: (domain: string) => string) => SecurityProvider | undefined)
    | undefined;
}

const MAX_SERVERS = 4;

/** The ways in which the computer account can log on to a controller's LDAP, in the order to try them. */
export function computerLogons(
  { credentials, initiate, initiateKerberos }: GroupKindsOptions,
  server: LocatedController,
) {
  return [
    ...credentials.map((credential) => () => initiate(credential, `ldap/${server.host}`)),
    () => initiateKerberos?.((domain) => controllerSpn(server, domain)),
  ];
}

/**
 * Tells security groups from distribution groups, over sealed LDAP as the computer account. The secure
 * channel cannot: [MS-LSAT] 3.1.1.1.3 gives both the same type.
 */
export class GroupKinds {
  readonly #options: GroupKindsOptions;
  readonly #searches = new SealedSearches();

  constructor(options: GroupKindsOptions) {
    this.#options = options;
  }

  async isSecurityGroup(sid: string): Promise<boolean> {
    const servers = (await this.#options.locate()).slice(0, MAX_SERVERS);
    const answer = await Promise.any(servers.map((server) => this.#askServer(server, sid))).catch(
      (error: AggregateError) => error,
    );
    if (typeof answer === 'boolean') return answer;
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `No controller says over LDAP (TCP ${LDAP_PORT}) whether ${sid} is a security group`,
      { cause: answer.errors[0] },
    );
  }

  close(): void {
    this.#searches.close();
  }

  async #askServer(server: LocatedController, sid: string): Promise<boolean> {
    for (const logon of computerLogons(this.#options, server)) {
      const entries = await this.#searches.run(server, logon, (id) => encodeSearch(id, sid));
      if (!entries) continue;
      const isSecurity = entries[0] && decodeIsSecurity(entries[0]);
      if (isSecurity !== undefined) return isSecurity;
      // A group that is hidden from the computer account, or not yet replicated, may be of either kind.
      throw new Error("The search did not show the group's type");
    }
    throw new Error(`${server.host} refuses the computer account's logon`);
  }
}

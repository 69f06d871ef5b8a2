import type { PasswordCredential, SecurityProvider } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { type Result, Status } from '../codec/results.js';
import { type Connection, ConnectionLost } from './connection.js';
import {
  bindAndSeal,
  bindInside,
  MECHANISM,
  NO_SUCH_BIND,
  type SealedBind,
  unsupported,
} from './sealed-bind.js';

/** SASL binds with NTLM, for Active Directory without TLS. The tokens are bare, as from Windows ([MS-SPNG], Product Behavior). */
export class NtlmBinder {
  readonly #ntlm: SecurityProvider;

  /** The first label of `workstation` is what `userWorkstations` must list. Default: the system's host name. */
  constructor(now: () => number, workstation?: string) {
    const name = workstation === undefined ? {} : { 'localhost.dns.name': workstation };
    this.#ntlm = new NtlmSecurityProvider({ 'log.level': 0, ...name }, { now });
  }

  seal(connection: Connection, credential: PasswordCredential): Promise<SealedBind> {
    return bindAndSeal(connection, this.#fork(connection, credential), exchange);
  }

  askInside(connection: Connection, credential: PasswordCredential): Promise<Result> {
    return bindInside(connection, this.#fork(connection, credential), exchange);
  }

  #fork({ host }: Connection, credential: PasswordCredential): SecurityProvider {
    return this.#ntlm.fork({ credential, targetName: `ldap/${host}` });
  }
}

async function exchange(connection: Connection, context: SecurityProvider): Promise<Result> {
  const step = async (challenge?: Uint8Array) => {
    const token = await context.initSecContext(challenge).catch((cause: unknown) => {
      throw new ConnectionLost(connection.server, 'the NTLM challenge cannot be answered', cause);
    });
    // Before the answer leaves: one that does not demand sealing would be of use to a relay.
    if (!token || (challenge && !(context.isComplete() && context.getFlag('confidentiality')))) {
      throw new ConnectionLost(connection.server, 'the server does not agree to sealing');
    }
    return connection.saslBind(MECHANISM, token);
  };
  const first = await step();
  if (first.status !== Status.saslBindInProgress || !first.token) throw unsupported(connection, first);
  const last = await step(first.token);
  if (NO_SUCH_BIND.includes(last.status)) throw unsupported(connection, last);
  return last;
}

import { type PasswordCredential, type SecurityProvider, SecurityProviderError, Sid } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { type Result, Status } from '../codec/results.js';
import { type Connection, ConnectionLost } from './connection.js';
import { readRoot } from './root-entry.js';
import { SealedLayer } from './sealed-layer.js';

/** [MS-ADTS] 5.1.1.1.2. The tokens are bare NTLM, as from Windows ([MS-SPNG], Product Behavior). */
const MECHANISM = 'GSS-SPNEGO';
/** Samba has no second layer, and says so only once the password and the account have passed. */
const SAMBA_PASSED = /^SASL:\[GSS-SPNEGO\]: Sign or Seal are not allowed if SASL encryption has already been/;

export interface SealedBind extends Result {
  /** After a success: the SIDs that the server, under seal, says the connection has. */
  readonly sids: readonly string[];
}

/** SASL binds with NTLM, for Active Directory without TLS. */
export class NtlmBinder {
  readonly #ntlm: SecurityProvider;

  /** The first label of `workstation` is what `userWorkstations` must list. Default: the system's host name. */
  constructor(now: () => number, workstation?: string) {
    const name = workstation === undefined ? {} : { 'localhost.dns.name': workstation };
    this.#ntlm = new NtlmSecurityProvider({ 'log.level': 0, ...name }, { now });
  }

  /**
   * Binds a new connection and seals it. The bind's result comes in the clear, so a success is returned only
   * after a sealed reply, and a refusal may be anybody's word.
   */
  async seal(connection: Connection, credential: PasswordCredential): Promise<SealedBind> {
    const context = this.#fork(connection, credential);
    try {
      const result = await exchange(connection, context);
      if (result.status === Status.success) {
        connection.seal(new SealedLayer(context));
        return { ...result, sids: await readSids(connection) };
      }
      context.dispose();
      return { ...result, sids: [] };
    } catch (error) {
      context.dispose();
      throw error;
    }
  }

  /**
   * Binds again inside a sealed connection ([MS-ADTS] 5.1.1.1.2), so that the result comes under the seal
   * that it has. The connection is of no use afterwards.
   */
  async askInside(connection: Connection, credential: PasswordCredential): Promise<Result> {
    const context = this.#fork(connection, credential);
    try {
      const result = await exchange(connection, context);
      if (result.status !== Status.unwillingToPerform) return result;
      if (!SAMBA_PASSED.test(result.errorMessage)) throw unsupported(connection, result);
      return { status: Status.success, errorMessage: '' };
    } finally {
      context.dispose();
    }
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

const NO_SUCH_BIND: readonly number[] = [
  Status.authMethodNotSupported,
  Status.strongerAuthRequired,
  Status.confidentialityRequired,
  Status.saslBindInProgress,
];

/** [MS-ADTS] 3.1.1.3.2.41: the root DSE's tokenGroups is the caller's token. Samba 4.17 has no "Who am I?". */
async function readSids(connection: Connection): Promise<string[]> {
  const root = await readRoot(connection, ['tokenGroups']);
  return root.get('tokengroups')?.map((bytes) => Sid.fromBytes(bytes).toString()) ?? [];
}

function unsupported({ server }: Connection, { status }: Result): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `${server} refuses a sealed NTLM bind (LDAP result ${status}): set ldap.tls.ca.path to use TLS, ` +
      'or ldap.disposition = RFC if it is not Active Directory',
    { authorityStatus: status },
  );
}

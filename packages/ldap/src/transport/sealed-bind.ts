import { type SecurityProvider, SecurityProviderError, Sid } from '@secprov/core';
import { type Result, Status } from '../codec/results.js';
import type { Connection } from './connection.js';
import { readRoot } from './root-entry.js';
import { SealedLayer } from './sealed-layer.js';

/** [MS-ADTS] 5.1.1.1.2. */
export const MECHANISM = 'GSS-SPNEGO';
/** Samba has no second layer, and says so only once the credentials and the account have passed. */
const SAMBA_PASSED = /^SASL:\[GSS-SPNEGO\]: Sign or Seal are not allowed if SASL encryption has already been/;

export const NO_SUCH_BIND: readonly number[] = [
  Status.authMethodNotSupported,
  Status.strongerAuthRequired,
  Status.confidentialityRequired,
  Status.saslBindInProgress,
];

export interface SealedBind extends Result {
  /** After a success: the SIDs that the server, under seal, says the connection has. */
  readonly sids: readonly string[];
}

/** Sends the tokens of `context`, and gives the bind's last result. */
type Exchange = (connection: Connection, context: SecurityProvider) => Promise<Result>;

/**
 * Binds a new connection and seals it. The bind's result comes in the clear, so a success is returned only
 * after a sealed reply, and a refusal may be anybody's word.
 */
export async function bindAndSeal(
  connection: Connection,
  context: SecurityProvider,
  exchange: Exchange,
): Promise<SealedBind> {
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
export async function bindInside(
  connection: Connection,
  context: SecurityProvider,
  exchange: Exchange,
): Promise<Result> {
  try {
    const result = await exchange(connection, context);
    if (result.status !== Status.unwillingToPerform) return result;
    if (!SAMBA_PASSED.test(result.errorMessage)) throw unsupported(connection, result);
    return { status: Status.success, errorMessage: '' };
  } finally {
    context.dispose();
  }
}

export function unsupported({ server }: Connection, { status }: Result): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `${server} refuses a sealed bind (LDAP result ${status}): set ldap.tls.ca.path to use TLS, ` +
      'or ldap.disposition = RFC if it is not Active Directory',
    { authorityStatus: status },
  );
}

/** [MS-ADTS] 3.1.1.3.2.41: the root DSE's tokenGroups is the caller's token. Samba 4.17 has no "Who am I?". */
async function readSids(connection: Connection): Promise<string[]> {
  const root = await readRoot(connection, ['tokenGroups']);
  return root.get('tokengroups')?.map((bytes) => Sid.fromBytes(bytes).toString()) ?? [];
}

import { type SecurityProvider, SecurityProviderError } from '@secprov/core';
import { bindError, type Result, Status } from '../codec/results.js';
import { type Connection, ConnectionLost } from './connection.js';
import { KerberosFailure } from './kerberos-fallback.js';
import { MECHANISM, NO_SUCH_BIND, unsupported } from './sealed-bind.js';

/** RFC 4178 5: the ticket, and at most one more token for the mechListMIC. */
const MAX_LEGS = 2;

/** Sends a ticket. A success counts only if the server has proved, by its last token, that it could read it. */
export async function exchangeKerberos(connection: Connection, context: SecurityProvider): Promise<Result> {
  const unproven = (cause?: unknown) =>
    new ConnectionLost(connection.server, 'the server did not prove itself by Kerberos', cause);
  let token = await context.initSecContext();
  for (let leg = 0; token && leg < MAX_LEGS; leg++) {
    const reply = await connection.saslBind(MECHANISM, token);
    if (reply.status !== Status.success && reply.status !== Status.saslBindInProgress)
      return checkRefusal(connection, reply);
    token =
      reply.token?.length && !context.isComplete()
        ? await context.initSecContext(reply.token).catch((cause: unknown) => Promise.reject(unproven(cause)))
        : undefined;
    if (reply.status !== Status.success) continue;
    if (!context.isComplete()) break;
    if (context.getFlag('confidentiality')) return reply;
    throw new ConnectionLost(connection.server, 'the server does not agree to sealing');
  }
  throw unproven();
}

/** The server never saw the password, so it cannot have found that wrong. */
function checkRefusal(connection: Connection, result: Result): Result {
  if (NO_SUCH_BIND.includes(result.status)) throw unsupported(connection, result);
  if (bindError(result)?.code !== 'STATUS_INVALID_CREDENTIALS') return result;
  const text = `${connection.server} refuses the ticket that the KDC gave (LDAP result ${result.status})`;
  throw new KerberosFailure('STATUS_AUTHORITY_UNAVAILABLE', text);
}

const VERDICTS: readonly string[] = [
  'STATUS_INVALID_CREDENTIALS',
  'STATUS_ACCOUNT_NOT_FOUND',
  'STATUS_ACCOUNT_DISABLED',
  'STATUS_ACCOUNT_LOCKED',
  'STATUS_ACCOUNT_EXPIRED',
  'STATUS_ACCOUNT_RESTRICTED',
  'STATUS_PASSWORD_EXPIRED',
];

/**
 * The KDC's verdict on an account, as a refused bind. Any other failure is thrown. The KDC's own number stays
 * in `cause`, since callers read `authorityStatus` as an LDAP result.
 */
export function kdcVerdict(cause: unknown): SecurityProviderError {
  if (!(cause instanceof SecurityProviderError) || cause.code === 'STATUS_INVALID_STATE') throw cause;
  const { code, message } = cause;
  if (VERDICTS.includes(code))
    return new SecurityProviderError(code, message, { authorityStatus: Status.invalidCredentials, cause });
  throw new KerberosFailure(
    code === 'STATUS_INVALID_CONFIGURATION' ? code : 'STATUS_AUTHORITY_UNAVAILABLE',
    message,
    cause,
  );
}

import { SecurityProviderError } from '@secprov/core';
import { PresenceFilter, SearchRequest } from 'ldapts';
import type { Connection } from './connection.js';

/** RFC 4512 5.1: what a server says of itself, by lower-case attribute. It needs no bind. */
export async function readRoot(connection: Connection, attributes: string[]): Promise<Map<string, Buffer[]>> {
  const filter = new PresenceFilter({ attribute: 'objectClass' });
  const { entries } = await connection.send(
    new SearchRequest({ messageId: 0, baseDN: '', scope: 'base', filter, attributes }),
  );
  return new Map(
    entries[0]?.attributes.map(({ type, parsedBuffers }) => [type.toLowerCase(), parsedBuffers]),
  );
}

/** [MS-ADTS] 3.1.1.3.2: every controller shows both marks to anybody. A server that shows nothing is not judged. */
export async function isOtherKind(connection: Connection): Promise<boolean> {
  const marks = ['configurationnamingcontext', 'supportedcapabilities'];
  const root = await readRoot(connection, [...marks, 'supportedLDAPVersion', 'namingContexts']).catch(
    () => undefined,
  );
  return root !== undefined && root.size > 0 && !marks.some((mark) => root.has(mark));
}

export function notActiveDirectory(server: string): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `${server} is not Active Directory: set ldap.disposition = RFC, and give service.acctname as a DN`,
    { reasonCode: 'NOT_ACTIVE_DIRECTORY' },
  );
}

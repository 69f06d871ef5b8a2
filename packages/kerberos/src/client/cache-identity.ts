import { closeSync, constants, fstatSync, openSync, readFileSync } from 'node:fs';
import { type CacheCredential, SecurityProviderError, sameName } from '@secprov/core';
import type { KdcRouter } from '../kdc/kdc-router.js';
import { KdcOption } from '../kdc/requests.js';
import { requestTicket } from '../kdc/tgs-exchange.js';
import { type CredentialCache, readCcache } from './ccache.js';
import { fileVersion, type Identity } from './identity.js';
import { type ServiceTicket, TicketFlag } from './service-ticket.js';

const MAX_CCACHE_BYTES = 4 << 20;
/** A ticket in the file with less left than this is asked for anew. */
const MIN_LIFE_MS = 60_000;
const USE_A_FILE = 'run kinit with KRB5CCNAME=FILE:/path, and give the same name here';

const misconfigured = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);

/** The file is never written: what is fetched or renewed stays in memory. */
export function cacheIdentity(credential: CacheCredential, router: KdcRouter): Identity {
  const named = credential.path ?? (process.env.KRB5CCNAME || undefined);
  const name = named ?? `/tmp/krb5cc_${process.getuid?.() ?? ''}`;
  // One letter is a drive of Windows.
  const [, kind = 'FILE', path = name] = /^([A-Za-z]{2,}):(.*)$/s.exec(name) ?? [];
  const read = () => {
    if (kind.toUpperCase() !== 'FILE') {
      const message = `A credential cache of the kind ${kind} cannot be read, only a file: ${USE_A_FILE}`;
      throw new SecurityProviderError('STATUS_UNSUPPORTED', message);
    }
    return readCacheFile(path, named === undefined);
  };
  return {
    version: () => fileVersion(path),
    storedTicket(service, realm) {
      const ticket = latest(read(), service, realm);
      return ticket && ticket.expires - router.now() > MIN_LIFE_MS ? ticket : undefined;
    },
    async grantingTicket(_domain, previous) {
      const cache = read();
      const { realm } = cache.client;
      const stored = latest(cache, `krbtgt/${realm}`, realm);
      const ticket = previous && stored && previous.expires > stored.expires ? previous : stored;
      if (!ticket || ticket.expires <= router.now()) {
        const lack = ticket ? 'have expired' : 'include no ticket-granting ticket with an AES key';
        throw new SecurityProviderError(
          'STATUS_INVALID_CREDENTIALS',
          `The tickets in ${path} ${lack}: run kinit`,
        );
      }
      await router.home(realm);
      if (!previous || !(ticket.flags & TicketFlag.RENEWABLE)) return ticket;
      // RFC 4120 2.3. The ticket serves to its end even if it cannot be renewed.
      const options = KdcOption.RENEW | KdcOption.RENEWABLE;
      return requestTicket(router, ticket, ticket.service.name, { options }).catch(() => ticket);
    },
  };
}

function latest(
  { client, tickets }: CredentialCache,
  name: string,
  realm: string | undefined,
): ServiceTicket | undefined {
  return tickets
    .filter((each) => each.client.name === client.name && each.client.realm === client.realm)
    .filter(
      ({ service }) =>
        sameName(service.name, name) && (realm === undefined || sameName(service.realm, realm)),
    )
    .sort((a, b) => b.expires - a.expires)[0];
}

function readCacheFile(path: string, mustBeOwn: boolean): CredentialCache {
  const what = `The credential cache ${path}`;
  let file: number | undefined;
  try {
    // The name may lead elsewhere a moment later, so what is checked is the open file. A pipe must not block.
    file = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    const stats = fstatSync(file);
    if (!stats.isFile()) throw misconfigured(`${what} is not a file`);
    if (stats.size > MAX_CCACHE_BYTES)
      throw misconfigured(`${what} is larger than ${MAX_CCACHE_BYTES} bytes`);
    // Anybody can make a file in /tmp, and so choose as whom we log on.
    if (mustBeOwn && stats.uid !== process.getuid?.()) throw misconfigured(`${what} belongs to another user`);
    return readCcache(readFileSync(file));
  } catch (error) {
    if (error instanceof SecurityProviderError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT') throw misconfigured(`${what} cannot be read (${code})`);
    const message = `${what} does not exist: run kinit. If klist shows a cache of another kind, such as KEYRING or KCM, ${USE_A_FILE}`;
    throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', message);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

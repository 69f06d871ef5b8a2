import { defaultMaxListeners, getMaxListeners, setMaxListeners } from 'node:events';
import { type Call, readCall, redirected } from './call.js';
import type { Credentials } from './credentials.js';
import { Dialer, type HttpProxy, hostOf } from './dialer.js';
import { type Initiators, toInitiators } from './initiators.js';
import type { Peer } from './logon.js';
import { type FetchOptions, readLimits, readOrigins, readProxy } from './options.js';
import { Origin } from './origin.js';
import { Pool } from './pool.js';
import { basicFor } from './proxy-logon.js';
import { OneShotBody } from './request-body.js';
import { toResponse } from './response.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
const MAX_SIGNAL_LISTENERS = 5000;
/** Beyond this many, an origin is forgotten with its last connection. */
const REMEMBERED_ORIGINS = 256;

/** What `createFetch` gives. Call it as you would `fetch`, and close it when you are done. */
export interface AuthenticatingFetch {
  (input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /** Closes every connection; requests under way and later ones fail. A provider that you gave stays open. */
  close(): Promise<void>;
}

/**
 * A `fetch` that logs on by Kerberos or NTLM. Each has its own connections.
 *
 * @example
 * const fetch = createFetch({ username: 'CORP\\alice', password: 'a password' });
 * const response = await fetch('https://app.corp.test/whoami');
 * console.log(await response.json());
 * await fetch.close();
 */
export function createFetch(credentials: Credentials, options: FetchOptions = {}): AuthenticatingFetch {
  const limits = readLimits(options);
  const allowed = readOrigins(options);
  const via = readProxy(options);
  const { mechanisms, targetName } = options;
  const peerAt = (url: URL, initiators: Initiators, name: string | undefined): Peer => ({
    initiators,
    // A final dot is for DNS alone: no service is registered with one.
    targetName: name ?? `HTTP/${hostOf(url).replace(/\.$/, '')}`,
    deadline: limits.connectTimeout,
  });
  const forServers = toInitiators(credentials, mechanisms);
  const forProxy = via?.credentials && toInitiators(via.credentials, via.mechanisms ?? mechanisms);
  const proxy: HttpProxy | undefined = via && {
    url: via.url,
    peer: forProxy && { ...peerAt(via.url, forProxy, via.targetName), basic: basicFor(via, credentials) },
  };
  const dialer = new Dialer(limits, options.tls ?? {}, proxy);
  const origins = new Map<string, Origin>();

  function originOf(url: URL): Origin {
    const key = url.origin;
    const known = origins.get(key);
    if (known) return known;
    const name = typeof targetName === 'function' ? targetName(new URL(key)) : targetName;
    const route = {
      server: { ...peerAt(url, forServers, name), mutual: true },
      proxy: url.protocol === 'http:' ? proxy : undefined,
      eager: 0,
    };
    const pool = new Pool(
      limits.maxConnections,
      () => origins.size > REMEMBERED_ORIGINS && origins.delete(key),
    );
    const origin = new Origin(route, pool, dialer);
    origins.set(key, origin);
    return origin;
  }

  async function follow(first: Call): Promise<Response> {
    const tried = new Set<string>();
    for (let call = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      call.signal?.throwIfAborted();
      const asked = allowed ? allowed.has(call.url.origin) : call.url.origin === first.url.origin;
      // A redirect drops the caller's header, and the call must not go on at its origin as somebody else.
      const ownLogon = Boolean(first.headers.authorization) && call.url.origin === first.url.origin;
      // A server may answer a wrong password with a redirect, and a loop of these would lock the account.
      const target = `${call.method} ${call.url.href}`;
      const trusted = asked && !ownLogon && !tried.has(target);
      const { response, connection, attempted } = await originOf(call.url).send(call, trusted);
      if (attempted) tried.add(target);
      const { statusCode = 0, headers } = response;
      try {
        const redirects = REDIRECTS.includes(statusCode) && call.redirect !== 'manual';
        if (redirects && call.redirect === 'error') throw new Error('Unexpected redirect');
        if (!redirects || headers.location === undefined) return toResponse(response, call, hops > 0);
        call.cookies.keep(response, call.url);
        call = redirected(call, statusCode, headers.location);
      } catch (error) {
        connection.destroy();
        throw error;
      }
      await connection.discard(response);
    }
    throw new Error('Too many redirects');
  }

  async function run(input: string | URL | Request, init: RequestInit, signal: AbortSignal | undefined) {
    const call = await readCall(input, init, signal);
    try {
      return await follow(call);
    } catch (cause) {
      if (call.body instanceof OneShotBody) call.body.cancel(cause);
      throw new TypeError('fetch failed', { cause });
    }
  }

  function fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    const signal = init?.signal === undefined && input instanceof Request ? input.signal : init?.signal;
    if (!signal) return run(input, init ?? {}, undefined);
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      allowSharing(signal);
      const abort = () => reject(signal.reason);
      signal.addEventListener('abort', abort);
      run(input, init ?? {}, signal)
        .finally(() => signal.removeEventListener('abort', abort))
        .then(resolve, reject);
    });
  }

  async function close(): Promise<void> {
    dialer.close();
    await Promise.all([forServers.close(), forProxy?.close()]);
  }

  return Object.assign(fetch, { close });
}

/** One signal may serve many calls, as with the standard fetch, without a warning of a leak. */
function allowSharing(signal: AbortSignal): void {
  try {
    if (getMaxListeners(signal) === defaultMaxListeners) setMaxListeners(MAX_SIGNAL_LISTENERS, signal);
  } catch {
    // Node.js throws for a signal that has no limit, or that is not its own.
  }
}

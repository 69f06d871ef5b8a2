import { setMaxListeners } from 'node:events';
import { SecurityProviderError } from '@secprov/core';
import { ExtendedRequest } from 'ldapts';
import type { Trust } from '../tls-context.js';
import { WHO_AM_I } from './connection.js';
import { type Closable, type Endpoint, openConnection } from './open-connection.js';

const MAX_IN_FLIGHT = 64;
/** How long a server has to answer. The second round is for a slow line. */
const PATIENCE_MS = [600, 2400];

/** Whether a server says anything, be it with a certificate that is not trusted. Nothing secret is sent. */
export async function answers(
  endpoint: Endpoint,
  trust: Trust,
  patience: number,
  signal: AbortSignal,
): Promise<boolean> {
  if (signal.aborted) return false;
  const open = new Set<Closable>();
  const close = () => {
    for (const each of open) each.close();
  };
  signal.addEventListener('abort', close);
  try {
    const security = endpoint.security === 'ldaps' ? 'ldaps' : 'none';
    const connection = await openConnection({ ...endpoint, security }, trust, patience, open);
    open.add(connection);
    if (security === 'none' && !signal.aborted)
      await connection.send(new ExtendedRequest({ messageId: 0, oid: WHO_AM_I }));
    return !signal.aborted;
  } catch (error) {
    return error instanceof SecurityProviderError && error.reasonCode !== undefined;
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

/** The first of `endpoints`, in their order, that answers. Many are asked at once, so the silent cost little. */
export async function firstAnswering(
  endpoints: readonly Endpoint[],
  trust: Trust,
  closing: AbortSignal,
): Promise<Endpoint | undefined> {
  const done = new AbortController();
  const abort = () => done.abort();
  setMaxListeners(MAX_IN_FLIGHT, done.signal);
  closing.addEventListener('abort', abort);
  try {
    for (const patience of PATIENCE_MS) {
      for (let at = 0; at < endpoints.length && !closing.aborted; at += MAX_IN_FLIGHT) {
        const some = endpoints.slice(at, at + MAX_IN_FLIGHT);
        const asked = some.map((endpoint) => answers(endpoint, trust, patience, done.signal));
        for (const [index, answer] of asked.entries()) if (await answer) return some[index];
      }
    }
    return undefined;
  } finally {
    closing.removeEventListener('abort', abort);
    abort();
  }
}

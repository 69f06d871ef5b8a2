import { randomBytes } from 'node:crypto';
import { MemoryReplayCache } from '@secprov/core';
import { onTestFinished } from 'vitest';
import { PythonPeer } from '../../../lab/peers/python-peer.js';
import { acceptApRequest } from '../src/index.js';

export const SKEW = 300_000;

export function accept(token, keys, options = {}) {
  const defaults = { now: Date.now, skew: SKEW, checkBindings() {}, replayCache: new MemoryReplayCache() };
  return acceptApRequest(token, { keys, randomBytes, ...defaults, ...options });
}

/** A client of MIT Kerberos, and its first token. */
export async function mitClient(env, target, options = {}) {
  const peer = new PythonPeer(
    'gssapi_peer.py',
    { mechanism: 'kerberos', role: 'initiate', target, ...options },
    env,
  );
  onTestFinished(() => peer.close());
  return { peer, token: await peer.call('step') };
}

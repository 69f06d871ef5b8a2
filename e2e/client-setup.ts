import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import express from 'express';
import { NtlmSecurityProvider } from 'secprov';
import { createFetch } from 'secprov/client';
import { sso } from 'secprov/express';
import { onTestFinished } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { properties } from './support/local-users.js';

export const ALICE = { username: 'alice', domain: 'LOCAL', password: 'Alice-Passw0rd' };
export const BOB = { username: 'LOCAL\\bob', password: 'Bob-Passw0rd' };

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
export const streamed = (bytes) => ({ method: 'POST', body: new Blob([bytes]).stream(), duplex: 'half' });

export function client(credentials = ALICE, options = {}) {
  const fetch = createFetch(credentials, options);
  onTestFinished(() => fetch.close());
  return fetch;
}

/** A server until the test ends. `seen` has each request, with the type of its NTLM message or 0. */
export async function listen(handler, tls) {
  const seen = [];
  const server = tls ? createTlsServer(tls) : createServer();
  server.on('request', (req, res) => {
    const { method, headers, socket } = req;
    const type = Buffer.from(headers.authorization?.split(' ')[1] ?? '', 'base64')[8] ?? 0;
    seen.push({ method, headers, type, port: socket.remotePort, resumed: socket.isSessionReused?.() });
    handler(req, res);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const legs = () => seen.splice(0).map(({ method, type }) => `${method} ${type}`);
  return { url: `http${tls ? 's' : ''}://127.0.0.1:${server.address().port}`, server, seen, legs };
}

/** Our Express service with no sessions, so that each request authenticates. */
export function ourService(more = {}, tls = undefined) {
  const auth = sso({ properties: { ...properties, ...more }, logger: recordingLogger() });
  onTestFinished(() => auth.close());
  const app = express().use(auth);
  app.all('/redirect', (req, res) => res.redirect(Number(req.query.status ?? 302), req.query.to));
  app.use(async (req, res) => {
    res.json({ name: req.user?.name, method: req.method, sha256: sha256(await buffer(req)) });
  });
  return listen(app, tls);
}

/** Answers with NTLM's next 401. False: the request has an AUTHENTICATE message, which is not checked. */
export async function challenge(req, res) {
  const token = Buffer.from(req.headers.authorization?.split(' ')[1] ?? '', 'base64');
  if (token[8] === 3) return false;
  const reply = token[8] === 1 ? await new NtlmSecurityProvider(properties).acceptSecContext(token) : [];
  res.writeHead(401, { 'www-authenticate': `NTLM ${Buffer.from(reply).toString('base64')}` }).end();
  return true;
}

import { once } from 'node:events';
import express from 'express';
import { sso } from 'secprov/express';
import { expect, onTestFinished, test } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { startRedis } from '../lab/redis.js';
import { curlNegotiate, propertiesOf } from './kerberos-setup.js';
import { atHost } from './support/chromium.js';
import { curlNtlm } from './support/curl.js';
import { inDomain } from './support/domain.js';

const [computer, alice] = await Promise.all([createKerberosComputer(), kinit(USERS.alice)]);

test.each(['memory', 'Redis'])('curl passes two sso() with a ticket and with NTLM, in %s', async (kind) => {
  const redis = kind === 'Redis' ? await startRedis() : undefined;
  onTestFinished(() => redis?.stop());
  const app = express();
  for (const rules of [{}, { 'groups.allowed': 'CORP\\Domain Users' }]) {
    const auth = sso({ properties: { ...propertiesOf(computer), 'handshake.store': redis?.url, ...rules } });
    onTestFinished(() => auth.close());
    app.use(auth);
  }
  const server = app.use((req, res) => res.json(req.user)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  expect((await curlNegotiate(alice, atHost(url, computer.host))).json.name).toBe('alice');
  expect((await curlNtlm(inDomain(USERS.alice), url)).json().name).toBe('alice');
});

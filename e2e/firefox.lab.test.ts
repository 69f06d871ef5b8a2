import { text } from 'node:stream/consumers';
import express from 'express';
import { sso } from 'secprov/express';
import { expect, onTestFinished, test, vi } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { listen } from './client-setup.js';
import { propertiesOf } from './kerberos-setup.js';
import { atHost } from './support/chromium.js';
import { openInFirefox } from './support/firefox.js';

const [computer, tickets] = await Promise.all([createKerberosComputer(), kinit(USERS.alice)]);
const PAGE = `<script>fetch(location.origin + '/post', { method: 'POST', body: 'x'.repeat(100000) })</script>`;

test.each([
  ['NTLM', { 'network.auth.confirmAuth.enabled': false }, { KRB5CCNAME: 'MEMORY:none' }],
  ['Negotiate', { 'network.negotiate-auth.trusted-uris': '.corp.test' }, tickets],
])(
  'Firefox logs on by %s, and its page posts a body whole',
  { timeout: 120_000 },
  async (scheme, preferences, env) => {
    const [logger, seen] = [recordingLogger(), []];
    const auth = sso({ properties: { ...propertiesOf(computer), 'http.schemes': scheme }, logger });
    onTestFinished(() => auth.close());
    const app = express().use(auth);
    app.all(['/', '/post'], async (req, res) => {
      seen.push([req.user.name, req.user.scheme, (await text(req)).length]);
      res.send(PAGE);
    });
    const server = await listen(app);
    const url = new URL(atHost(server.url, computer.host));
    if (scheme === 'NTLM') Object.assign(url, { username: 'CORP%5Calice', password: USERS.alice.password });
    await openInFirefox(url.href, { preferences, env });
    await vi.waitFor(() => expect(seen, logger.text() + JSON.stringify(server.seen)).toHaveLength(2), 40_000);
    expect(seen).toEqual([0, 100_000].map((bytes) => ['alice', scheme, bytes]));
  },
);

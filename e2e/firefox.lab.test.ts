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
const DIALOG_FREE = { 'network.auth.confirmAuth.enabled': false, 'network.auth.force-generic-ntlm': true };

/** A script can give Firefox the password that a user would type into its dialog. */
const page = (credentials) => `<script>
  for (const [method, body] of [['GET', null], ['POST', 'x'.repeat(100000)]]) {
    const request = new XMLHttpRequest();
    request.open(method, '/data', false, ...${JSON.stringify(credentials)});
    request.send(body);
  }
</script>`;

test.each([
  ['NTLM', DIALOG_FREE, { KRB5CCNAME: 'MEMORY:none' }],
  ['Negotiate', { 'network.negotiate-auth.trusted-uris': '.corp.test' }, tickets],
])(
  'Firefox logs on by %s, and its page posts a body whole',
  { timeout: 120_000 },
  async (scheme, preferences, env) => {
    const [logger, seen] = [recordingLogger(), []];
    const auth = sso({ properties: propertiesOf(computer), logger });
    onTestFinished(() => auth.close());
    const credentials = scheme === 'NTLM' ? ['alice', USERS.alice.password] : [];
    const app = express().get('/', (_req, res) => res.send(page(credentials)));
    app.all('/data', auth, async (req, res) => {
      seen.push([req.user.name, req.user.scheme, (await text(req)).length]);
      res.end();
    });
    const server = await listen(app);
    const url = new URL(atHost(server.url, computer.host));
    await openInFirefox(url.href, { preferences, env });
    await vi.waitFor(
      () => expect(seen, logger.text() + server.seen.map(({ type }) => type)).toHaveLength(2),
      40_000,
    );
    expect(seen).toEqual([0, 100_000].map((bytes) => ['alice', scheme, bytes]));
  },
);

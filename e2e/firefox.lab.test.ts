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

const [computer, env] = await Promise.all([createKerberosComputer(), kinit(USERS.alice)]);
const PAGE = `<script>fetch(location.origin + '/post', { method: 'POST', body: 'x'.repeat(100000) })</script>`;

test('Firefox logs on with a ticket, and its page posts a body whole', { timeout: 120_000 }, async () => {
  const [logger, seen] = [recordingLogger(), []];
  const auth = sso({ properties: propertiesOf(computer), logger });
  onTestFinished(() => auth.close());
  const app = express().use(auth);
  app.all(['/', '/post'], async (req, res) => {
    seen.push([req.user.name, req.user.scheme, (await text(req)).length]);
    res.send(PAGE);
  });
  const preferences = { 'network.negotiate-auth.trusted-uris': '.corp.test' };
  await openInFirefox(atHost((await listen(app)).url, computer.host), { preferences, env });
  await vi.waitFor(() => expect(seen, logger.text()).toHaveLength(2), 90_000);
  expect(seen).toEqual([0, 100_000].map((bytes) => ['alice', 'Negotiate', bytes]));
});

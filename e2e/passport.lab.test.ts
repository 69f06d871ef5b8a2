import { expect, test } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { curlNegotiate, propertiesOf } from './kerberos-setup.js';
import { atHost } from './support/chromium.js';
import { servePassport } from './support/passport-app.js';

test("curl logs on to the strategy with a ticket, and gets the server's proof", async () => {
  const [computer, alice] = await Promise.all([createKerberosComputer(), kinit(USERS.alice)]);
  const url = await servePassport({ properties: propertiesOf(computer) });
  const { headers, json } = await curlNegotiate(alice, `${atHost(url, computer.host)}/redirect`);
  expect(json).toMatchObject({ id: 'CORP\\alice', scheme: 'Negotiate' });
  expect(headers).toMatch(/^WWW-Authenticate: Negotiate \S+/im);
});

import { createHash, randomBytes } from 'node:crypto';
import { createFetch } from 'secprov/client';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { startApache } from '../lab/apache.js';
import { DOMAIN, USERS } from '../lab/index.js';
import { createKerberosComputer, exportKeytab, kinit } from '../lab/kerberos.js';

const { spn } = await createKerberosComputer();
const apache = await startApache([], { keytab: await exportKeytab(spn) });
afterAll(() => apache.stop());
const username = `alice@${DOMAIN.dnsName}`;

test.each([
  ['a password', async () => ({ username, password: USERS.alice.password })],
  ['a keytab', async () => ({ username, keytab: await exportKeytab('alice') })],
  ["kinit's cache", async () => ({ ccache: (await kinit(USERS.alice)).KRB5CCNAME })],
])('Apache takes a Kerberos logon with %s, and gets each body whole', async (_what, make) => {
  const options = { mechanisms: ['kerberos'], targetName: spn, tls: { ca: apache.ca } };
  const fetch = createFetch(await make(), options);
  onTestFinished(() => fetch.close());
  for (const origin of [apache.http, apache.https]) {
    for (const body of [randomBytes(10), randomBytes(2_000_000)]) {
      const response = await fetch(`${origin}/kerberos`, { method: 'POST', body });
      expect(response.status, apache.errors()).toBe(200);
      expect(await response.json()).toMatchObject({
        user: `alice@${DOMAIN.realm}`,
        sha256: createHash('sha256').update(body).digest('hex'),
      });
    }
  }
});

import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DC1, DOMAIN, startServer, stopServer, USERS } from '../lab/index.js';
import { CA_PATH } from '../lab/ldap.js';
import { check, secprov, temporaryFolder } from './cli-setup.js';

const CONF = `${process.env.SECPROV_LAB_DIR}/${DC1.name}/etc/smb.conf`;

async function restartWith(text) {
  await stopServer(DC1.name);
  await writeFile(CONF, text);
  await startServer(DC1.name);
}

test('where NTLM is off, setup and check say so, and the remedy works', { timeout: 240_000 }, async () => {
  const usual = await readFile(CONF, 'utf8');
  onTestFinished(() => restartWith(usual), 120_000);
  await restartWith(usual.replace('[global]', '$&\nntlm auth = disabled'));
  const cwd = temporaryFolder();
  const setup = (...args) =>
    secprov(['setup', DOMAIN.dnsName, '--account', `OFF${Date.now() % 1e9}`, ...args], {
      cwd,
      input: USERS.administrator.password,
    });
  expect((await setup()).stderr).toMatch(/turned NTLM off.*\n.*--ca FILE/);
  expect((await setup('--ca', CA_PATH)).stderr).toBe('');

  const file = join(cwd, 'sso.properties');
  const both = await check(file);
  expect([both.failures, both.passed.includes('keys')]).toEqual([[], true]);
  expect(both.warnings).toContainEqual(expect.stringMatching(/^account: The domain has turned NTLM off/));
  await writeFile(file, (await readFile(file, 'utf8')).replace('spnego', 'ntlm'));
  expect((await check(file)).failures).toEqual([expect.stringMatching(/turned NTLM off.* -> .*kerberos/)]);
});

import { readFile, writeFile } from 'node:fs/promises';
import { expect, onTestFinished, test } from 'vitest';
import { DC1, startServer, stopServer, USERS } from '../../../lab/index.js';
import { corp, logOn, sealed } from './lab-provider.js';

const CONF = `${process.env.SECPROV_LAB_DIR}/${DC1.name}/etc/smb.conf`;

async function restartWith(text) {
  await stopServer(DC1.name);
  await writeFile(CONF, text);
  await startServer(DC1.name);
}

test('where NTLM is off, sealing says so, and the remedy works', { timeout: 240_000 }, async () => {
  const usual = await readFile(CONF, 'utf8');
  onTestFinished(() => restartWith(usual), 120_000);
  await restartWith(usual.replace('[global]', '$&\nntlm auth = disabled'));
  await expect(logOn(sealed(), USERS.alice)).rejects.toMatchObject({
    code: 'STATUS_INVALID_CONFIGURATION',
    reasonCode: 'NTLM_BLOCKED',
    message: expect.stringMatching(/NTLM turned off.*ldap\.tls\.ca\.path/),
  });
  expect((await logOn(corp(), USERS.alice)).name).toBe('alice');
});

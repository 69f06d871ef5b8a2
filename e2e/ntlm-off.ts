import { readFile, writeFile } from 'node:fs/promises';
import { afterAll, beforeAll } from 'vitest';
import { DC1, startServer, stopServer } from '../lab/index.js';

const CONF = `${process.env.SECPROV_LAB_DIR}/${DC1.name}/etc/smb.conf`;
const OFF = 'ntlm auth = disabled';

async function restartWith(text) {
  await stopServer(DC1.name);
  await writeFile(CONF, text);
  await startServer(DC1.name);
}

/** The domain has NTLM off for the tests of this file, and is then put back as it was. */
export function withNtlmOff() {
  let usual;
  beforeAll(async () => {
    const text = await readFile(CONF, 'utf8');
    if (text.includes(OFF)) return;
    usual = text;
    await restartWith(text.replace('[global]', `$&\n${OFF}`));
  }, 120_000);
  afterAll(() => usual && restartWith(usual), 120_000);
}

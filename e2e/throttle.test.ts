import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ADAPTERS, serve } from './support/adapters.js';
import { logOn, send } from './support/client.js';
import { alice, bob, properties } from './support/local-users.js';

async function start(settings) {
  const server = await serve(ADAPTERS[1], { properties: { 'http.schemes': 'NTLM, Basic', ...settings } });
  onTestFinished(server.close);
  const status = async (name, password = 'wrong') =>
    (await send(server.url, { authorization: `Basic ${btoa(`${name}:${password}`)}` })).status;
  return { url: server.url, status };
}

test('namesakes in a chain have a count each', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'secprov-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const chain = {
    'provider.classname': 'chain',
    'chain.names': 'CORP, PARTNER',
    'http.throttle.failures': 2,
  };
  for (const domain of ['CORP', 'PARTNER']) {
    writeFileSync(join(folder, domain), `version = 1\nadmin.password = ${domain}-Passw0rd\n`, {
      mode: 0o600,
    });
    chain[`chain.${domain}.provider.classname`] = 'ntlm';
    chain[`chain.${domain}.accounts.path`] = join(folder, domain);
    chain[`chain.${domain}.domain.netbios.name`] = domain;
  }
  const { status } = await start(chain);
  for (const expected of [401, 401, 429]) {
    expect(await status('CORP\\admin')).toBe(expected);
    expect(await status('PARTNER\\admin', 'PARTNER-Passw0rd')).toBe(200);
  }
  for (const name of ['admin', 'MADEUP\\admin', 'admin@made.up']) expect(await status(name)).toBe(429);
});

test('a colleague who has logged on by SSO passes at an address that is spent', async () => {
  const { url, status } = await start({ ...properties, 'http.throttle.failures': 1 });
  await logOn(url, alice);
  for (let index = 0; index < 20; index++) await status(`user${index}`);
  expect([await status('bob', bob.password), await status('alice', alice.password)]).toEqual([429, 200]);
});

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { listen } from './client-setup.js';
import { curlNegotiate, propertiesOf } from './kerberos-setup.js';
import { ADAPTERS, serve } from './support/adapters.js';
import { atHost, browse, launchChromium, newVisitor } from './support/chromium.js';
import { curlNtlm } from './support/curl.js';
import { inDomain } from './support/domain.js';

const [computer, tickets] = await Promise.all([createKerberosComputer(), kinit(USERS.alice)]);

describe.each(ADAPTERS.filter(({ web }) => web))('$name, with Negotiate and NTLM on offer', (adapter) => {
  async function start() {
    const onLogon = vi.fn();
    const { url, close } = await serve(adapter, { properties: propertiesOf(computer), onLogon });
    onTestFinished(close);
    return { url: `${atHost(url, computer.host)}/a/b?c=d`, onLogon };
  }

  test('curl logs on by Kerberos, by NTLM, and by its own choice', async () => {
    const { url } = await start();
    const { headers, json } = await curlNegotiate(tickets, url);
    expect(json).toMatchObject({ name: 'alice', scheme: 'Negotiate' });
    expect(headers).toMatch(/^www-authenticate: Negotiate \S+/im);
    expect((await curlNtlm(inDomain(USERS.bob), url)).json()).toMatchObject({ name: 'bob', scheme: 'NTLM' });
    const args = ['-q', '-sSf', '--noproxy', '*', '--max-time', '25', '--anyauth', '-u', ':', url];
    const { stdout } = await promisify(execFile)('curl', args, { env: { ...process.env, ...tickets } });
    expect(JSON.parse(stdout).name).toBe('alice');
  });

  test('Chromium with a ticket logs on by Kerberos', async () => {
    const other = await listen((_req, res) =>
      res.writeHead(401, { 'www-authenticate': 'Negotiate' }).end('no'),
    );
    const user = await browse(tickets, (await start()).url, atHost(other.url, computer.host));
    expect(user).toMatchObject({ name: 'alice', scheme: 'Negotiate' });
  });

  test('Chromium without one goes on to NTLM, and logs on once', async () => {
    const expected = { name: 'bob', scheme: 'NTLM' };
    const env = { KRB5CCNAME: 'MEMORY:none' };
    const { url, onLogon } = await start();
    const browser = await launchChromium({ args: ['--auth-server-allowlist=*.corp.test'], env });
    onTestFinished(() => browser.close());
    const { page } = await newVisitor(browser, inDomain(USERS.bob));
    const arrived = page.waitForResponse((response) => response.url() === url && response.ok());
    await page.goto(url, { waitUntil: 'commit' });
    expect(await (await arrived).json()).toMatchObject(expected);
    expect(await (await page.goto(url)).json()).toMatchObject(expected);
    expect(onLogon).toHaveBeenCalledOnce();
  });
});

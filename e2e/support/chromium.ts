import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { privateFile } from '../../lab/kerberos.js';

/**
 * Starts the `chromium` on PATH, or the one that $CHROMIUM names. Every host name leads to 127.0.0.1.
 * For Kerberos, pass `--auth-server-allowlist` in `args` and `KRB5CCNAME` in `env`.
 */
export function launchChromium({ args = [], env = {} } = {}) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install chromium, or set CHROMIUM to its path');
  return chromium.launch({
    executablePath,
    env: { ...process.env, ...env },
    args: [
      ...['--disable-gpu', '--disable-quic', '--disable-background-networking', '--no-proxy-server'],
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...args,
    ],
  });
}

/**
 * A page with cookies and remembered credentials of its own, until the test ends. The browser's password
 * dialog is answered with `visitor.user`, once for a request; with no user, or a second time, it is cancelled.
 * `visitor.prompts` counts those dialogs. `options` are those of Playwright's `newContext`.
 */
export async function newVisitor(browser, user, options = {}) {
  // Chromium has no switch to trust a CA. It still binds a logon to the certificate that it saw.
  const context = await browser.newContext({ ignoreHTTPSErrors: true, ...options });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  const visitor = { page, context, user, prompts: 0 };

  const devtools = await context.newCDPSession(page);
  // The page may have left, or been closed, since the event.
  const reply = (method, parameters) => devtools.send(method, parameters).catch(() => {});
  const answered = new Set();
  devtools.on('Fetch.requestPaused', ({ requestId }) => reply('Fetch.continueRequest', { requestId }));
  devtools.on('Fetch.authRequired', ({ requestId }) => {
    const { name: username, password } = visitor.user ?? {};
    const authChallengeResponse =
      username && !answered.has(requestId)
        ? { response: 'ProvideCredentials', username, password }
        : { response: 'CancelAuth' };
    answered.add(requestId);
    visitor.prompts++;
    return reply('Fetch.continueWithAuth', { requestId, authChallengeResponse });
  });
  await devtools.send('Fetch.enable', { handleAuthRequests: true });
  return visitor;
}

/** `url` under a host name, as the browser of a domain PC would know it. */
export function atHost(url, host = 'web.corp.test') {
  return url.replace('127.0.0.1', host);
}

/** Playwright's contexts are incognito, where Chromium uses no tickets. This has an ordinary profile. */
export async function pageWithTickets(env, url, { first = url, timeout = 25_000 } = {}) {
  const args = [
    ...[
      '--headless',
      '--no-sandbox',
      '--disable-gpu',
      '--disable-background-networking',
      '--no-proxy-server',
    ],
    // A mapped host would put the address in the service name.
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE *.corp.test',
    '--auth-server-allowlist=*.corp.test',
    `--user-data-dir=${await privateFile('profile')}`,
  ];
  const options = { env: { ...process.env, ...env }, timeout };
  const visit = (page) =>
    promisify(execFile)(process.env.CHROMIUM ?? 'chromium', [...args, '--dump-dom', page], options);
  // On Linux, a new profile loads the GSS-API library only after it has once been offered Negotiate.
  await visit(first);
  return (await visit(url)).stdout;
}

/** The JSON that `url` shows to a Chromium with the tickets of `env`. */
export async function browse(env, url, first = url) {
  const stdout = await pageWithTickets(env, url, { first });
  expect(stdout).toContain('<pre>');
  return JSON.parse(/<pre>(.*)<\/pre>/s.exec(stdout)[1]);
}

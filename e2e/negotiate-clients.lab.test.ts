import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { promisify } from 'node:util';
import express from 'express';
import { sso } from 'secprov/express';
import { describe, expect, onTestFinished, test } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, ENCRYPTION, exportKeytab, kinit } from '../lab/kerberos.js';
import { startNginx } from '../lab/nginx.js';
import { PythonPeer } from '../lab/peers/python-peer.js';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { listen } from './client-setup.js';
import { firstToken, logOn, mit, propertiesOf, provider, send } from './kerberos-setup.js';
import { launchChromium, newVisitor } from './support/chromium.js';
import { inDomain } from './support/domain.js';
import { FRAMEWORKS, serveExample } from './support/example.js';
import { alice as localAlice, properties as localUsers } from './support/local-users.js';

const [computer, weak, tickets] = await Promise.all([
  createKerberosComputer(),
  createKerberosComputer(ENCRYPTION.rc4),
  kinit(USERS.alice),
]);
const replyOf = ({ headers }) =>
  Buffer.from(/^Negotiate ([^,]+)/.exec(headers.get('www-authenticate'))[1], 'base64');

async function service(properties, options = {}) {
  const logger = recordingLogger();
  const auth = sso({ provider: provider(properties, { logger, ...options }), logger });
  onTestFinished(() => auth.close());
  const app = express().use(auth, (req, res) => res.json({ name: req.user.name }));
  return { ...(await listen(app)), logger };
}

/** With no upstream block, nginx opens a connection for each request. */
async function behindNginx(url, { prefix = '', more = '' } = {}) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  const nginx = await startNginx(
    (address) => `daemon off; pid nginx.pid; error_log stderr; events {}
http { access_log off; ${temporary.join(' ')}
  server { listen ${address};
    location ${prefix}/ { proxy_pass ${url}/; proxy_redirect off; proxy_set_header X-Forwarded-Host $http_host; ${more} }
  } }`,
  );
  onTestFinished(() => nginx.stop());
  return nginx.url;
}

describe("MIT's SPNEGO with a ticket and a password, through a proxy that changes connection", () => {
  test.each([
    [
      'its ticket is RC4',
      () => propertiesOf(weak),
      weak,
      inDomain(USERS.alice),
      /msDS-SupportedEncryptionTypes/,
    ],
    [
      'its ticket has another key',
      () => ({ ...propertiesOf(computer), 'kerberos.salt': 'x' }),
      computer,
      inDomain(USERS.alice),
      /does not decrypt/,
    ],
    [
      'its first choice is not ours',
      () => ({ ...localUsers, 'provider.classname': 'spnego' }),
      computer,
      localAlice,
      undefined,
    ],
  ])('logs on by NTLM where %s', async (_, properties, { target }, user, cause) => {
    const { url, seen, logger } = await service(properties());
    const front = await behindNginx(url);
    const env = {
      ...tickets,
      NTLM_USER_FILE: scratchFile(`${user.name.replace('\\', ':')}:${user.password}\n`),
    };
    const peer = new PythonPeer('gssapi_peer.py', { role: 'initiate', mechanism: 'spnego', target }, env);
    onTestFinished(() => peer.close());
    let [token, response] = [await peer.call('step')];
    for (const status of [401, 401, 200]) {
      response = await send(front, token);
      expect(response.status, logger.text()).toBe(status);
      token = await peer.call('step', replyOf(response));
    }
    expect([await response.json(), peer.complete]).toEqual([{ name: 'alice' }, true]);
    expect(new Set(seen.map(({ port }) => port)).size).toBe(3);
    if (cause) expect(logger.text()).toMatch(cause);
  });
});

test('MIT reads our answer to a clock that is off', async () => {
  const { url } = await service(propertiesOf(computer), { now: () => Date.now() + 600_000 });
  const peer = mit(tickets, computer);
  const response = await send(url, await peer.call('step'));
  await expect(peer.call('step', replyOf(response))).rejects.toThrow(/Clock skew too great/);
});

test('a ticket for an alias is taken by a keytab that has its key under other names', async () => {
  const other = await createKerberosComputer();
  const [own, foreign] = (
    await Promise.all([computer.sAMAccountName, other.spn].map((name) => exportKeytab(name)))
  ).map((path) => readFileSync(path));
  const keytab = scratchFile(Buffer.concat([foreign, own.subarray(2)]), 'keytab');
  const parent = provider({ 'provider.classname': 'spnego', 'kerberos.keytab.path': keytab });
  expect((await logOn(parent, firstToken(tickets, computer))).getIdentity()).toBe('CORP\\alice');
});

test("wget's NTLMv1 is named in the log, with its user", async () => {
  const { url, logger } = await service(localUsers);
  const args = [
    '--no-config',
    '--no-proxy',
    '-qO-',
    '--tries=1',
    '--user=alice',
    `--password=${localAlice.password}`,
    url,
  ];
  await expect(promisify(execFile)('wget', args)).rejects.toMatchObject({ code: 6 });
  expect(logger.entries.at(-1)).toMatchObject({
    reason: 'An NTLMv1 response is refused',
    claimedName: 'alice',
  });
});

async function visitor(user) {
  const browser = await launchChromium({ args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.*'] });
  onTestFinished(() => browser.close());
  return newVisitor(browser, user);
}

test('behind a proxy that folds the offers into one header, Chromium needs http.schemes to name one', async () => {
  const { page } = await visitor(localAlice);
  const statuses = [];
  for (const schemes of ['Negotiate, NTLM', 'NTLM']) {
    const auth = sso({
      properties: { ...localUsers, 'provider.classname': 'spnego', 'http.schemes': schemes },
      logger: recordingLogger(),
    });
    onTestFinished(() => auth.close());
    const { url } = await listen(express().use(auth, (_req, res) => res.send('in')));
    // Node joins the lines of a header that it reads.
    const proxy = await listen((req, res) =>
      req.pipe(
        request(url, { headers: req.headers }, (answer) =>
          answer.pipe(res.writeHead(answer.statusCode, answer.headers)),
        ),
      ),
    );
    statuses.push((await page.goto(proxy.url)).status());
  }
  expect(statuses).toEqual([401, 200]);
});

test.each([
  [FRAMEWORKS[0], 'http.basePath', { 'http.basePath': '/hr' }, ''],
  [FRAMEWORKS[1], 'X-Forwarded-Prefix', {}, 'proxy_set_header X-Forwarded-Prefix /hr;'],
])('the %s example works where nginx strips /hr/, by %s', async (framework, _, properties, more) => {
  const example = await serveExample(framework, {
    ...localUsers,
    'http.proxies': '127.0.0.0/8',
    ...properties,
  });
  const front = await behindNginx(example.url, { prefix: '/hr', more });
  const { page, context } = await visitor();
  const targets = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('a, form')].map((each) => new URL(each.href ?? each.action).pathname),
    );
  await page.goto(`${front}/hr/?from=mail`);
  await page.getByLabel('User name').fill(localAlice.name);
  expect(await targets()).toEqual(['/hr/', '/hr/login', '/hr/login']);
  await page.getByLabel('Password').fill(localAlice.password);
  await page.getByRole('button', { name: 'Log on' }).click();
  await page.getByRole('heading', { name: /Hello/ }).waitFor();
  expect([page.url(), await targets()]).toEqual([
    `${front}/hr/?from=mail`,
    ['/hr/', '/hr/login', '/hr/whoami'],
  ]);
  await page.getByRole('button', { name: 'Log out' }).click();
  await page.waitForURL(`${front}/hr/login`);
  expect(await context.cookies()).toContainEqual(
    expect.objectContaining({ name: 'secprov.mode', path: '/hr' }),
  );
});

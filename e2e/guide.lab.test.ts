// Runs the blocks of docs/guide.md, from step 5 on, with the lab as the company.
// Names, addresses and folders change. Nothing is installed, and the test starts the servers in place of systemd.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DOMAIN, USERS } from '../lab/index.js';
import { kinit } from '../lab/kerberos.js';
import { startNginx } from '../lab/nginx.js';
import { ownAddress, runServer } from '../lab/own-server.js';
import { startRedis } from '../lab/redis.js';
import { curl, curlNtlm } from './support/curl.js';
import { temporaryFile } from './support/example.js';

const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const guide = readFileSync(inCheckout('docs/guide.md'), 'utf8');
const blocks = [...guide.matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, code]) => code);

const name = `guide${randomBytes(4).toString('hex')}`;
const host = `${name}.${DOMAIN.dnsName}`;
const site = `https://${host}`;
const address = ownAddress();
const folder = mkdtempSync(join(tmpdir(), 'secprov-guide-'));
const trust = ['--cacert', join(folder, 'hello.pem')];
const asBrowser = [...trust, '-L', '-H', 'Accept: text/html'];
const { administrator, alice, bob } = USERS;
const servers = [];
let setupOutput;
let app;
let startApp;

/** The one block that holds `text`, with this test's names in it. */
function block(text) {
  const found = blocks.filter((code) => code.includes(text));
  if (found.length !== 1) throw new Error(`The guide has ${found.length} blocks with ${text}`);
  return found[0]
    .replaceAll('app.corp.test', host)
    .replaceAll('WEB1', name.toUpperCase())
    .replaceAll(/\/etc\/(ssl\/\w+\/)?hello\./g, `${folder}/hello.`)
    .replaceAll('npx --no-install secprov', `node '${inCheckout('dist/src/cli.js')}'`)
    .replaceAll('sudo ', '');
}

const hereDocument = (text) => /<<'END'\n(.*)^END$/ms.exec(block(text))[1];

/** Runs commands in the app's folder, types `password` at them, and returns what they print. */
async function shell(commands, password = '') {
  const env = { ...process.env, no_proxy: '*', KRB5CCNAME: `FILE:${folder}/tickets` };
  const running = promisify(execFile)('bash', ['-ec', commands], { cwd: folder, env, timeout: 50_000 });
  running.child.stdin.on('error', () => {}).end(`${password}\n`);
  return (await running).stdout;
}

function nginxConfiguration(listen) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const sites = hereDocument('proxy_pass')
    .replace('listen 80', `listen ${listen}`)
    .replace('listen 443', `listen ${address}:443`)
    .replace('127.0.0.1:3000', `${address}:3000`);
  return `daemon off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(' ')} ${sites} }`;
}

beforeAll(async () => {
  // That example depends on the same packages as the guide's app, and links to the built checkout.
  symlinkSync(inCheckout('examples/cluster/node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'app.mjs'), block('// app.mjs'));
  writeFileSync(join(folder, 'server.mjs'), block('// server.mjs').replaceAll('127.0.0.1', address));

  [setupOutput] = await Promise.all([
    shell(block('secprov setup'), administrator.password),
    shell(
      block('samba-tool').replace('192.0.2.20', address).replace(' app ', ` ${name} `),
      administrator.password,
    ),
    shell(block('SESSION_SECRET=$(') + block('openssl req')),
  ]);
  writeFileSync(join(folder, 'sso.properties'), hereDocument('tee -a sso.properties'), { flag: 'a' });

  const redis = await startRedis();
  servers.push(redis);
  const [, secret] = readFileSync(join(folder, 'hello.env'), 'utf8').trim().split('=');
  const env = { ...process.env, NODE_ENV: 'production', REDIS_URL: redis.url, SESSION_SECRET: secret };
  startApp = () => runServer(process.execPath, ['server.mjs'], address, 3000, { cwd: folder, env });
  app = await startApp();
  servers.push(await startNginx(nginxConfiguration, address));
}, 120_000);

afterAll(async () => {
  await Promise.all([app, ...servers].map((server) => server?.stop()));
  rmSync(folder, { recursive: true });
});

test('setup prints what the guide shows', () => {
  expect(setupOutput).toBe(block('Created CN=').replaceAll('/opt/hello', folder));
});

test('every line of the check says ok', async () => {
  const report = await shell(block('secprov check sso.properties --host'), alice.password);
  expect(report).toMatch(/^(ok .*\n)+\n\d+ passed, 0 failed/);
});

test('the NTLM command logs on, and gets a Secure cookie', async () => {
  const command = block("--ntlm -u 'alice@corp.test'").replace(alice.upn, `${alice.upn}:${alice.password}`);
  const answer = await shell(command);
  expect(answer).toMatch(/200 OK.*^Set-Cookie: [^\n]*Secure.*\{"hello":"alice","scheme":"NTLM"\}$/ms);
});

test('the Kerberos commands log on', async () => {
  const printed = await shell(block('kinit ').replace(/^.*apt-get.*$/m, ''), alice.password);
  expect(printed).toContain('{"hello":"alice","scheme":"Negotiate"}');
  expect(printed).toContain(`HTTP/${host}`);
});

test('the form command logs on', async () => {
  expect(await shell(block('--data-urlencode'), alice.password)).toBe('{"hello":"alice","scheme":"Form"}');
});

test('the ticket of a user in 1,000 groups gets as far as the group rule', async () => {
  const { KRB5CCNAME } = await kinit(USERS.manyGroups);
  const negotiate = `curl ${trust.join(' ')} --negotiate -u : -o /dev/null -w '%{http_code}'`;
  expect(await shell(`KRB5CCNAME=${KRB5CCNAME} ${negotiate} ${site}/`)).toBe('403');
});

test('the form logs on, the session outlasts a restart, and logout ends it', async () => {
  const jar = temporaryFile();
  const visit = (...args) => curl(...asBrowser, '-b', jar, '-c', jar, ...args);
  const post = (password) =>
    visit('-H', `Origin: ${site}`, '-d', `username=alice&password=${password}`, `${site}/login`);

  expect((await post('wrong')).content).toContain('That did not work');
  expect((await post(alice.password)).json()).toEqual({ hello: 'alice', scheme: 'Form' });
  await app.stop();
  app = await startApp();
  expect((await visit(`${site}/reports`)).json()).toEqual({ reports: [] });
  expect((await visit(`${site}/?logout`)).content).toContain('name="password"');
  expect((await visit(`${site}/reports`)).content).toContain('name="password"');
});

test('a user outside Staff gets 403', async () => {
  expect((await curlNtlm({ ...bob, name: bob.upn }, ...trust, site)).status).toBe(403);
});

test('plain HTTP leads to HTTPS', async () => {
  expect((await curl('-i', `http://${host}:8080/reports`)).content).toContain(`Location: ${site}/reports`);
});

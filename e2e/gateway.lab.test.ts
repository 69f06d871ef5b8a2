import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { labUser } from '../lab/accounts.js';
import { startCaddy } from '../lab/caddy.js';
import { createUser, LOCKOUT_THRESHOLD, ldbModify, USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { userRecord } from '../lab/ldif.js';
import { startNginx } from '../lab/nginx.js';
import { ownAddress } from '../lab/own-server.js';
import { startGateway } from './gateway-setup.js';
import { curlNegotiate, mit, propertiesOf } from './kerberos-setup.js';
import { launchChromium, newVisitor, pageWithTickets } from './support/chromium.js';
import { logOn, send } from './support/client.js';
import { curl, curlNtlm } from './support/curl.js';
import { inDomain } from './support/domain.js';

const alice = inDomain(USERS.alice);
const FORGED = Object.fromEntries(
  ['User', 'Groups', 'Name', 'Email'].flatMap((name) =>
    [`Remote-${name}`, `Remote_${name}`, `Remote.${name}`].map((header) => [header, 'forged']),
  ),
);

const example = (name, gateway, app) =>
  readFileSync(new URL(`../examples/gateway/${name}`, import.meta.url), 'utf8')
    .replaceAll('127.0.0.1:9091', new URL(gateway.url).host)
    .replaceAll('127.0.0.1:3000', `127.0.0.1:${app.address().port}`);

const PROXIES = {
  nginx: (gateway, app, address) =>
    startNginx((listen) => example('nginx.conf', gateway, app).replace('127.0.0.1:8080', listen), address),
  Caddy: (gateway, app, address) =>
    startCaddy(
      (host) => example('Caddyfile', gateway, app).replace('bind 127.0.0.1', `bind ${host}`),
      address,
    ),
};

let app;
let reached = 0;
let browser;
let tickets;
let crowd;

beforeAll(async () => {
  app = createServer({ maxHeaderSize: 65_536 }, async (incoming, response) => {
    reached++;
    const body = Buffer.concat(await incoming.toArray()).toString();
    response.writeHead(incoming.url === '/forbidden' ? 403 : 200, {
      'Content-Type': 'application/json',
      'Set-Cookie': 'own=1',
    });
    response.end(JSON.stringify({ ...incoming.headers, url: incoming.url, body }));
  });
  app.on('upgrade', ({ headers }, socket) =>
    socket.end(
      `HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSeen: ${headers['remote-user']}\r\n\r\n`,
    ),
  );
  await once(app.listen(0, '127.0.0.1'), 'listening');
  [browser, tickets] = await Promise.all([
    launchChromium({ args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE *.corp.test'] }),
    kinit(USERS.alice),
  ]);
  const tag = randomBytes(4).toString('hex');
  crowd = Array.from({ length: 50 }, (_, index) => labUser(`crowd${tag}-${index}`, `Passw0rd-${index}`));
  const record = (user, index) =>
    userRecord(user, { displayName: `Weiß, ${index}`, mail: `${index}@corp.test` });
  await ldbModify(crowd.map(record).join('\n'));
}, 180_000);
afterAll(async () => {
  app?.close();
  await browser?.close();
});

describe.each(Object.keys(PROXIES))("through %s with the example's configuration", (name) => {
  let computer;
  let gateway;
  let proxy;
  let url;

  beforeAll(async () => {
    const address = ownAddress();
    computer = await createKerberosComputer(undefined, address);
    gateway = await startGateway({
      ...propertiesOf(computer),
      excludes: '/public/*',
      'account.attributes': 'mail',
      'groups.denied': 'Domain Admins',
      'http.schemes': 'Negotiate, NTLM, Basic',
      'http.allowInsecurePasswords': true,
    });
    proxy = await PROXIES[name](gateway, app, address);
    url = proxy.url.replace(address, computer.host);
  });
  afterAll(() => Promise.all([proxy?.stop(), gateway?.stop()]));

  const post = ({ name: username, password }, query = '') =>
    curl('-i', `${url}/secprov/login${query}`, '-d', String(new URLSearchParams({ username, password })));
  const cookieIn = ({ content }) => /^set-cookie: (secprov-gateway=[^;]+)/im.exec(content)[1];

  test('curl logs on by Kerberos, NTLM, Basic and the form, and the app gets no credentials', async () => {
    const seen = [
      (await curlNegotiate(tickets, url)).json,
      (await curlNtlm(alice, url)).json(),
      (await curl('-u', `${alice.name}:${alice.password}`, url)).json(),
      (await send(url, { cookie: cookieIn(await post(alice)) })).user,
    ];
    for (const headers of seen) {
      expect(headers['remote-user']).toBe('CORP\\alice');
      expect(headers['remote-groups'].split(',')).toEqual(
        expect.arrayContaining(['CORP\\Testers', 'CORP\\Staff']),
      );
      expect(headers.authorization).toBeUndefined();
    }
  });

  test("a client's own forwarded headers open nothing, and none that names a path reaches the app", async () => {
    const paths = ['x-original-url', 'x-rewrite-url', 'x-forwarded-prefix'];
    const headers = {
      ...Object.fromEntries(paths.map((header) => [header, '/admin'])),
      'x-forwarded-uri': '/public/a',
      'secprov-relay': 'on',
      'secprov-refusal': Buffer.from('[418,{},""]').toString('base64url'),
    };
    for (const path of ['/admin', '/refusal', '/auth'])
      expect((await send(url + path, { headers })).status).toBe(401);
    const { user: seen } = await send(`${url}/public/a`, { headers });
    expect([seen.url, paths.filter((header) => header in seen)]).toEqual(['/public/a', []]);
  });

  test('a stranger gets every offer, each on its own line', async () => {
    const { status, offers } = await send(url);
    expect([status, offers.map((offer) => offer.split(' ')[0])]).toEqual([
      401,
      ['Negotiate', 'NTLM', 'Basic'],
    ]);
    expect((await send(url, { method: 'POST', body: 'a=b' })).status).toBe(401);
  });

  test("Kerberos's last token and the session cookie come with the app's own response", async () => {
    const peer = mit(tickets, computer);
    const first = await send(url, { scheme: 'Negotiate', token: await peer.call('step') });
    await peer.call('step', Buffer.from(first.offers[0].split(' ')[1], 'base64'));
    expect([peer.complete, first.cookie]).toEqual([true, expect.stringContaining('own=1')]);
    const next = await send(`${url}/a?b=c`, { cookie: first.cookie, method: 'POST', body: 'text' });
    expect(next.user).toMatchObject({ 'remote-user': 'CORP\\alice', url: '/a?b=c', body: 'text' });
    expect(next.offers).toBeUndefined();
    expect([first, next].map(({ headers }) => headers['cache-control'])).toEqual(['no-store', undefined]);
    const own = await send(`${url}/forbidden`, { cookie: first.cookie });
    expect([own.status, JSON.parse(own.content).url]).toEqual([403, '/forbidden']);
  });

  test('Chromium logs on by Kerberos', { timeout: 90_000 }, async () => {
    const page = await pageWithTickets(tickets, url, { timeout: 40_000 });
    expect(page).toContain('"remote-user":"CORP\\\\alice"');
  });

  test('Chromium logs on by NTLM, logs off, and comes back as another by the form', async () => {
    const { page } = await newVisitor(browser, alice);
    const seen = async () => JSON.parse(await page.locator('pre').innerText());
    await page.goto(url);
    expect((await seen())['remote-user']).toBe('CORP\\alice');
    await page.goto(`${url}/secprov/logout`);
    await page.getByRole('button', { name: 'Log off' }).click();
    await page.getByRole('heading', { name: 'Log on' }).waitFor();
    await page.goto(`${url}/report?a=1&b=2`);
    for (const password of ['wrong', crowd[0].password]) {
      if (password !== 'wrong') await page.getByRole('alert').waitFor();
      await page.getByLabel('User name').fill(crowd[0].name);
      await page.getByLabel('Password').fill(password);
      await page.getByRole('button', { name: 'Log on' }).click();
    }
    expect(await seen()).toMatchObject({ 'remote-user': `CORP\\${crowd[0].name}`, url: '/report?a=1&b=2' });
  });

  test('Chromium reaches the form when its dialog is cancelled', async () => {
    const { page } = await newVisitor(browser, undefined);
    await page.goto(`${url}/report`);
    await page.getByLabel('Password').waitFor();
    expect(page.url()).toBe(`${url}/secprov/login?returnTo=%2Freport`);
  });

  test("the directory's name and address reach the app, after a ticket and after NTLM", async () => {
    const expected = (index) => ({
      'remote-name': `Wei%C3%9F, ${index}`,
      'remote-email': `${index}@corp.test`,
    });
    expect((await curlNegotiate(await kinit(crowd[1]), url)).json).toMatchObject(expected(1));
    expect((await curlNtlm(inDomain(crowd[2]), url)).json()).toMatchObject(expected(2));
  });

  test('50 users at once each stay themselves', { timeout: 90_000 }, async () => {
    const visit = async (user) => {
      const first = await logOn(url, inDomain(user));
      const later = await Promise.all([1, 2, 3].map(() => send(url, { cookie: first.cookie })));
      return [first, ...later].map((response) => response.user?.['remote-user']);
    };
    expect(await Promise.all(crowd.map(visit))).toEqual(
      crowd.map((user) => Array(4).fill(`CORP\\${user.name}`)),
    );
  });

  test('a user in 1,000 groups gets in with a ticket, and then with the cookie', async () => {
    const { json, headers } = await curlNegotiate(await kinit(USERS.manyGroups), url);
    const again = await send(url, { cookie: cookieIn({ content: headers }) });
    for (const seen of [json, again.user])
      expect(seen['remote-groups'].split(',').filter((group) => /^CORP\\Many\d+$/.test(group))).toHaveLength(
        1000,
      );
  });

  test('the largest token of Windows reaches the gateway', async () => {
    expect((await send(url, { scheme: 'Negotiate', token: Buffer.alloc(48_000) })).status).toBe(401);
  });

  test('a name outside ASCII arrives percent-encoded', async () => {
    const { user } = await logOn(url, inDomain(USERS.nonAscii));
    expect(user['remote-user']).toBe('CORP\\j%C3%BCrgen.wei%C3%9F');
  });

  test('one wrong password is one attempt', async () => {
    const user = inDomain(await createUser());
    for (let count = 1; count < LOCKOUT_THRESHOLD; count++)
      expect((await logOn(url, { ...user, password: `wrong${count}` })).status).toBe(401);
    expect((await logOn(url, user)).status).toBe(200);
  });

  test("a client's own Remote-* headers never arrive", async () => {
    expect((await send(url, { headers: FORGED })).status).toBe(401);
    const open = await send(`${url}/public/a`, { headers: FORGED, authorization: 'Basic b3du' });
    const known = await logOn(url, alice, {
      headers: { ...FORGED, connection: 'Remote-User, Remote-Groups' },
    });
    expect([open.user['remote-user'] ?? '', known.user['remote-user']]).toEqual(['', 'CORP\\alice']);
    expect(open.content + known.content).not.toMatch(/forged|\{http\./);
    expect(open.user.authorization).toBe('Basic b3du');
  });

  test('excludes and group rules hold, whatever the client forwards', async () => {
    const before = reached;
    const headers = { 'X-Forwarded-Uri': '/public/a', 'X-Forwarded-Method': 'OPTIONS' };
    expect((await send(`${url}/secret`, { headers })).status).toBe(401);
    for (const path of [
      '/public/../secret',
      '/public/%2e%2e/secret',
      '/secret?/public/a',
      '/secprov/../secret',
    ])
      expect((await curl('--path-as-is', url + path)).status).toBeGreaterThanOrEqual(400);
    const preflight = { origin: 'http://other.test', 'access-control-request-method': 'PUT' };
    expect((await send(url, { method: 'OPTIONS', headers: preflight })).status).toBe(403);
    expect((await logOn(url, inDomain(USERS.administrator))).status).toBe(403);
    expect(reached).toBe(before);
  });

  test('a WebSocket opens from its own origin only', async () => {
    const { cookie } = await logOn(url, alice);
    const open = async (origin) => {
      const headers = {
        cookie,
        origin,
        connection: 'Upgrade',
        upgrade: 'websocket',
        'sec-websocket-version': 13,
      };
      const outgoing = request(url, { headers, agent: false }).end();
      const [response] = await Promise.race([once(outgoing, 'upgrade'), once(outgoing, 'response')]);
      response.socket.destroy();
      return [response.statusCode, response.headers.seen];
    };
    expect(await open(url)).toEqual([101, 'CORP\\alice']);
    expect(await open('http://other.corp.test')).toEqual([403, undefined]);
  });

  test('with the gateway down nobody gets in', async () => {
    const own = await startGateway({ ...propertiesOf(computer), excludes: '/public/*' });
    onTestFinished(() => own.stop());
    const front = await PROXIES[name](own, app);
    onTestFinished(() => front.stop());
    const { cookie, status } = await logOn(front.url, alice);
    expect([status, await own.stop('SIGTERM')]).toEqual([200, 0]);
    const before = reached;
    for (const path of ['/', '/public/a'])
      expect((await send(front.url + path, { cookie, headers: FORGED })).status).toBeGreaterThanOrEqual(500);
    expect(reached).toBe(before);
  });
});

const PLAIN = {
  nginx: (gateway, app, address) =>
    startNginx(
      (listen) => `daemon off; pid nginx.pid; error_log stderr; events {}
        http {
          access_log off;
          ${['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
          server {
            listen ${listen};
            location / {
              auth_request /ask;
              auth_request_set $user $upstream_http_remote_user;
              proxy_set_header Remote-User $user;
              proxy_pass http://127.0.0.1:${app.address().port};
            }
            location = /ask {
              internal;
              proxy_pass_request_body off;
              proxy_set_header Content-Length "";
              proxy_set_header X-Forwarded-Method $request_method;
              proxy_set_header X-Forwarded-Uri $request_uri;
              proxy_set_header X-Forwarded-Host $http_host;
              proxy_set_header X-Forwarded-Proto $scheme;
              proxy_pass ${gateway.url}/auth;
            }
          }
        }`,
      address,
    ),
  Caddy: (gateway, app, address) =>
    startCaddy(
      (host, port) => `{
          admin off
          auto_https off
        }
        http://:${port} {
          bind ${host}
          forward_auth ${new URL(gateway.url).host} {
            uri /auth
            copy_headers Remote-User
          }
          reverse_proxy 127.0.0.1:${app.address().port}
        }`,
      address,
    ),
};

test.each(Object.keys(PLAIN))(
  '%s that only asks at /auth lets in users, and nobody else',
  async (name) => {
    const address = ownAddress();
    const computer = await createKerberosComputer(undefined, address);
    const gateway = await startGateway({ ...propertiesOf(computer), excludes: '/public/*' });
    onTestFinished(() => gateway.stop());
    const proxy = await PLAIN[name](gateway, app, address);
    onTestFinished(() => proxy.stop());
    const url = proxy.url.replace(address, computer.host);

    expect((await curlNegotiate(tickets, url)).json['remote-user']).toBe('CORP\\alice');
    expect((await curlNtlm(alice, url)).json()['remote-user']).toBe('CORP\\alice');
    const headers = { 'remote-user': 'forged', 'x-forwarded-uri': '/public/a' };
    expect((await send(`${url}/public/a`, { headers })).user['remote-user'] ?? '').toBe('');
    const before = reached;
    for (const path of ['/admin', '/secprov/login', '/secprov/logout', '/?secprov.logout'])
      for (const more of [{}, { 'secprov-relay': 'on' }])
        await send(url + path, { headers: { ...headers, ...more } });
    expect(reached).toBe(before);
  },
  60_000,
);

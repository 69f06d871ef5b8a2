import { PasswordCredential } from 'secprov';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, ENCRYPTION, kinit } from '../lab/kerberos.js';
import { startRedis } from '../lab/redis.js';
import { curlNegotiate, firstToken, mit, propertiesOf, provider, send } from './kerberos-setup.js';
import { atHost, browse, launchChromium, newVisitor } from './support/chromium.js';
import { curlNtlm } from './support/curl.js';
import { domainGroups, heldByController, inDomain } from './support/domain.js';
import { FRAMEWORKS, serveExample } from './support/example.js';

const [computer, other, alice] = await Promise.all([
  createKerberosComputer(),
  createKerberosComputer(),
  kinit(USERS.alice),
]);
const properties = propertiesOf(computer);
const whoami = ({ url }) => `${atHost(url, computer.host)}/whoami`;
const comparable = ({ scheme: _, groups, ...user }) => ({ ...user, groups: domainGroups(groups) });
const logged = ({ output }, pattern) => vi.waitFor(() => expect(output.stderr).toMatch(pattern), 5000);

describe.each(FRAMEWORKS)('the %s example', (framework) => {
  test('curl and Chromium log on with a ticket, as the same user as with NTLM', async () => {
    const example = await serveExample(framework, properties);
    expect((await fetch(`${example.url}/whoami`)).headers.get('www-authenticate')).toBe('Negotiate, NTLM');
    const curl = await curlNegotiate(alice, whoami(example));
    const chromium = await browse(alice, whoami(example));
    const ntlm = (await curlNtlm(inDomain(USERS.alice), `${example.url}/whoami`)).json();
    expect(comparable(ntlm)).toEqual({ ...(await heldByController(USERS.alice)), identity: 'CORP\\alice' });
    expect([curl.json, chromium].map(comparable)).toEqual([ntlm, ntlm].map(comparable));
    expect([curl.json.scheme, chromium.scheme]).toEqual(['Negotiate', 'Negotiate']);
    expect(curl.headers).toMatch(/^www-authenticate: Negotiate o/im);
  });
});

test('MIT accepts the mutual-authentication token', async () => {
  const { url } = await serveExample('express', properties);
  const peer = mit(alice, computer);
  const response = await send(url, await peer.call('step'));
  await peer.call('step', Buffer.from(response.headers.get('www-authenticate').split(' ')[1], 'base64'));
  expect([response.status, peer.complete]).toEqual([200, true]);
});

test('Chromium without a ticket falls back to NTLM', async () => {
  const example = await serveExample('express', properties);
  const browser = await launchChromium({
    args: ['--auth-server-allowlist=*.corp.test'],
    env: { KRB5CCNAME: 'MEMORY:none' },
  });
  onTestFinished(() => browser.close());
  const { page } = await newVisitor(browser, inDomain(USERS.alice));
  const json = await (await page.goto(whoami(example))).json();
  expect(json).toMatchObject({ identity: 'CORP\\alice', scheme: 'NTLM' });
});

test('a user in 1,000 groups', async () => {
  const example = await serveExample('express', { ...properties, 'groups.allowed': 'Many1000' });
  const { json } = await curlNegotiate(await kinit(USERS.manyGroups), whoami(example));
  expect(comparable(json)).toMatchObject(await heldByController(USERS.manyGroups));
  expect(json.groups.length).toBeGreaterThan(1000);
});

test("another service's ticket and an RC4 ticket are refused, and the log says why", async () => {
  const weak = await createKerberosComputer(ENCRYPTION.rc4);
  const example = await serveExample('express', propertiesOf(weak));
  for (const [service, reason] of [
    [other, /another service/],
    [weak, /msDS-SupportedEncryptionTypes/],
  ]) {
    const response = await send(example.url, await firstToken(alice, service));
    expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, 'Negotiate, NTLM']);
    await logged(example, reason);
  }
});

test('two processes on Redis: a ticket works once, and wrapped NTLM may end at the other', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  const shared = { ...properties, 'handshake.store': redis.url };
  const [one, two] = await Promise.all([serveExample('express', shared), serveExample('koa', shared)]);
  const token = await firstToken(alice, computer);
  expect([(await send(one.url, token)).status, (await send(two.url, token)).status]).toEqual([200, 401]);
  await logged(two, /replay/i);

  const credential = new PasswordCredential('CORP\\alice', USERS.alice.password);
  const client = provider({ 'provider.classname': 'spnego' }, { credential });
  const answer = ({ headers }) =>
    client.initSecContext(Buffer.from(headers.get('www-authenticate').split(' ')[1], 'base64'));
  const last = await send(two.url, await answer(await send(one.url, await client.initSecContext())));
  await answer(last);
  expect([(await last.json()).identity, client.isComplete()]).toEqual(['CORP\\alice', true]);
});

import { Agent } from 'node:http';
import { NetlogonClient } from '@secprov/msrpc';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createUser, DOMAIN, USERS } from '../lab/index.js';
import { ADAPTERS, serve } from './support/adapters.js';
import { challenge, logOn, send } from './support/client.js';
import { curlNtlm } from './support/curl.js';
import { domainGroups, domainProperties, heldByController, inDomain } from './support/domain.js';
import { BROKEN_MICS, MALFORMED, WEAK_LOGONS } from './support/token-patches.js';

const alice = inDomain(USERS.alice);
const bob = inDomain(USERS.bob);
const askController = NetlogonClient.prototype.logon;
const controllerCalls = vi.spyOn(NetlogonClient.prototype, 'logon');

let properties;
let inManyGroups;
beforeAll(async () => {
  [properties, inManyGroups] = await Promise.all([domainProperties(), heldByController(USERS.manyGroups)]);
});

describe.each(ADAPTERS)('$name', (adapter) => {
  let server;
  let url;
  beforeAll(async () => {
    server = await serve(adapter, { properties });
    url = server.url;
  });
  afterAll(() => server.close());
  beforeEach(() => {
    server.log.length = 0;
    controllerCalls.mockClear();
  });

  /** Every refusal looks the same to the client. */
  function expectRefusal(response, entry) {
    expect(response).toMatchObject({
      status: 401,
      offers: ['NTLM'],
      cookie: undefined,
      content: 'Unauthorized\n',
    });
    expect(server.log.at(-1)).toMatchObject({ level: 'warn', ...entry });
  }

  test('users who share two connections each end as themselves', async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 2 });
    onTestFinished(() => agent.destroy());
    const users = Array.from({ length: 12 }, (_, index) => (index % 3 ? alice : bob));
    const answers = await Promise.all(users.map((user) => logOn(url, user, { agent })));
    expect(answers.map(({ user }) => `${user.domain}\\${user.name}`)).toEqual(users.map(({ name }) => name));
    expect(await send(url, { agent })).toMatchObject({ status: 401, reused: true });
  });

  test('a replayed last leg never reaches the controller', async () => {
    const { token } = await challenge(url, alice);
    const answers = await Promise.all(Array.from({ length: 5 }, () => send(url, { token })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 401, 401, 401, 401]);
    const { cookie } = answers.find(({ user }) => user);
    expectRefusal(await send(url, { token }), { code: 'STATUS_INVALID_STATE' });
    // The session is written as logged off, which some session middleware answers with a cookie.
    const replay = await send(url, { token, cookie });
    expectRefusal({ ...replay, cookie: undefined }, { code: 'STATUS_INVALID_STATE' });
    expect((await send(url, { cookie: replay.cookie ?? cookie })).status).toBe(401);
    expect(controllerCalls).toHaveBeenCalledOnce();
  });

  test('a user in 1,000 groups has them all, behind a small cookie', async () => {
    const { user, cookie } = await logOn(url, inDomain(USERS.manyGroups));
    expect(inManyGroups.groups.length).toBeGreaterThan(1000);
    expect(domainGroups(user.groups)).toEqual(inManyGroups.groups);
    // A cookie session holds the whole logon, and leaves half of the cookie to the app.
    expect(cookie.length).toBeLessThan(adapter.inCookie || adapter.web ? 2048 : 200);
    expect((await send(url, { cookie })).user.groups).toEqual(user.groups);
    expect((await curlNtlm(inDomain(USERS.manyGroups), url)).json().groups).toEqual(user.groups);
  });

  // What follows is the provider's doing, and the same in every framework.
  if (adapter.name !== 'Express 5') return;

  test.each([
    ['STATUS_ACCOUNT_NOT_FOUND', { name: 'nobody', password: 'x' }],
    ['STATUS_ACCOUNT_DISABLED', USERS.disabled],
    ['STATUS_ACCOUNT_LOCKED', USERS.locked],
    ['STATUS_ACCOUNT_EXPIRED', USERS.expired],
    ['STATUS_PASSWORD_EXPIRED', USERS.mustChange],
  ])('%s is told to the log alone', async (code, user) => {
    expectRefusal(await logOn(url, inDomain(user)), { code });
  });

  test.each(WEAK_LOGONS)('%s is refused by name, without the controller', async (_, reason, patch) => {
    expectRefusal(await logOn(url, alice, { patch }), { reason: expect.stringMatching(reason) });
    expect(controllerCalls).not.toHaveBeenCalled();
  });

  test('a guest answer is refused by name', async () => {
    // The controller is asked not to fall back to its guest account, so a real answer is given the flag.
    controllerCalls.mockImplementationOnce(async function (request) {
      return { ...(await askController.call(this, request)), guest: true };
    });
    expectRefusal(await logOn(url, alice), { reason: expect.stringMatching(/guest/) });
  });

  test('a wrong password is refused with a MIC, and from curl without one', async () => {
    const user = inDomain(await createUser());
    const wrong = { ...user, password: 'wrong' };
    expectRefusal(await logOn(url, wrong), { code: 'STATUS_INVALID_CREDENTIALS' });
    const { status, content } = await curlNtlm(wrong, '-i', url);
    expect(status).toBe(401);
    expect(content).not.toMatch(/set-cookie/i);
    expect(server.log.map(({ code }) => code)).toEqual(Array(2).fill('STATUS_INVALID_CREDENTIALS'));
    expect((await curlNtlm(user, url)).status).toBe(200);
  });

  test.each(BROKEN_MICS)('the right password with a MIC %s is refused', async (_, patch, code) => {
    expectRefusal(await logOn(url, inDomain(await createUser()), { patch }), { code });
  });

  test.each([
    ['a non-ASCII name and password', USERS.nonAscii, inDomain(USERS.nonAscii).name],
    ['a bare name in upper case', USERS.alice, 'ALICE'],
    ['the DNS domain', USERS.alice, `${DOMAIN.dnsName}\\alice`],
    ['a UPN', USERS.alice, USERS.alice.upn],
    ['a UPN with another suffix', USERS.otherSuffix, USERS.otherSuffix.upn],
  ])('%s logs on to the right SID', async (_, user, name) => {
    const { sid } = await heldByController(user);
    expect((await logOn(url, { ...user, name })).user).toMatchObject({ sid, name: user.name });
  });

  test('OEM-only clients log on to the right SID', async () => {
    const { sid } = await heldByController(USERS.alice);
    const { token } = await challenge(url, alice, { properties: { 'ntlmssp.flags': 0x5206 } });
    expect(token.includes('alice', 0, 'latin1')).toBe(true);
    expect((await send(url, { token })).user.sid).toBe(sid);
    for (const name of [alice.name, 'alice', USERS.alice.upn]) {
      expect((await curlNtlm({ ...alice, name }, url)).json().sid).toBe(sid);
    }
  });

  test.each(MALFORMED)('a token %s is invalid, without the controller', async (_, spoil) => {
    const { token } = await challenge(url, alice);
    expectRefusal(await send(url, { token: spoil(token) }), { code: 'STATUS_INVALID_TOKEN' });
    expect(controllerCalls).not.toHaveBeenCalled();
  });
});

import { SecurityProviderError } from 'secprov';
import { mockLogons } from 'secprov/testing';
import request from 'supertest';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ADAPTERS, serve } from './support/adapters.js';
import { logOn, send } from './support/client.js';
import { alice, properties as local } from './support/local-users.js';
import { servePassport } from './support/passport-app.js';

/** A domain whose controller does not exist. */
const domain = {
  bindstr: '127.0.0.1',
  'netlogon.port': 1,
  'service.acctname': 'WEB$@corp.test',
  'service.password': 'unused',
};
const SID = 'S-1-5-21-1-2-3-1105';
const DN = 'cn=interns,dc=corp,dc=test';

const logons = mockLogons();
afterAll(logons.restore);

async function start(adapter, properties, options = {}) {
  const app = await serve(adapter, { properties, ...options });
  onTestFinished(app.close);
  const as = (name, groups = [], path = '/') =>
    send(app.url + path, { headers: logons.as(name, { groups }) });
  return { ...app, as };
}

describe.each(ADAPTERS)('$name', (adapter) => {
  it('applies the group rules and the guards to test users, with no domain', async () => {
    const rules = { 'groups.allowed': 'CORP\\Staff', 'groups.denied': `Contractors, ${SID}` };
    const { as, url } = await start(adapter, { ...domain, ...rules });
    const status = async (groups, path?) => (await as('CORP\\alice', groups, path)).status;
    expect(await status(['Staff'])).toBe(200);
    expect(await status([])).toBe(403);
    expect(await status(['OTHER\\Staff'])).toBe(403);
    expect(await status(['Staff', 'Contractors'])).toBe(403);
    expect(await status(['Staff', SID])).toBe(403);
    expect(await status(['Staff'], '/group/Admins')).toBe(403);
    expect(await status(['Staff', 'Admins'], '/group/Admins')).toBe(200);
    expect(await status(['Staff'], '/twice')).toBe(200);
    expect((await send(url)).status).toBe(401);
  });

  it('keeps parallel requests apart', async () => {
    const { as } = await start(adapter, domain);
    const names = Array.from({ length: 10 }, (_, index) => `CORP\\user${index}`);
    const users = await Promise.all(names.map(async (name) => (await as(name)).user));
    expect(users.map(({ identity }) => identity)).toEqual(names);
    expect(users.map(({ providerIdentity }) => providerIdentity)).toEqual(names);
    expect(new Set(users.map(({ sid }) => sid)).size).toBe(names.length);
  });
});

describe('a test user', () => {
  const [adapter] = ADAPTERS;

  it('works with supertest, has what the test gave, and stays out of the session', async () => {
    const agent = request.agent((await start(adapter, { ...domain, 'account.canonicalForm': 4 })).server);
    const given = { sid: SID, scheme: 'Negotiate', attributes: { mail: 'a@corp.test' } };
    const { body } = await agent.get('/').set(logons.as('alice@corp.test', given)).expect(200);
    expect(body).toMatchObject({ ...given, identity: 'alice@corp.test', domain: 'CORP' });
    await agent.get('/').expect(401);
  });

  it('meets rules in every spelling', async () => {
    const { as } = await start(adapter, { ...domain, 'groups.denied': [DN, 'CORP\\mallory'] });
    const behind = async (group, groups) =>
      (await as('CORP\\alice', groups, `/group/${encodeURIComponent(group)}`)).status;
    expect(await behind('Admins@corp.test', ['CORP\\admins'])).toBe(200);
    expect(await behind('Domain Users', [])).toBe(200);
    expect(await behind(SID, [SID])).toBe(200);
    expect(await behind(SID, [])).toBe(403);
    expect(await behind('Domain Users', [DN])).toBe(403);
    expect((await as('CORP\\mallory')).status).toBe(403);
  });

  it('can be refused by onLogon', async () => {
    const onLogon = () => Promise.reject(new SecurityProviderError('STATUS_ACCESS_DENIED', 'No'));
    expect((await (await start(adapter, domain, { onLogon })).as('alice')).status).toBe(403);
  });

  it('logs on through the Passport strategy', async () => {
    const url = await servePassport({ properties: { ...domain, 'groups.allowed': 'Staff' } });
    const as = (groups) => send(`${url}/login`, { headers: logons.as('CORP\\alice', { groups }) });
    expect((await as(['Staff'])).user.id).toBe('CORP\\alice');
    expect((await as([])).status).toBe(403);
  });

  it('cannot be made up by a request, nor outlast restore()', async () => {
    const { url } = await start(adapter, local);
    const own = mockLogons();
    const headers = own.as('carol');
    const [header] = Object.keys(headers);
    expect((await send(url, { headers })).user.name).toBe('carol');
    for (const value of ['carol', '{"name":"carol"}', '__proto__', '', crypto.randomUUID()])
      expect((await send(url, { headers: { [header]: value } })).status).toBe(401);
    own.restore();
    expect((await send(url, { headers })).status).toBe(401);
    expect(() => own.as('carol')).toThrow('restore()');
    expect((await logOn(url, alice)).user.name).toBe('alice');
  });

  it.each([
    [''],
    ['CORP\\'],
    ['alice', ['Admins']],
    ['alice', { groups: 'Admins' }],
    ['alice', { group: ['Admins'] }],
  ])('is refused when written as %j %j', (...args) => expect(() => logons.as(...args)).toThrow(TypeError));
});

it('is loaded by no other entry point, and does nothing until it is called', async () => {
  const { exports } = (await import('../package.json')).default;
  const loaded = vi.fn(() => ({}));
  vi.resetModules();
  const modules = ['adapters/testing', 'testing/test-gate', 'testing/test-account'].map(
    (name) => `../packages/http-middleware/src/${name}.js`,
  );
  for (const name of modules) vi.doMock(name, loaded);
  for (const entry of Object.keys(exports).filter((key) => !/testing|package\.json/.test(key)))
    await import(`../src/${entry.slice(2) || 'index'}.ts`);
  expect(loaded).not.toHaveBeenCalled();
  await import('secprov/testing').catch(() => {});
  expect(loaded).toHaveBeenCalled();

  for (const name of modules) vi.doUnmock(name);
  vi.resetModules();
  const { Gate } = await import('../packages/http-middleware/src/gate.js');
  const { handle } = Gate.prototype;
  const testing = await import('secprov/testing');
  expect(Gate.prototype.handle).toBe(handle);
  testing.mockLogons().restore();
  expect(Gate.prototype.handle).toBe(handle);
});

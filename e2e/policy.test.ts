import { ntHash } from 'secprov';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ADAPTERS, serve } from './support/adapters.js';
import { logOn, send } from './support/client.js';

const USERS = {
  alice: { name: 'alice', password: 'a:b c', groups: ['Testers', 'Staff'] },
  jürgen: { name: 'jürgen', ntHash: ntHash('Straße'), groups: ['Staff'] },
};
const { alice } = USERS;
const jürgen = { name: 'jürgen', password: 'Straße' };
const authority = { findAccount: (name) => USERS[name], hasGroup: (name) => alice.groups.includes(name) };
const basic = ({ name, password }, encoding = 'utf8') => ({
  scheme: 'Basic',
  token: Buffer.from(`${name}:${password}`, encoding),
});

describe.each(ADAPTERS)('$name', (adapter) => {
  async function start(properties) {
    const server = await serve(adapter, { properties, authority });
    onTestFinished(server.close);
    return server;
  }

  test('Basic is taken only if it is listed', async () => {
    expect(await send((await start({})).url, basic(alice))).toMatchObject({ status: 401, offers: ['NTLM'] });
    const { url } = await start({ 'http.schemes': 'NTLM, basic' });
    const offers = ['NTLM', 'Basic realm="Restricted", charset="UTF-8"'];
    expect((await send(url)).offers).toEqual(adapter.web ? [offers.join(', ')] : offers);
    const { user, cookie } = await send(url, basic(alice));
    expect(user).toMatchObject({ name: 'alice', scheme: 'Basic' });
    expect((await send(url, { cookie })).user).toEqual(user);
    for (const encoding of ['utf8', 'latin1'])
      expect((await send(url, basic(jürgen, encoding))).user.name).toBe('jürgen');
    for (const password of ['', 'wrong'])
      expect((await send(url, basic({ ...alice, password }))).status).toBe(401);
    expect((await send(url, { scheme: 'Basic', token: Buffer.from('alice') })).status).toBe(401);
  });

  test.each([
    [{ 'groups.allowed': 'Testers' }, [200, 403]],
    [{ 'groups.allowed': 'LOCAL\\Testers, Staff' }, [200, 200]],
    [{ 'groups.allowed': 'Staff', 'groups.denied': 'Testers' }, [403, 200]],
    [{ 'groups.allowed': 'S-1-5-21-1-2-3-4' }, [403, 403]],
  ])('the rule %j', async (properties, statuses) => {
    const { url } = await start(properties);
    const answers = [await logOn(url, alice), await logOn(url, jürgen)];
    expect(answers.map(({ status }) => status)).toEqual(statuses);
    expect(answers.filter(({ status, cookie }) => status === 403 && cookie)).toEqual([]);
  });

  test('a rule by SID', async () => {
    const [testers] = (await logOn((await start({})).url, alice)).user.groups;
    const { url } = await start({ 'groups.denied': testers });
    expect([(await logOn(url, alice)).status, (await logOn(url, jürgen)).status]).toEqual([403, 200]);
  });

  test.each(['groups.allowed', 'groups.denied'])('an unknown group in %s refuses access', async (key) => {
    const { url, log } = await start({ 'groups.allowed': 'Staff', [key]: 'Tetsers' });
    expect((await logOn(url, alice)).status).toBe(403);
    expect(log).toContainEqual(expect.objectContaining({ level: 'error', group: 'Tetsers' }));
  });
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Koa from 'koa';
import koaSession from 'koa-session';
import { sso } from 'secprov/koa';
import { expect, onTestFinished, test } from 'vitest';
import { logOn, send } from './support/client.js';
import { alice, bob } from './support/local-users.js';
import { serveSessions } from './support/session-apps.js';

const GROUPS = Array.from({ length: 60 }, (_, index) => `A group with a long name ${index}`);

/** Koa with its session in a cookie, and users whose logons are too large for one. */
async function serveKoa() {
  const folder = mkdtempSync(join(tmpdir(), 'stored-logons-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'users.accounts');
  const setGroups = (groups) => {
    const lines = Object.entries({ alice, bob }).map(
      ([name, { password }]) => `${name}.password = ${password}\n${name}.groups = ${groups.join(', ')}\n`,
    );
    writeFileSync(path, `version = 1\n${lines.join('')}`);
  };
  setGroups(GROUPS);
  let auth;
  const build = (options) => {
    auth = sso(options);
    const app = new Koa({ keys: ['a key'] });
    app.use(koaSession({}, app)).use(auth);
    app.use((ctx) => {
      ctx.body = { name: ctx.state.user.name, groups: ctx.state.user.groups.length };
    });
    return { auth, listener: app.callback() };
  };
  const properties = {
    'accounts.path': path,
    'state.secret': 'a secret of thirty-two characters or more',
    'handshake.logons.maxBytes': 500_000,
  };
  const { url } = await serveSessions({ build }, { properties });
  const usage = async () =>
    (await auth.checkHealth()).parts[1].parts.find(({ name }) => name === 'stored logons').usage;
  return { url, setGroups, usage };
}

test('a user of 60 groups who loses one and logs on again has the new groups', async () => {
  const { url, setGroups, usage } = await serveKoa();
  const { cookie, user } = await logOn(url, alice);
  expect((await usage()).used).toBeGreaterThan(0);
  setGroups(GROUPS.slice(1));
  await expect
    .poll(async () => (await logOn(url, bob)).user?.groups, { timeout: 15_000 })
    .toBe(user.groups - 1);
  const again = await logOn(url, alice, { cookie });
  expect((await send(url, { cookie: again.cookie })).user.groups).toBe(user.groups - 1);
  expect((await send(url, { cookie })).status).toBe(401);
}, 20_000);

test('1,500 logons of a script without cookies log no other user off', async () => {
  const { url, usage } = await serveKoa();
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const { cookie } = await logOn(url, alice);
  for (let round = 0; round < 150; round++) {
    const answers = await Promise.all(Array.from({ length: 10 }, () => logOn(url, bob, { agent })));
    expect(answers.map(({ status }) => status)).toEqual(Array(10).fill(200));
  }
  expect((await usage()).shortages).toBeGreaterThan(0);
  expect((await send(url, { cookie })).user.name).toBe('alice');
}, 120_000);

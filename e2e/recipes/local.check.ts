import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { curl, curlNtlm } from '../support/curl.js';
import { APPS, propertyText, serve } from './apps.js';

const alice = { name: 'alice', password: randomUUID() };
const bob = { name: 'bob', password: randomUUID() };
const files = {
  'sso.properties': propertyText({
    'accounts.path': 'accounts.properties',
    'domain.netbios.name': 'CORP',
    'http.parameter.logout.name': 'logout',
  }),
  'accounts.properties': propertyText({
    'alice.password': alice.password,
    'alice.groups': 'Staff',
    'bob.password': bob.password,
  }),
};

describe.each(APPS)('the $name recipe on local accounts', (app) => {
  let server;
  let whoami;
  let staff;
  beforeAll(async () => {
    server = await serve(app, files);
    [whoami, staff] = [`${server.url}/api/whoami`, `${server.url}/api/staff`];
  });
  afterAll(() => server?.stop());

  /** Gives the arguments with which curl sends the session's cookie. */
  async function logOn(user) {
    const jar = join(app.folder, `${randomUUID()}.cookies`);
    const { status, content } = await curlNtlm(user, '-c', jar, whoami);
    expect([status, content]).toEqual([200, JSON.stringify({ you: user.name })]);
    return ['-b', jar];
  }

  test('one logon serves both routes, by its cookie alone', async () => {
    const cookie = await logOn(alice);
    expect((await curl(...cookie, whoami)).json()).toEqual({ you: 'alice' });
    expect((await curl(...cookie, staff)).json()).toEqual({ staff: true });
  });

  test('no password and a wrong one get 401', async () => {
    for (const url of [whoami, staff]) {
      expect((await curl(url)).status).toBe(401);
      expect((await curlNtlm({ ...alice, password: 'wrong' }, url)).status).toBe(401);
    }
  });

  test('a user outside the group gets 403, and keeps the session', async () => {
    const cookie = await logOn(bob);
    expect((await curlNtlm(bob, staff)).status).toBe(403);
    expect((await curl(...cookie, staff)).status).toBe(403);
    expect((await curl(...cookie, whoami)).json()).toEqual({ you: 'bob' });
  });

  test('a logout on one route ends the logon on the other', async () => {
    const cookie = await logOn(alice);
    expect((await curl(...cookie, `${whoami}?logout`)).status).toBe(200);
    expect((await curl(...cookie, staff)).status).toBe(401);
  });
});

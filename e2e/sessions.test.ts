import express from 'express';
import koaSession from 'koa-session';
import { describe, expect, test } from 'vitest';
import { MemoryHandshakeStore } from '../packages/http-middleware/src/index.js';
import { mapStore } from './support/apps.js';
import { logOn, send } from './support/client.js';
import { alice, bob } from './support/local-users.js';
import { LIBRARIES, onExpress, onKoa, serveSessions } from './support/session-apps.js';

const ENDINGS = {
  logout: (url, cookie) => send(`${url}/?logout`, { method: 'POST', cookie }),
  'a change of user': (url, cookie) => logOn(url, bob, { cookie }),
  'a refused logon': (url, cookie) => logOn(url, { ...alice, password: 'wrong' }, { cookie }),
};

describe.each(LIBRARIES)('$name', (library) => {
  test('four requests at once after state.ttl keep the data, even if no new cookie arrives', async () => {
    const { url, expire } = await serveSessions(library);
    const { cookie } = await logOn(`${url}/?set=cart`, alice);
    expire();
    expect((await send(url, { cookie })).status).toBe(401);
    const answers = await Promise.all([1, 2, 3, 4].map(() => logOn(url, alice, { cookie })));
    for (const each of [cookie, ...answers.map((answer) => answer.cookie ?? cookie)])
      answers.push(await logOn(url, alice, { cookie: each }));
    expect(answers.map(({ user }) => user.notes)).toEqual(Array(9).fill(['cart']));
  });

  test.each(Object.keys(ENDINGS))('a slow write does not undo %s in another process', async (ending) => {
    // A session with a store needs no shared handshake store for this.
    const handshakeStore = library.newStore ? undefined : new MemoryHandshakeStore();
    const one = await serveSessions(library, { handshakeStore });
    const other = await serveSessions(library, { handshakeStore, store: one.store });
    const { cookie } = await logOn(one.url, alice);
    const finish = await one.hold((hold) => send(`${one.url}/?set=late&${hold}`, { cookie }));
    await ENDINGS[ending](other.url, cookie);
    const late = await finish();
    expect(late.user.name).toBe('alice');
    for (const { url } of [one, other])
      for (const each of [cookie, late.cookie]) expect((await send(url, { cookie: each })).status).toBe(401);
  });

  test('logout ends the copies from before and after a renewal, and their data', async () => {
    const { url, expire } = await serveSessions(library);
    const { cookie } = await logOn(`${url}/?set=cart`, alice);
    expire();
    const renewed = (await logOn(url, alice, { cookie })).cookie ?? cookie;
    await ENDINGS.logout(url, cookie);
    expect((await send(url, { cookie: renewed })).status).toBe(401);
    expect((await send(`${url}/open`, { cookie: renewed })).user).toEqual({ notes: [] });
    expect((await logOn(url, alice, { cookie: renewed })).user.notes).toEqual([]);
    expect((await send(url, { cookie: renewed })).status).toBe(401);
  });

  test("a planted cookie gains nothing, be it anonymous or another user's expired one", async () => {
    const { url, expire } = await serveSessions(library);
    const planted = [await send(`${url}/open?set=a`), await logOn(`${url}/?set=b`, bob)];
    expire();
    const notes = [];
    for (const { cookie } of planted) {
      notes.push((await logOn(url, alice, { cookie })).user.notes);
      expect((await send(url, { cookie })).status).toBe(401);
    }
    expect(notes).toEqual([['a'], []]);
  });

  test("a page's 20 refused logons leave the data for the user's next", async () => {
    const { url, expire } = await serveSessions(library);
    const { cookie } = await logOn(`${url}/?set=cart`, alice);
    expire();
    await Promise.all(Array.from({ length: 20 }, () => ENDINGS['a refused logon'](url, cookie)));
    expect((await logOn(url, alice, { cookie })).user.notes).toEqual(['cart']);
  });

  if (!library.newStore) return;

  test('a renewal does not bring back a session that another process has closed meanwhile', async () => {
    let meanwhile;
    const one = await serveSessions(library, { onLogon: () => meanwhile?.() });
    const other = await serveSessions(library, { store: one.store });
    const { cookie } = await logOn(`${one.url}/?set=cart`, alice);
    one.expire();
    meanwhile = () => ENDINGS.logout(other.url, cookie);
    const { user } = await logOn(one.url, alice, { cookie });
    expect((await send(`${one.url}/open`, { cookie })).user).toEqual({ notes: [] });
    expect(user.notes).toEqual([]);
  });

  test('a renewal keeps what another request saved while it waited', async () => {
    let meanwhile;
    const { url, expire, hold } = await serveSessions(library, { onLogon: () => meanwhile?.() });
    const { cookie } = await logOn(url, alice);
    expire();
    meanwhile = () => send(`${url}/open?set=during`, { cookie });
    const finish = await hold((query) => logOn(`${url}/?${query}`, alice, { cookie }));
    await send(`${url}/?set=after`, { cookie });
    await finish();
    expect((await send(url, { cookie })).user.notes).toEqual(['after', 'during']);
  });
});

test.each([
  [
    'Express',
    onExpress(
      express,
      () => (req, _res, next) => next(void Object.assign(req, { session: { regenerate() {} } })),
    ),
  ],
  ['Koa', onKoa(() => (ctx, next) => next(Object.assign(ctx, { session: {} })))],
])('%s: an unknown session library is no session, with one warning', async (_name, build) => {
  const { url, logger } = await serveSessions({ build });
  const { user, cookie } = await logOn(url, alice);
  expect([user.name, cookie]).toEqual(['alice', undefined]);
  expect(logger.text().match(/counts as no session/g)).toHaveLength(1);
});

test("Koa: the application's own regenerate keeps the logon", async () => {
  const build = onKoa(
    (store, app) => koaSession({ store }, app),
    (ctx) => ctx.path === '/regenerate' && ctx.session.regenerate(),
  );
  const { url } = await serveSessions({ build, newStore: mapStore });
  const before = await logOn(url, alice);
  const { cookie } = await send(`${url}/regenerate?set=cart`, { cookie: before.cookie });
  expect(cookie).not.toBe(before.cookie);
  expect((await send(url, { cookie })).user).toEqual({ name: 'alice', notes: ['cart'] });
});

import { expect, test } from 'vitest';
import { logOn, send } from './support/client.js';
import { alice, bob } from './support/local-users.js';
import { LIBRARIES, serveSessions } from './support/session-apps.js';
import { OWN_COOKIES } from './support/web-apps.js';

const USERS = { alice, bob };
const ALL = [...LIBRARIES, ...OWN_COOKIES];
const SEED = 15838;
const STEPS = 80;

/**
 * One browser. A visit lasts from a user's first logon to logout or the next user. The libraries save a session
 * whole, so of two writes by the application that overlap, either may be lost; the model asks for all others.
 */
test.each(ALL)(
  '$name: no data is lost or passed on, and no ended logon returns',
  { timeout: 60_000 },
  async (library) => {
    let state = SEED + ALL.findIndex(({ name }) => name === library.name);
    const pick = (list) => {
      state = (state * 48271) % 0x7fffffff;
      return list[state % list.length];
    };
    const { url, expire, hold } = await serveSessions(library);
    const ended = [];
    const slow = [];
    let visit;
    let count = 0;

    function check(response, of, expected) {
      expect(response.user.name).toBe(of.name);
      if (!library.logonOnly) expect(response.user.notes).toEqual(expect.arrayContaining(expected));
      expect(of.written).toEqual(expect.arrayContaining(response.user.notes));
      if (response.cookie) of.cookies.add(response.cookie);
      return response;
    }
    async function request(query = '') {
      const { cookie, name } = visit;
      const response = await send(`${url}/?${query}`, { cookie });
      return response.status === 401 ? logOn(`${url}/?${query}`, USERS[name], { cookie }) : response;
    }
    function newNote() {
      visit.written.push(`n${count++}`);
      return visit.written.at(-1);
    }
    async function begin(name, cookie) {
      const response = await logOn(url, USERS[name], { cookie });
      visit = { name, cookie: response.cookie, cookies: new Set(), written: [], safe: [] };
      check(response, visit, []);
    }
    async function finishSlow() {
      if (slow.length === 0) return;
      const [{ finish, of, note, safe }] = slow.splice(slow.indexOf(pick(slow)), 1);
      const { cookie } = check(await finish(), of, safe);
      of.safe = [...safe.filter((each) => of.safe.includes(each)), note];
      of.cookie = cookie ?? of.cookie;
    }
    const actions = {
      expire,
      finishSlow,
      async write() {
        const note = newNote();
        visit.cookie = check(await request(`set=${note}`), visit, visit.safe).cookie ?? visit.cookie;
        visit.safe = [...visit.safe, note];
      },
      async burst() {
        const responses = await Promise.all([request(), request(), request()]);
        for (const response of responses) check(response, visit, visit.safe);
        // Any of the new cookies may be the last to arrive, or none.
        visit.cookie = pick([...responses, {}]).cookie ?? visit.cookie;
      },
      async startSlow() {
        const note = newNote();
        const finish = await hold((query) => request(`set=${note}&${query}`));
        slow.push({ finish, of: visit, note, safe: visit.safe });
      },
      async refusal() {
        const { cookie } = visit;
        const refused = await logOn(url, { ...USERS[visit.name], password: 'wrong' }, { cookie });
        await finishSlow();
        for (const each of [cookie, refused.cookie, visit.cookie])
          expect((await send(url, { cookie: each })).status).toBe(401);
      },
      async logout() {
        ended.push(visit);
        await send(`${url}/?logout`, { method: 'POST', cookie: visit.cookie });
        await finishSlow();
        await begin(pick(['alice', 'bob']), pick([...visit.cookies, undefined]));
      },
      async secondUser() {
        ended.push(visit);
        await begin(visit.name === 'alice' ? 'bob' : 'alice', visit.cookie);
      },
    };

    await begin('alice');
    const names = [...Object.keys(actions), 'write', 'burst', 'expire', 'startSlow'];
    for (let step = 0; step < STEPS; step++) {
      await actions[pick(names)]();
      if (ended.length === 0) continue;
      const cookie = pick([...pick(ended.slice(-2)).cookies]);
      expect((await send(url, { cookie })).status).toBe(401);
    }
    while (slow.length > 0) await finishSlow();
    check(await request(), visit, visit.safe);
    for (const cookie of ended.flatMap(({ cookies }) => [...cookies]))
      expect((await send(url, { cookie })).status).toBe(401);
  },
);

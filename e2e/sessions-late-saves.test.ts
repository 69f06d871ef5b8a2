import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { logOn, send } from './support/client.js';
import { alice } from './support/local-users.js';
import { LIBRARIES, serveSessions } from './support/session-apps.js';

const call = (session, method) => promisify(session[method]).call(session);
/** Both libraries keep the request on the session, @fastify/session under a symbol. */
const requestOf = (session) =>
  Reflect.ownKeys(session)
    .map((key) => session[key])
    .find((value) => value?.session === session);

describe.each(LIBRARIES.filter(({ name }) => /^express-session|^@fastify.session/.test(name)))(
  '$name',
  (library) => {
    /** `/slow` runs `before`, waits while the application logs the session off, and then writes to it. */
    async function serve(before, logout) {
      const seen = {};
      const build = (options, answer, store) =>
        library.build(
          options,
          async (url, user, session) => {
            const request = requestOf(session);
            if (url === '/slow') {
              await before(request);
              seen.id = request.sessionID ?? request.session.sessionId;
              await logout(store, seen.id);
              request.session.late = true;
            }
            return answer(url, user, request.session);
          },
          store,
        );
      const { url, store } = await serveSessions({ ...library, build });
      return { url, stored: () => promisify(store.get).call(store, seen.id) };
    }
    const destroy = (store, id) => promisify(store.destroy).call(store, id);
    const STEPS = {
      reload: (request) => call(request.session, 'reload'),
      'two reloads': (request) => STEPS.reload(request).then(() => STEPS.reload(request)),
      async 'a regenerate that keeps the logon'(request) {
        const { secprov } = request.session;
        await call(request.session, 'regenerate');
        await call(Object.assign(request.session, { secprov }), 'save');
      },
    };

    test.each(Object.keys(STEPS))(
      'after %s, a late write is saved only if the session lives',
      async (step) => {
        for (const logout of [destroy, () => {}]) {
          const { url, stored } = await serve(STEPS[step], logout);
          const { cookie } = await logOn(url, alice);
          expect((await send(`${url}/slow`, { cookie })).status).toBe(200);
          expect((await stored())?.late).toBe(logout === destroy ? undefined : true);
        }
      },
    );

    test('the request that logged on does not bring back a session that was destroyed', async () => {
      const { url, stored } = await serve(() => {}, destroy);
      expect((await logOn(`${url}/slow`, alice)).status).toBe(200);
      expect(await stored()).toBeUndefined();
    });
  },
);

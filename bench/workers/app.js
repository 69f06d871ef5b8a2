// An Express app that answers with the user's name, behind the middleware that the options name.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import express from 'express';
import session from 'express-session';

const load = createRequire(import.meta.url);
// Typed from the sources: the built declarations would extend Express's `User` a second time in one check.
const { sso } = /** @type {typeof import('../../src/express.js')} */ (load('secprov/express'));

/**
 * @typedef {object} AppOptions
 * @property {boolean} [sessions] Mounts express-session.
 * @property {Record<string, string>} [properties] Mounts secprov.
 * @property {{ domain: string, domaincontroller: string }} [expressNtlm] Mounts express-ntlm.
 * @property {string} [name] With neither, `/logon` puts this name in the session.
 */

/** @param {AppOptions} options */
export async function open({ sessions, properties, expressNtlm, name }) {
  const app = express();
  if (sessions) app.use(session({ secret: randomUUID(), resave: false, saveUninitialized: false }));
  if (properties) {
    app.use(sso({ properties }));
    app.get('/', (request, response) => response.send(request.user?.name));
    app.get('/record', ({ session, user }, response) => {
      const bytes = Buffer.byteLength(JSON.stringify(Reflect.get(session, 'secprov')));
      response.json({ bytes, groups: user?.groups.length });
    });
  } else if (expressNtlm) {
    // It has no types, and uses `new Buffer()`.
    process.noDeprecation = true;
    app.use(load('express-ntlm')(expressNtlm));
    app.get('/', (_request, response) => response.send(response.locals.ntlm.UserName));
  } else {
    app.get('/', (request, response) => response.send(Reflect.get(request.session, 'name')));
    app.get('/logon', (request, response) => {
      Object.assign(request.session, { name });
      response.send(name);
    });
  }
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { address: () => server.address() };
}

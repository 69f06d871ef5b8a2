import { once } from 'node:events';
import express from 'express';
import session from 'express-session';
import { Passport } from 'passport';
import { Strategy } from 'secprov/passport';
import { onTestFinished } from 'vitest';

const asOwn = (user, done) => done(null, { id: user.identity, scheme: user.scheme });
export const inStore = () => session({ secret: 'secret', resave: false, saveUninitialized: false });

/** Stands for another strategy of the application's. */
const apiKey = {
  name: 'key',
  authenticate({ headers }) {
    if (headers.authorization === 'Bearer carol') this.success({ id: 'carol' });
    else this.fail('Bearer realm="api"');
  },
};

export function newPassport() {
  const passport = new Passport().use(apiKey);
  passport.serializeUser((user, done) => done(null, user));
  passport.deserializeUser((user, done) => done(null, user));
  return passport;
}

export async function listen(app) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Each path uses the strategy in another way. All answer with the user and the keys of the session. */
export function servePassport(options, verify = asOwn) {
  const strategy = new Strategy(
    { ...options, properties: { 'log.level': 0, ...options.properties } },
    verify,
  );
  onTestFinished(() => strategy.close());
  const passport = newPassport().use(strategy);
  const app = express().use(inStore(), passport.session());
  app.use('/login', passport.authenticate('secprov'));
  app.use('/first', passport.authenticate(['secprov', 'key']));
  app.use('/last', passport.authenticate(['key', 'secprov']));
  app.use('/redirect', passport.authenticate(['secprov', 'key'], { failureRedirect: '/form' }));
  app.use('/callback', (req, res, next) =>
    passport.authenticate('secprov', (error, user, info, status) =>
      error ? next(error) : res.status(status ?? 200).json({ user, info }),
    )(req, res, next),
  );
  app.use((req, res) => res.json({ ...req.user, kept: Object.keys(req.session), info: req.authInfo }));
  return listen(app);
}

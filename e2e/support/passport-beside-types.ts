// A Passport app with an `Express.User` of its own, which imports `secprov/express` too. Compiled by itself.
import express from 'express';
import passport from 'passport';
import { sso } from 'secprov/express';

declare global {
  namespace Express {
    interface User {
      id: number;
    }
  }
}

passport.serializeUser((user, done) => done(null, user.identity.toUpperCase()));
express().get('/', sso({ properties: 'sso.properties' }), (req, _res, next) => {
  req.login({ id: 1 }, next);
  req.logIn({ id: 1 }, { session: false }, next);
  // @ts-expect-error The app's own members are still needed.
  req.login({}, next);
  if (req.user?.isMemberOf('Staff')) req.login(req.user, next);
});

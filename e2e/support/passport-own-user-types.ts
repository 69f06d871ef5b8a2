// The same with `ownUser`, so that all of Passport takes the app's user. Compiled by itself.
import express from 'express';
import passport from 'passport';
import { sso } from 'secprov/express';

declare global {
  namespace Express {
    interface SecprovOptions {
      ownUser: true;
    }
    interface User {
      id: number;
    }
  }
}

passport.deserializeUser((id: number, done) => done(null, { id }));
express().get('/', sso({ properties: 'sso.properties' }), (req, _res, next) => {
  if (req.user?.isMemberOf?.('Staff')) req.login({ id: 1 }, next);
});

// A Passport app with an `Express.User` of its own. `npm run typecheck` compiles it as a program by itself.
import express from 'express';
import passport from 'passport';
import { createProvider } from 'secprov';
import { Strategy } from 'secprov/passport';
import { mockLogons } from 'secprov/testing';

declare global {
  namespace Express {
    interface User {
      id: number;
    }
  }
}

const strategy = new Strategy({ provider: createProvider() }, (user, done) =>
  done(null, user.isMemberOf('Staff') && { id: user.identity.length }),
);
passport.use(strategy).use('other', strategy);
passport.deserializeUser((id: number, done) => done(null, { id }));
express().get('/', passport.authenticate(strategy), (req, _res, next) => {
  // @ts-expect-error The type is the app's alone.
  req.user?.identity;
  req.login({ id: 1 }, next);
});
export const headers: Record<string, string> = mockLogons().as('alice');

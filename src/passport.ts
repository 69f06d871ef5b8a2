// It must not import the Express adapter, whose types would make `Express.User` ours.
import { Strategy as BareStrategy, type Verify } from '@secprov/http-middleware/passport';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export type { Verify } from '@secprov/http-middleware/passport';
export * from './http.js';

/**
 * Single sign-on as a Passport strategy named `secprov`, with every built-in provider. It takes the options of
 * `sso()`, and throws if the configuration is wrong. The session and the type `Express.User` stay the app's.
 *
 * @example
 * import passport from 'passport';
 *
 * passport.use(new Strategy({ properties: 'sso.properties' }, (user, done) => done(null, { id: user.sid })));
 * app.get('/login', passport.authenticate('secprov', { successRedirect: '/' }));
 */
export class Strategy extends BareStrategy {
  constructor(options: Omit<SsoOptions, 'optional'>, verify: Verify) {
    super(withBuiltIns(options), verify);
  }
}

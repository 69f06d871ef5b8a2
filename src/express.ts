import { sso as adapter, type SsoMiddleware } from '@secprov/http-middleware/express';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export { type Caller, requireGroup, requireUser, type SsoMiddleware } from '@secprov/http-middleware/express';
export * from './http.js';

/**
 * Single sign-on for Express 4 and 5. It logs the user on and sets `req.user`. Put it after your session
 * middleware and before your routes. Throws if the configuration is wrong.
 *
 * @example
 * import express from 'express';
 * import session from 'express-session';
 *
 * const app = express();
 * app.use(session({ secret: process.env.SESSION_SECRET!, resave: false, saveUninitialized: false }));
 * app.use(sso({ properties: 'sso.properties' }));
 * app.get('/', (req, res) => res.json({ you: req.user?.identity }));
 */
export function sso(options: SsoOptions): SsoMiddleware {
  return adapter(withBuiltIns(options));
}

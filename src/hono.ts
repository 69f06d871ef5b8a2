import { sso as adapter, type HonoOptions, type SsoMiddleware } from '@secprov/http-middleware/hono';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export {
  type Caller,
  type HonoOptions,
  requireGroup,
  requireUser,
  type SsoEnv,
  type SsoMiddleware,
} from '@secprov/http-middleware/hono';
export * from './http.js';

/**
 * Single sign-on for Hono 4 and 5, with every built-in provider. It keeps the logon in a sealed cookie. Throws if the
 * configuration is wrong.
 *
 * @example
 * import { Hono } from 'hono';
 *
 * const app = new Hono<SsoEnv>();
 * app.use(sso({ properties: 'sso.properties' }));
 * app.get('/whoami', (c) => c.json({ you: c.get('user')?.identity }));
 */
export function sso(options: SsoOptions & HonoOptions): SsoMiddleware {
  return adapter(withBuiltIns(options));
}

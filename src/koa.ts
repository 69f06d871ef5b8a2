import { sso as adapter, type SsoMiddleware } from '@secprov/http-middleware/koa';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export {
  type Caller,
  requireGroup,
  requireUser,
  type SsoMiddleware,
  type SsoState,
} from '@secprov/http-middleware/koa';
export * from './http.js';

/**
 * Single sign-on for Koa 2 and 3. It logs the user on and sets `ctx.state.user`. Put it after your session
 * middleware and before your routes. Throws if the configuration is wrong.
 *
 * @example
 * import Koa from 'koa';
 * import session from 'koa-session';
 *
 * const app = new Koa<SsoState>({ keys: [process.env.SESSION_SECRET!] });
 * app.use(session({ sameSite: 'lax' }, app));
 * app.use(sso({ properties: 'sso.properties' }));
 * app.use((ctx) => {
 *   ctx.body = { you: ctx.state.user?.identity };
 * });
 */
export function sso(options: SsoOptions): SsoMiddleware {
  return adapter(withBuiltIns(options));
}

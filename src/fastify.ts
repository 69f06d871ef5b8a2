import { sso as adapter, type SsoPlugin } from '@secprov/http-middleware/fastify';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export { type Caller, requireGroup, requireUser, type SsoPlugin } from '@secprov/http-middleware/fastify';
export * from './http.js';

/**
 * Single sign-on for Fastify 5. It logs the user on and sets `request.user`. Register it after your session
 * plugin. Throws if the configuration is wrong.
 *
 * @example
 * await app.register(sso({ properties: 'sso.properties' }));
 * app.get('/', async (request) => ({ you: request.user?.identity }));
 */
export function sso(options: SsoOptions): SsoPlugin {
  return adapter(withBuiltIns(options));
}

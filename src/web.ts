import { sso as adapter, type Sso, type WebOptions } from '@secprov/http-middleware/web';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export {
  type Caller,
  requireGroup,
  requireUser,
  type Sso,
  type WebOptions,
} from '@secprov/http-middleware/web';
export * from './http.js';

/**
 * Single sign-on for Next.js, Bun, Deno and any other server that takes a `Request` and gives a `Response`, with
 * every built-in provider. It keeps the logon in a sealed cookie. Throws if the configuration is wrong.
 *
 * @example
 * const auth = sso({ properties: 'sso.properties' });
 * export const GET = auth.protect((request, { user }) => Response.json(user));
 */
export function sso(options: SsoOptions & WebOptions): Sso {
  return adapter(withBuiltIns(options));
}

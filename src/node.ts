import { sso as adapter, type SessionOptions, type Sso } from '@secprov/http-middleware/node';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

export {
  type Caller,
  type HttpSession,
  requireGroup,
  requireUser,
  type SessionOptions,
  type Sso,
} from '@secprov/http-middleware/node';
export * from './http.js';

/**
 * Single sign-on for node:http and node:http2. Wrap your listener in `protect`, and it gets the user as its
 * third argument. Throws if the configuration is wrong.
 *
 * @example
 * import { createServer } from 'node:http';
 *
 * const auth = sso({ properties: 'sso.properties' });
 * createServer(auth.protect((req, res, { user }) => res.end(user?.identity))).listen(3000);
 */
export function sso(options: SsoOptions & SessionOptions): Sso {
  return adapter(withBuiltIns(options));
}

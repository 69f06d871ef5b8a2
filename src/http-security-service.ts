import { HttpSecurityService as BareService } from '@secprov/http-middleware';
import { type SsoOptions, withBuiltIns } from './sso-options.js';

/**
 * What every `sso()` is made of, for a framework that has no adapter. It takes the options of `sso()`, knows
 * every built-in provider, and throws if the configuration is wrong.
 *
 * @example
 * import { createServer } from 'node:http';
 *
 * const service = new HttpSecurityService({ properties: 'sso.properties' });
 * createServer(async ({ method = 'GET', url = '/', headers, socket }, response) => {
 *   const decision = await service.handle({ method, url, headers, socket });
 *   // Set decision.headers on the response. Then answer, or run the application, as the decision says.
 * });
 */
export class HttpSecurityService extends BareService {
  constructor(options: SsoOptions) {
    super(withBuiltIns(options));
  }
}

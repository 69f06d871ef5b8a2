import { ConfigurationError, type ForkOptions } from '@secprov/core';
import type { HttpSecurityOptions } from '@secprov/http-middleware';
import { type CreateProviderOptions, registryFor } from './providers.js';

/**
 * What `sso()` takes. Most apps give only `properties`: the path of a property file, or an object of the same
 * keys.
 */
export type SsoOptions = HttpSecurityOptions & Omit<CreateProviderOptions, keyof ForkOptions>;

export function withBuiltIns(options: SsoOptions): HttpSecurityOptions {
  if (typeof options !== 'object' || options === null) {
    throw new ConfigurationError([
      { key: 'options', message: "must be an object, such as { properties: 'sso.properties' }" },
    ]);
  }
  return { ...options, registry: options.registry ?? registryFor(options) };
}

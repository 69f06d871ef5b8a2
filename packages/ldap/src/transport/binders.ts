import type { Configuration } from '../configuration.js';
import type { Environment } from './environment.js';
import { KerberosBinder } from './kerberos-binder.js';
import { NtlmBinder } from './ntlm-binder.js';

/** The ways to seal a connection. */
export interface Binders {
  /** Each has another name for this workstation. */
  readonly ntlm: readonly NtlmBinder[];
  readonly kerberos: KerberosBinder;
}

/** There are none where binds are simple ones. */
export function openBinders(configuration: Configuration, environment: Environment): Binders | undefined {
  if (!configuration.isSealed) return undefined;
  return {
    ntlm: configuration.workstations.map((name) => new NtlmBinder(environment.now, name)),
    kerberos: new KerberosBinder(configuration, environment),
  };
}

import type { PropertySet } from '@secprov/core';
import type { KerberosService } from '@secprov/kerberos';
import { openService } from './service.js';
import { spnegoSchema } from './spnego-schema.js';

/** The realm and the keys that a SPNEGO provider with these properties accepts tickets with, if it accepts any. */
export function readKerberosService(properties: PropertySet): KerberosService | undefined {
  return openService(spnegoSchema.read(properties), properties, false).kerberos;
}

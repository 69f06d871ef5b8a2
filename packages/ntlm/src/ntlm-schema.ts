import {
  appliedAttributes,
  bindingsSchema,
  locationSchema,
  type ProviderOptions,
  providerSchema,
  type Settings,
} from '@secprov/core';
import type { LocalAccounts } from './authority/local-authority.js';

export const ntlmSchema = providerSchema.extend({
  ...locationSchema.specs,
  ...bindingsSchema.specs,
  ...appliedAttributes,
  'service.password.previous': {
    type: 'string',
    commonName: 'under-heading',
    secret: true,
    description:
      'The previous `service.password`. After a change, it opens older Kerberos tickets, and works with a controller that does not have the new password yet.',
  },
  'accounts.path': {
    type: 'path',
    secretFile: true,
    namesAuthority: true,
    commonName: 'under-heading',
    description: 'A file of local accounts, in place of a domain.',
  },
  'ntlmssp.flags': {
    type: 'integer',
    minimum: 0,
    maximum: 0xffff_ffff,
    perContext: true,
    description:
      'The exact NTLM flags to ask for, in place of `flags.*`. After the logon, `getProperty` gives the flags that were agreed.',
  },
  'localhost.dns.name': {
    type: 'string',
    format: { pattern: '^\\S{1,253}$', expected: 'a DNS name' },
    description: "The name that this machine gives itself in NTLM tokens. Default: the system's host name.",
  },
  'localhost.netbios.name': {
    type: 'string',
    description: 'secprov ignores this and warns, because it must use the name of the computer account.',
  },
  'netlogon.useSealing': {
    type: 'boolean',
    default: true,
    description:
      'Leave this on. `false` signs the connection to the controller without encrypting it, for debugging. Patched controllers refuse that, and secprov sends no logons over it.',
  },
  'netlogon.useSecureChannel': {
    type: 'boolean',
    default: true,
    description: 'Leave this on. secprov refuses to start with `false`.',
  },
  'netlogon.allowComputers': {
    type: 'boolean',
    default: false,
    description: 'Let computers and managed service accounts log on by NTLM or with a password.',
  },
  'netlogon.port': {
    type: 'integer',
    minimum: 1,
    maximum: 65_535,
    description:
      "The controllers' TCP port for NETLOGON, if your administrator has fixed it. Default: secprov asks each controller for it, on port 135.",
  },
  'netlogon.maxConnections': {
    type: 'integer',
    minimum: 1,
    maximum: 64,
    default: 8,
    description:
      'How many connections secprov may open to a controller, and so how many logons it checks at once. It may open as many again for look-ups, and for each trusted domain.',
  },
});

export type NtlmSpecs = typeof ntlmSchema.specs;
export type NtlmSettings = Settings<NtlmSpecs>;

/** What the NTLM and SPNEGO providers take besides their properties. */
export interface NtlmProviderOptions extends ProviderOptions {
  /** The application's own accounts, in place of a domain or `accounts.path`. */
  readonly authority?: LocalAccounts | undefined;
  /** @internal What was last read from each file, kept by a caller that builds providers again and again. */
  readonly readings?: Map<string, unknown> | undefined;
}

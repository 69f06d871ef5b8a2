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
      'The password before `service.password`: for earlier Kerberos tickets, and a controller that has not heard of the change.',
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
      'The NTLMSSP flags to ask for, in place of `flags.*`. After completion it reads back what was agreed.',
  },
  'localhost.dns.name': {
    type: 'string',
    format: { pattern: '^\\S{1,253}$', expected: 'a DNS name' },
    description: "This host's name in tokens. Default: what the system says.",
  },
  'localhost.netbios.name': {
    type: 'string',
    description: "Ignored, with a warning: the name must be the computer account's.",
  },
  'netlogon.useSealing': {
    type: 'boolean',
    default: true,
    description:
      '`false` signs without encrypting, to debug the channel. Patched controllers refuse it, and logons are not sent over it.',
  },
  'netlogon.useSecureChannel': { type: 'boolean', default: true, description: '`false` is refused.' },
  'netlogon.allowComputers': {
    type: 'boolean',
    default: false,
    description: 'Computers and managed service accounts may log on by NTLM or with a password.',
  },
  'netlogon.port': {
    type: 'integer',
    minimum: 1,
    maximum: 65_535,
    description:
      'The TCP port on which the controllers offer NETLOGON, if it is fixed. Default: ask the endpoint mapper, on port 135.',
  },
  'netlogon.maxConnections': {
    type: 'integer',
    minimum: 1,
    maximum: 64,
    default: 8,
    description:
      'How many connections to a controller may be open, and so how many logons are checked at once. Look-ups, and each trusted domain, have as many again.',
  },
});

export type NtlmSpecs = typeof ntlmSchema.specs;
export type NtlmSettings = Settings<NtlmSpecs>;

export interface NtlmProviderOptions extends ProviderOptions {
  /** The application's own accounts, in place of a domain or `accounts.path`. */
  readonly authority?: LocalAccounts | undefined;
  /** @internal What was last read from each file, kept by a caller that builds providers again and again. */
  readonly readings?: Map<string, unknown> | undefined;
}

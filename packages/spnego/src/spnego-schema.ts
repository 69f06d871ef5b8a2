import type { Settings } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';

export const spnegoSchema = NtlmSecurityProvider.schema.extend({
  'spnego.mechanisms': {
    type: 'list',
    enum: ['kerberos', 'ntlm'],
    description:
      'The mechanisms to accept, and the order in which a client tries them. Default: a server takes all that the other properties make possible, and a password speaks NTLM.',
  },
  'kerberos.salt': {
    type: 'string',
    description: "The salt of the service's keys. Default: the one that Active Directory gives the account.",
  },
  'kerberos.keytab.path': {
    type: 'path',
    secretFile: true,
    description: "A keytab with the service's keys.",
  },
  'kerberos.skew': {
    type: 'integer',
    duration: true,
    warnBelow: 1000,
    minimum: 1000,
    maximum: 3_600_000,
    default: 300_000,
    description: "How far a client's clock may differ from ours.",
  },
  'kerberos.mappedRealms': {
    type: 'list',
    description:
      'MIT realms whose users the domain maps to its own accounts. Never list another Windows domain.',
  },
  'kerberos.requirePac': {
    type: 'boolean',
    default: true,
    description: '`false` accepts a ticket without a PAC. Its account has a name, and no SID or groups.',
  },
});

export type SpnegoSettings = Settings<typeof spnegoSchema.specs>;

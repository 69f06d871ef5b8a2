import type { Settings } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';

export const spnegoSchema = NtlmSecurityProvider.schema.extend({
  'spnego.mechanisms': {
    type: 'list',
    enum: ['kerberos', 'ntlm'],
    description:
      'Whether to use Kerberos, NTLM or both. A client tries them in this order. Default: a server accepts all that its other properties make possible, and a client with a password uses NTLM.',
  },
  'kerberos.salt': {
    type: 'string',
    description:
      'The text that is mixed with `service.password` to make the Kerberos keys. Default: the one that Active Directory uses for the account.',
  },
  'kerberos.keytab.path': {
    type: 'path',
    secretFile: true,
    description: "A keytab file that holds the service's Kerberos keys.",
  },
  'kerberos.skew': {
    type: 'integer',
    duration: true,
    warnBelow: 1000,
    minimum: 1000,
    maximum: 3_600_000,
    default: 300_000,
    description: "How far a client's clock may differ from this machine's.",
  },
  'kerberos.mappedRealms': {
    type: 'list',
    description:
      'MIT Kerberos realms whose users the domain maps to its own accounts. Never list another Windows domain.',
  },
  'kerberos.requirePac': {
    type: 'boolean',
    default: true,
    description:
      "Refuse a ticket without a PAC, the part that lists the user's groups. With `false`, such a user logs on with a name, but no SID and no groups.",
  },
});

export type SpnegoSettings = Settings<typeof spnegoSchema.specs>;

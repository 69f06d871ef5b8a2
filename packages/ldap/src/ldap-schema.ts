import { appliedAttributes, locationSchema, providerSchema, type Settings } from '@secprov/core';

const ATTRIBUTE = { pattern: '^[A-Za-z][A-Za-z0-9-]*$', expected: 'the name of an attribute' } as const;

export const ldapSchema = providerSchema.extend({
  ...locationSchema.specs,
  ...appliedAttributes,
  'ldap.disposition': {
    type: 'string',
    enum: ['ADS', 'RFC'],
    default: 'ADS',
    description: '`ADS` for Active Directory, `RFC` for OpenLDAP and other standard servers.',
  },
  'ldap.tls': {
    type: 'string',
    enum: ['required', 'off'],
    default: 'required',
    description:
      '`required`: verified TLS or, for ADS without `ldaps://` and `ldap.tls.ca.path`, sealing by NTLM or Kerberos. `off` sends passwords in the clear, except to `ldaps://`.',
  },
  'ldap.tls.ca.path': {
    type: 'path',
    description: "A PEM file of the certificates to trust. Setting it demands TLS. Default: Node.js's own.",
  },
  'ldap.tls.cert.path': {
    type: 'path',
    description:
      'A client certificate, for a server that demands one: PEM, or PKCS #12 with its key. Setting it demands TLS.',
  },
  'ldap.tls.key.path': {
    type: 'path',
    description: "The client certificate's private key. Default: the one in `ldap.tls.cert.path`.",
  },
  'ldap.tls.key.password': {
    type: 'string',
    secret: true,
    description: "The passphrase of the client certificate's key, or of its PKCS #12 file.",
  },
  'kerberos.keytab.path': {
    type: 'path',
    secretFile: true,
    description: "A keytab with the service's keys.",
  },
  'ldap.workstation.name': {
    type: 'string',
    format: { pattern: '^[^\\s.,]{1,15}$', expected: "a computer's name of up to 15 characters" },
    description:
      "The name that a user's `userWorkstations` must list, without TLS. Default: that of a computer account in `service.acctname`, and the system's host name.",
  },
  'ldap.user.filter': {
    type: 'string',
    description:
      'Which entries are users. With `{name}` in it, also how a name is matched. Default: `(objectClass=user)` for ADS, any entry for RFC.',
  },
  'ldap.user.nameAttribute': {
    type: 'string',
    format: ATTRIBUTE,
    description: "The attribute with an account's name. Default: `sAMAccountName` for ADS, `uid` for RFC.",
  },
  'ldap.user.attributes': {
    type: 'list',
    format: ATTRIBUTE,
    default: ['displayName', 'mail'],
    description: 'The attributes that an account has at logon. They go into exported state.',
  },
  'ldap.group.base': {
    type: 'string',
    description:
      'The DN under which an RFC server has its groups. Default: the naming context of the base DN.',
  },
  'ldap.maxConnections': {
    type: 'integer',
    minimum: 1,
    maximum: 64,
    default: 8,
    description: 'The size of each pool: one for look-ups, one for password checks, one for paged searches.',
  },
});

export type LdapSpecs = typeof ldapSchema.specs;
export type LdapSettings = Settings<LdapSpecs>;

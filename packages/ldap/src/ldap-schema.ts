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
      '`required` encrypts every connection, with verified TLS. For Active Directory it uses NTLM or Kerberos sealing instead, unless you give an `ldaps://` URL, `ldap.tls.ca.path` or `ldap.tls.cert.path`. `off` sends passwords unencrypted, except to `ldaps://`.',
  },
  'ldap.tls.ca.path': {
    type: 'path',
    description:
      'A PEM file of the certificate authorities to trust. If you set it, secprov always uses TLS. Default: those that Node.js trusts.',
  },
  'ldap.tls.cert.path': {
    type: 'path',
    description:
      'A client certificate, for a server that demands one: a PEM file, or a PKCS #12 file with its key. If you set it, secprov always uses TLS.',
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
    description: "A keytab file that holds the service's Kerberos keys.",
  },
  'ldap.workstation.name': {
    type: 'string',
    format: { pattern: '^[^\\s.,]{1,15}$', expected: "a computer's name of up to 15 characters" },
    description:
      "If a user may log on only from certain computers (`userWorkstations`), the name that must be among them. It applies to logons without TLS. Default: that of a computer account in `service.acctname`, and the system's host name.",
  },
  'ldap.user.filter': {
    type: 'string',
    description:
      'An LDAP filter that every user must match. If it has `{name}` in it, it also says how to find the name that the user typed. Default: `(objectClass=user)` for ADS, any entry for RFC.',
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
    description:
      'The attributes to read when a user logs on. They are kept in the session and in exported state.',
  },
  'ldap.group.base': {
    type: 'string',
    description:
      'The DN under which an RFC server has its groups. Default: the top of the tree that holds the base DN.',
  },
  'ldap.maxConnections': {
    type: 'integer',
    minimum: 1,
    maximum: 64,
    default: 8,
    description:
      'How many connections each pool may have. There is one pool for look-ups, one for password checks and one for paged searches.',
  },
});

export type LdapSpecs = typeof ldapSchema.specs;
export type LdapSettings = Settings<LdapSpecs>;

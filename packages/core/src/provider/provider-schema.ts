import { PropertySchema, type Settings } from '../properties/property-schema.js';
import { DEFAULT_REPLAY_ENTRIES } from './replay-cache.js';

/** The properties that every provider has. A provider's own schema extends it. */
export const providerSchema = new PropertySchema({
  'provider.classname': {
    type: 'string',
    default: 'ntlm',
    description:
      'Which provider checks logons: a built-in one by its name or its Jespa class name, or one that your code has registered.',
  },
  bindstr: {
    type: 'string',
    namesAuthority: true,
    description:
      'The domain or server that checks logons: a DNS domain, a host or an LDAP URL. Separate several with commas.',
  },
  'service.acctname': {
    type: 'string',
    description:
      'The account with which secprov itself logs on to the domain or server, such as `WEB1$@corp.test`.',
  },
  'service.password': {
    type: 'string',
    commonName: 'under-heading',
    secret: true,
    description: 'The password of `service.acctname`.',
  },
  'account.canonicalForm': {
    type: 'integer',
    enum: [0, 2, 3, 4],
    default: 0,
    perContext: true,
    description:
      "How a user's identity is written: 0 as the client gave it, 2 `alice`, 3 `CORP\\alice`, 4 `alice@corp.test`.",
  },
  'account.attributes': {
    type: 'list',
    format: {
      pattern: '^[A-Za-z][A-Za-z0-9-]{0,63}$',
      expected: 'names of attributes, separated by commas, such as mail, department',
    },
    description: 'Details to read from the directory when a user logs on, such as `mail, department`.',
  },
  'domain.netbios.name': {
    type: 'string',
    format: { pattern: '^[^\\\\/@:*?"<>|=]{1,15}$', expected: 'a NetBIOS name of up to 15 characters' },
    description:
      'The short name of the domain, such as `CORP`. Set it only if secprov cannot learn it from a server.',
  },
  'domain.dns.name': {
    type: 'string',
    format: { pattern: '^[^\\s\\\\/@]{1,253}$', expected: 'a DNS name' },
    description:
      'The DNS name of the domain, such as `corp.test`. Set it only if secprov cannot learn it from a server.',
  },
  'authority.timeout': {
    type: 'integer',
    duration: true,
    warnBelow: 100,
    minimum: 10,
    maximum: 600_000,
    default: 5000,
    description:
      'How long to wait for one server. A call that goes on to other servers ends within six times this.',
  },
  'flags.integrity': {
    type: 'boolean',
    default: true,
    perContext: true,
    description: 'Ask the other side to agree that `wrap` signs messages.',
  },
  'flags.confidentiality': {
    type: 'boolean',
    default: true,
    perContext: true,
    description: 'Ask the other side to agree that `wrap` encrypts messages. They are then signed too.',
  },
  'state.secret': {
    type: 'list',
    commonName: 'under-heading',
    secret: true,
    // A stray comma must not leave a short piece that opens state, and so forges it.
    format: { pattern: '^.{16}', expected: 'secrets of at least 16 characters each, separated by commas' },
    description:
      'The secret that encrypts logons in sessions and exported state. In a list, the first encrypts and all can decrypt. Default: `service.password`, or else a random key for this process.',
  },
  'state.ttl': {
    type: 'integer',
    duration: true,
    commonName: 'under-heading',
    minimum: 1,
    default: 36_000_000,
    perContext: true,
    description: 'How long a logon lasts in a session or in exported state.',
  },
  'replay.maxEntries': {
    type: 'integer',
    minimum: 1,
    maximum: 100_000_000,
    default: DEFAULT_REPLAY_ENTRIES,
    description:
      'How many recent Kerberos logons secprov can keep in memory, so that nobody can send one again.',
  },
  'properties.key': {
    type: 'string',
    commonName: 'under-heading',
    secret: true,
    description:
      'The key that decrypts `<key>.encrypted` values. It needs 16 characters or more. Keep it out of the property file.',
  },
  'log.level': {
    type: 'integer',
    commonName: 'always',
    minimum: 0,
    maximum: 4,
    default: 1,
    description:
      'How much to log: 0 nothing, 1 faults and refusals, 2 also logons, 3 also details, 4 also hex dumps without secrets.',
  },
  'log.path': {
    type: 'path',
    commonName: 'always',
    description: 'A file to append the log to. Default: standard error.',
  },
});

/** A provider says that it applies `account.attributes` by having a spec of its own for it, such as this. */
export const appliedAttributes = { 'account.attributes': { ...providerSchema.specs['account.attributes'] } };

export type ProviderSpecs = typeof providerSchema.specs;
export type ProviderSettings = Settings<ProviderSpecs>;

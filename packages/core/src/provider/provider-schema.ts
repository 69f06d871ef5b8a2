import { PropertySchema, type Settings } from '../properties/property-schema.js';
import { DEFAULT_REPLAY_ENTRIES } from './replay-cache.js';

/** The properties that every provider has. A provider's own schema extends it. */
export const providerSchema = new PropertySchema({
  'provider.classname': {
    type: 'string',
    default: 'ntlm',
    description: 'The provider: a built-in name, its Jespa class name, or a name registered in code.',
  },
  bindstr: {
    type: 'string',
    namesAuthority: true,
    description:
      'Where the authority is: a DNS domain, a host or an LDAP URL, or several separated by commas.',
  },
  'service.acctname': {
    type: 'string',
    description: 'The account that the provider acts as, such as `WEB1$@corp.test`.',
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
    description: 'The form of the identity: 0 as supplied, 2 `alice`, 3 `CORP\\alice`, 4 `alice@corp.test`.',
  },
  'account.attributes': {
    type: 'list',
    format: {
      pattern: '^[A-Za-z][A-Za-z0-9-]{0,63}$',
      expected: 'names of attributes, separated by commas, such as mail, department',
    },
    description: 'Directory attributes, such as `mail, department`, that an account has after a logon.',
  },
  'domain.netbios.name': {
    type: 'string',
    format: { pattern: '^[^\\\\/@:*?"<>|=]{1,15}$', expected: 'a NetBIOS name of up to 15 characters' },
    description: 'The short name of the domain. Set it only where the authority cannot tell it.',
  },
  'domain.dns.name': {
    type: 'string',
    format: { pattern: '^[^\\s\\\\/@]{1,253}$', expected: 'a DNS name' },
    description: 'The DNS name of the domain. Set it only where the authority cannot tell it.',
  },
  'authority.timeout': {
    type: 'integer',
    duration: true,
    warnBelow: 100,
    minimum: 10,
    maximum: 600_000,
    default: 5000,
    description: 'How long to wait for one server. A whole call, with failover, ends within six times this.',
  },
  'flags.integrity': {
    type: 'boolean',
    default: true,
    perContext: true,
    description: 'Ask for wrapped messages to be signed.',
  },
  'flags.confidentiality': {
    type: 'boolean',
    default: true,
    perContext: true,
    description: 'Ask for wrapped messages to be encrypted. Implies `flags.integrity`.',
  },
  'state.secret': {
    type: 'list',
    commonName: 'under-heading',
    secret: true,
    // A stray comma must not leave a short piece that opens state, and so forges it.
    format: { pattern: '^.{16}', expected: 'secrets of at least 16 characters each, separated by commas' },
    description:
      'Secrets for exported state: the first seals, all open. Default: `service.password`, else a random key.',
  },
  'state.ttl': {
    type: 'integer',
    duration: true,
    commonName: 'under-heading',
    minimum: 1,
    default: 36_000_000,
    perContext: true,
    description: 'The time from a logon until its exported state expires.',
  },
  'replay.maxEntries': {
    type: 'integer',
    minimum: 1,
    maximum: 100_000_000,
    default: DEFAULT_REPLAY_ENTRIES,
    description: 'Kerberos logons that the replay cache in memory remembers at a time.',
  },
  'properties.key': {
    type: 'string',
    commonName: 'under-heading',
    secret: true,
    description: 'The key of `<key>.encrypted` values: 16 characters or more. Keep it out of the file.',
  },
  'log.level': {
    type: 'integer',
    commonName: 'always',
    minimum: 0,
    maximum: 4,
    default: 1,
    description: '0 nothing, 1 faults and refusals, 2 logons, 3 detail, 4 hex dumps without secrets.',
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

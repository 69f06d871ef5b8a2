import { PropertySchema, type Settings } from '../properties/property-schema.js';

/** The properties of a provider that finds its servers through DNS. */
export const locationSchema = new PropertySchema({
  'dns.servers': {
    type: 'list',
    commonName: 'always',
    description: "DNS servers as `address` or `address:port`, tried in turn. Default: the system's.",
  },
  'dns.site': {
    type: 'string',
    description:
      'The Active Directory site whose controllers are tried first. Default: the site that a controller says this machine is in.',
  },
  'dns.cache.ttl': {
    type: 'integer',
    duration: true,
    warnBelow: 1000,
    minimum: 0,
    default: 5000,
    description:
      'How long secprov keeps an answer from DNS. While DNS is down, it goes on using the last answer.',
  },
  'dns.records.path': {
    type: 'path',
    description: 'A file that overrides DNS, with lines `name SRV 0 100 389 host` and `host A address`.',
  },
  'authority.dns.names.resolve': {
    type: 'boolean',
    default: true,
    description:
      'Ask DNS for the servers of `bindstr` (its SRV records) before taking it as the name of one host.',
  },
  'authority.dns.names.resolve.sld': {
    type: 'boolean',
    default: false,
    description: 'Look for SRV records even if the name in `bindstr` has no dot.',
  },
});

export type LocationSettings = Settings<typeof locationSchema.specs>;

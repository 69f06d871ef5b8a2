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
      'The Active Directory site whose controllers come first. Default: the one that a controller names.',
  },
  'dns.cache.ttl': {
    type: 'integer',
    duration: true,
    warnBelow: 1000,
    minimum: 0,
    default: 5000,
    description: 'How long a look-up is kept. While DNS is down the last answer stays in use.',
  },
  'dns.records.path': {
    type: 'path',
    description: 'A file that overrides DNS, with lines `name SRV 0 100 389 host` and `host A address`.',
  },
  'authority.dns.names.resolve': {
    type: 'boolean',
    default: true,
    description: 'Look for SRV records under `bindstr` before taking it as a host.',
  },
  'authority.dns.names.resolve.sld': {
    type: 'boolean',
    default: false,
    description: 'Do so for a name without a dot, too.',
  },
});

export type LocationSettings = Settings<typeof locationSchema.specs>;

import { PropertySchema, type Settings } from '../properties/property-schema.js';

/** Extended protection: the properties of an acceptor that can tell a relayed logon. */
export const bindingsSchema = new PropertySchema({
  'bindings.policy': {
    type: 'string',
    guard: true,
    enum: ['off', 'if-present', 'required'],
    perContext: true,
    description:
      'Whether a logon must be made for your TLS certificate. `if-present` checks that where the client sends channel bindings and secprov knows the certificate. `required` also refuses a logon that cannot be checked. Default: as `if-present`, but the certificate of the Node.js server is not used.',
  },
  'bindings.targetSpns': {
    type: 'list',
    guard: true,
    perContext: true,
    description:
      'The service names (SPNs) of your site, such as `HTTP/web1.corp.test`. A logon that was meant for another service is refused.',
  },
});

export type BindingsSettings = Settings<typeof bindingsSchema.specs>;

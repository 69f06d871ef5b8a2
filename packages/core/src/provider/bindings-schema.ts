import { PropertySchema, type Settings } from '../properties/property-schema.js';

/** Extended protection: the properties of an acceptor that can tell a relayed logon. */
export const bindingsSchema = new PropertySchema({
  'bindings.policy': {
    type: 'string',
    guard: true,
    enum: ['off', 'if-present', 'required'],
    perContext: true,
    description:
      "`if-present` compares a client's channel bindings where both sides have some; `required` also refuses a logon without them. Unset: `if-present`, but the server's own certificate is not used.",
  },
  'bindings.targetSpns': {
    type: 'list',
    guard: true,
    perContext: true,
    description: 'The service names that a client may say it meant to reach, such as `HTTP/web1.corp.test`.',
  },
});

export type BindingsSettings = Settings<typeof bindingsSchema.specs>;

import {
  appliedAttributes,
  bindingsSchema,
  type ClientInfo,
  locationSchema,
  PropertySchema,
  type ProviderOptions,
  providerSchema,
  type Settings,
} from '@secprov/core';

/** The keys under `chain.<name>.` that the chain reads for itself. */
export const elementSchema = new PropertySchema({
  hosts: {
    type: 'list',
    format: {
      pattern: '^((\\*\\.)?[\\w.-]+|\\[[\\da-fA-F:.]+\\])$',
      expected: 'host names without a port, such as app.corp.test or *.corp.test',
    },
    description: 'Host names of your site. This element handles single sign-on for requests to them.',
  },
});

export const chainSchema = providerSchema.extend({
  ...locationSchema.specs,
  ...bindingsSchema.specs,
  ...appliedAttributes,
  'chain.names': {
    type: 'list',
    format: { pattern: '^[\\w-]{1,64}$', expected: 'names of letters, digits, - and _, separated by commas' },
    elements: { provider: 'chain', specs: elementSchema.specs },
    description:
      'Names for the providers in the chain, in order. Configure each with the keys `chain.<name>.*`.',
  },
});

/** The top-level keys that hold for each element that does not set them. No credential is among them. */
export const INHERITED = /^((log|state|dns|bindings|flags|authority)\.|account\.(canonicalForm|attributes)$)/;

export type ChainSpecs = typeof chainSchema.specs;
export type ChainSettings = Settings<ChainSpecs>;

/** What a chain takes besides its properties. */
export interface ChainProviderOptions extends ProviderOptions {
  /** Names the element that should challenge a client. `undefined` leaves it to `chain.<name>.hosts`. */
  readonly selectElement?:
    | ((client: ClientInfo) => string | undefined | Promise<string | undefined>)
    | undefined;
}

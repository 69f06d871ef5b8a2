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
    description: 'Clients that ask for one of these hosts are challenged by this element.',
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
    description: 'The elements, in order. Each is configured by the keys `chain.<name>.*`.',
  },
});

/** The top-level keys that hold for each element that does not set them. No credential is among them. */
export const INHERITED = /^((log|state|dns|bindings|flags|authority)\.|account\.(canonicalForm|attributes)$)/;

export type ChainSpecs = typeof chainSchema.specs;
export type ChainSettings = Settings<ChainSpecs>;

export interface ChainProviderOptions extends ProviderOptions {
  /** Names the element that should challenge a client. `undefined` leaves it to `chain.<name>.hosts`. */
  readonly selectElement?:
    | ((client: ClientInfo) => string | undefined | Promise<string | undefined>)
    | undefined;
}

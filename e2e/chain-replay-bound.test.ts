import { createProvider } from 'secprov';
import { sso } from 'secprov/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { properties as local } from './support/local-users.js';

const chain = {
  'provider.classname': 'chain',
  'chain.names': 'one',
  'chain.one.provider.classname': 'ntlm',
  'chain.one.accounts.path': local['accounts.path'],
};

describe.each([
  ['properties', (properties) => ({ properties })],
  ['a ready-made provider', (properties) => ({ provider: createProvider(properties) })],
])('a chain from %s', (_name, optionsOf) => {
  test.each([
    ['chain.one.replay.maxEntries', 1],
    ['replay.maxEntries', 0],
  ])('%s gets %i warning', (key, count) => {
    const logger = recordingLogger();
    const auth = sso({ ...optionsOf({ ...chain, [key]: 10 }), logger });
    onTestFinished(() => auth.close());
    const warnings = logger.entries.filter(({ message }) => message.includes(`${key} is ignored`));
    expect(warnings).toHaveLength(count);
  });
});

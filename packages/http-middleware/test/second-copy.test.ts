import { BaseSecurityProvider, PropertySet } from '@secprov/core';
import { expect, it, vi } from 'vitest';
import { elementTtls } from '../src/chain-elements.js';
import { serviceProperties } from '../src/service-properties.js';

// `secprov` bundles core, so a provider from a scoped package is built on another copy.
vi.resetModules();
const other = await import('@secprov/core');

class Foreign extends other.BaseSecurityProvider {
  readonly name = 'foreign';
}

it('warns of a look-alike rule given to a provider from another copy of core', () => {
  const provider = new Foreign({ blocklist: 'bob', 'groups.denied': 'Contractors', 'log.level': 0 });
  expect(provider).not.toBeInstanceOf(BaseSecurityProvider);
  const { warnings, properties } = serviceProperties({ provider });
  expect(warnings.map(({ key, message }) => `${key} ${message}`).join('\n')).toContain(
    'blocklist looks like an access rule',
  );
  expect(String(properties.get('groups.denied'))).toBe('Contractors');
});

it('keeps the rules in a set of properties from another copy of core', () => {
  const foreign = other.PropertySet.from({ 'groups.allowed': 'Staff' });
  expect(PropertySet.from(foreign).get('groups.allowed')).toBe('Staff');
});

it('reads how long the logons of a chain from another copy of core last', () => {
  class ForeignChain extends Foreign {
    static override readonly schema = other.providerSchema.extend({
      'chain.names': { type: 'list', description: 'The elements.' },
    });
  }
  const chain = new ForeignChain({ 'chain.names': 'A', 'chain.A.state.ttl': '5m', 'log.level': 0 });
  expect(elementTtls(chain)).toEqual([300_000]);
});

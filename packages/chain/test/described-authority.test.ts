import { BaseSecurityProvider, ProviderRegistry } from '@secprov/core';
import { expect, test } from 'vitest';
import { ChainSecurityProvider } from '../src/index.js';

function chainOf(descriptions, properties = {}) {
  const registry = new ProviderRegistry();
  for (const [name, description] of Object.entries(descriptions)) {
    class Described extends BaseSecurityProvider {
      readonly name = name;
      describeAuthority() {
        return description;
      }
    }
    registry.register(name, Described);
    properties[`chain.${name}.provider.classname`] = name;
  }
  return new ChainSecurityProvider({ ...properties, 'chain.names': 'a, b' }, { registry });
}

test('two stores that describe one domain name are refused at start-up, and one store is not', () => {
  const a = { kind: 'other', store: 'staff', netbiosName: 'App' };
  expect(() => chainOf({ a, b: { ...a, store: 'guests', netbiosName: 'APP' } })).toThrow(/told apart/);
  expect(() => chainOf({ a, b: a })).not.toThrow();
});

test('bare identities are allowed only where the elements describe one domain', () => {
  const a = { kind: 'domain', hosts: ['corp.test'] };
  const bare = (baseDn) => chainOf({ a, b: { kind: 'domain', baseDn } }, { 'account.canonicalForm': 2 });
  expect(() => bare('ou=People,dc=corp,dc=test')).not.toThrow();
  expect(() => bare('dc=other,dc=test')).toThrow(/several authorities/);
});

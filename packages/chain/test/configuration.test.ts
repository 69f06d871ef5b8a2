import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { recordingLogger } from '../../core/test/recording-logger.js';
import { CORP, OTHER, scriptedChain } from './scripted-chain.js';

const a = { domain: CORP };
const b = { domain: OTHER, users: { alice: 'right' } };

test("every element's problems are reported at once", () => {
  const properties = {
    'chain.names': 'a,b,c',
    'chain.a.provider.classname': 'none',
    'chain.b.log.level': 9,
    'chain.b.hosts': 'app:80',
  };
  expect(() => scriptedChain({ a, b }, properties)).toThrow(
    failure(
      'INVALID_CONFIGURATION',
      /chain.a.provider.classname.*\nchain.b.hosts.*\nchain.b.log.level.*\n.*chain.c\.\*/,
    ),
  );
});

test.each(['', 'a,A', 'a.b'])('chain.names cannot be "%s"', (names) => {
  expect(() => scriptedChain({ a }, { 'chain.names': names })).toThrow(
    failure('INVALID_CONFIGURATION', /chain.names/),
  );
});

test('elements inherit general settings that they do not set, and no credentials', async () => {
  const properties = {
    'authority.timeout': 77,
    'state.ttl': 1000,
    'chain.b.state.ttl': 2000,
    'service.password': 'top',
  };
  const element = (await scriptedChain({ a, b }, properties).logOn('alice')).getSecurityProvider();
  const values = ['authority.timeout', 'state.ttl', 'service.password'].map((key) =>
    element?.getProperty(key),
  );
  expect(values).toEqual([77, 2000, undefined]);
});

test("setting an element's key remakes the chain, and is refused on a fork", async () => {
  const { chain, logOn } = scriptedChain({ a, b });
  chain.setProperty('chain.b.account.canonicalForm', 4);
  expect((await logOn('alice')).getIdentity()).toBe('alice@other.test');
  expect(() => chain.fork().setProperty('chain.b.bindstr', 'x')).toThrow(failure('INVALID_STATE'));
});

const sealed = (scripts) =>
  scriptedChain(scripts, { 'state.secret': 'a secret for the fixture' }, { now: () => 0 });
const golden = () =>
  Buffer.from(readFileSync(new URL('fixtures/state-v1.hex', import.meta.url), 'ascii').trim(), 'hex');

test('state of format 1 is read, in any order of the elements', async () => {
  for (const scripts of [
    { a, b },
    { b, a },
  ]) {
    const { chain } = sealed(scripts);
    chain.importState(golden());
    expect([chain.getElementName(), chain.getIdentity()]).toEqual(['b', 'OTHER\\alice']);
  }
  const fresh = (await sealed({ a, b }).logOn('alice')).exportState();
  // The chain's own part. The element's state, with its own version, comes after it.
  expect(fresh.subarray(0, 4)).toEqual(golden().subarray(0, 4));
});

test('state that is cut, changed, renamed or of an element that has gone is refused', () => {
  const { chain } = sealed({ a, b });
  const state = golden();
  const changed = [...state.keys()].map((at) => state.map((byte, index) => (index === at ? byte ^ 3 : byte)));
  for (const bad of [state.subarray(0, 2), state.subarray(0, -1), 'text' as never, ...changed]) {
    expect(() => chain.fork().importState(bad)).toThrow(failure('INVALID_STATE'));
  }
  expect(() => sealed({ a }).chain.importState(state)).toThrow(failure('INVALID_STATE'));
});

test.each(['groups.denied', 'excludes', 'http.schemes'])('%s is refused under an element', (key) => {
  expect(() => scriptedChain({ a }, { [`chain.a.${key}`]: 'x' })).toThrow(
    failure('INVALID_CONFIGURATION', /cannot be set for one element/),
  );
});

test('a key of a misspelt element is refused', () => {
  expect(() => scriptedChain({ corp: a }, { 'chain.crop.bindings.policy': 'required' })).toThrow(
    failure('INVALID_CONFIGURATION', /chain.crop.bindings.policy.*did you mean corp\?/),
  );
});

test.each(['partner', 'corp2'])('a key of %s, which is switched off, gets a warning', (name) => {
  const logger = recordingLogger();
  scriptedChain({ corp: a }, { [`chain.${name}.bindstr`]: 'x', 'log.level': 2 }, { logger });
  expect(logger.text()).toContain(`chain.${name}.bindstr is for an element that is not in chain.names`);
});

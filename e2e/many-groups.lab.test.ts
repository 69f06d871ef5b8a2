import { PasswordCredential } from '@secprov/core';
import { LdapSecurityProvider } from '@secprov/ldap';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { SpnegoSecurityProvider } from '@secprov/spnego';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { USERS } from '../lab/index.js';
import { CORP_PROPERTIES } from '../packages/ldap/test/lab-provider.js';
import { domainProperties } from './support/domain.js';

const unreachable = { resolveSrv: async () => [], resolveAddresses: async () => [] };

describe.each([
  ['ntlm', NtlmSecurityProvider, domainProperties],
  ['spnego', SpnegoSecurityProvider, domainProperties],
  ['ldap', LdapSecurityProvider, async () => CORP_PROPERTIES],
])('state of the %s provider', (_, Provider, configure) => {
  test('is small for 1,000 groups, whose names another process finds again or does not guess', async () => {
    const properties = { ...(await configure()), 'log.level': 0 };
    const start = (options) => {
      const provider = new Provider(properties, options);
      onTestFinished(() => provider.close());
      return provider;
    };
    const [first, second, cutOff] = [start(), start(), start({ dns: unreachable })];
    const logOn = async ({ name, password }) => {
      const context = first.fork();
      const account = await context.authenticate(new PasswordCredential(name, password));
      expect(account.membership).toBe('named');
      return { account, state: context.exportState({ keys: false }) };
    };
    const resume = (provider, { state }) => {
      const context = provider.fork();
      context.importState(state);
      return context.getAccount();
    };
    // On a busy machine the first look-up of so many names can outlast a provider's patience.
    const patiently = (call) => vi.waitFor(call, { timeout: 20_000, interval: 500 });

    const many = await patiently(() => logOn(USERS.manyGroups));
    expect(many.account.groups.length).toBeGreaterThan(1000);
    expect(many.state.length).toBeLessThan(1200);
    await patiently(async () => expect(await resume(second, many)).toEqual(many.account));

    const unnamed = await resume(cutOff, many);
    expect(() => unnamed.isMemberOf('Many1000')).toThrow(/could not be looked up/);
    expect(unnamed.isMemberOf(many.account.groups.at(-1))).toBe(true);
    const few = await logOn(USERS.alice);
    expect(await resume(cutOff, few)).toEqual(few.account);
  }, 60_000);
});

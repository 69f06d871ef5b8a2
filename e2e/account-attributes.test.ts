import { BaseSecurityProvider, createProvider } from 'secprov';
import { expect, test, vi } from 'vitest';

class OwnProvider extends BaseSecurityProvider {
  name = 'own';
}

test.each([
  ['local accounts', {}, { authority: { findAccount: () => undefined } }],
  [
    'a provider that does not declare it',
    { 'provider.classname': 'own' },
    { providers: { own: OwnProvider } },
  ],
  [
    'a Kerberos service without bindstr',
    { 'provider.classname': 'spnego', 'service.acctname': 'web@made.test', 'service.password': 'made up' },
    {},
  ],
])('account.attributes gets a warning from %s', async (_who, properties, options) => {
  const logger = { error() {}, warn: vi.fn(), info() {}, debug() {} };
  await createProvider({ ...properties, 'account.attributes': 'mail' }, { ...options, logger }).close();
  const messages = logger.warn.mock.calls.map(([, message]) => message);
  expect(messages).toEqual([expect.stringContaining('account.attributes is ignored')]);
});

test.each(['ntlm', 'spnego', 'ldap'])('%s does not start with a secret in account.attributes', (name) => {
  const properties = {
    'provider.classname': name,
    bindstr: 'made.test',
    'service.acctname': 'WEB1$@made.test',
    'service.password': 'made up',
    'account.attributes': 'mail, unicodePwd',
  };
  expect(() => createProvider(properties)).toThrow('cannot have unicodePwd');
});

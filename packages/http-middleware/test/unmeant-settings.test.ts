import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { basic, browser } from './browser.js';

const logOf = (properties, options) => browser({ 'log.level': 1, ...properties }, options).logger.text();

test('an onLogon that returns false is told once that only a throw refuses', async () => {
  const { go, logger } = browser({}, { onLogon: async () => false });
  expect((await go('/', basic('alice'))).name).toBe('alice');
  await go('/', basic('alice'));
  expect(logger.text().match(/onLogon returned false/g)).toHaveLength(1);
});

test('an onLogon that returns nothing gets no warning', async () => {
  const { go, logger } = browser({}, { onLogon() {} });
  await go('/', basic('alice'));
  expect(logger.text()).not.toContain('onLogon');
});

test.each(['onLogin', 'onlogon', 'onLogoff', 'authorize', 'verify', 'isAllowed', 'userFilter', 'denyUser'])(
  'the function %s, which is never called, gets a warning',
  (name) => expect(logOf({}, { [name]: () => false })).toContain(`${name} is not an option`),
);

test.each([
  [{ 'http.realm': 'App groups.denied=Contractors' }, 'http.realm has a group rule in its value'],
  [{ excludes: '/health; groups.allowed = Staff' }, 'excludes has a group rule in its value'],
  [{ $env: 'SSO_GROUPS_DENIED="Contractors"' }, 'looks like an access rule'],
  [{ blocklist: 'bob' }, 'blocklist looks like an access rule'],
  [{ allowList: 'alice' }, 'allowList looks like an access rule'],
])('a rule that does not hold gets a warning (%j)', (properties, warning) => {
  expect(logOf(properties)).toContain(warning);
});

test.each([
  ['$THE_STATE_SECRET_1', 'looks like a variable'],
  ['%THE_STATE_SECRET_1%', 'looks like a variable'],
  ['$(cat /run/secrets/state)', 'looks like a variable'],
  ['process.env.STATE_SECRET', 'looks like a variable'],
  ['{{ vault_state_secret }}', 'looks like a variable'],
  [fileURLToPath(import.meta.url), 'write state.secret.file'],
])('a secret that only says where the secret is gets a warning (%#)', (secret, warning) => {
  const log = logOf({ 'state.secret': secret });
  expect(log).toContain(warning);
  expect(log).not.toContain(secret);
});

test.each([
  [{ 'state.secret': '$uper-Secret-0123456789' }, {}],
  [{ 'state.secret': '/k3Jd0aQ/9sLxPq2mZ7vB1' }, {}],
  [{ 'cors.allowlist': 'x' }, { onLogon() {}, onFailure() {}, onLogout() {}, now: Date.now }],
])('harmless settings get no warning (%#)', (properties, options) => {
  expect(logOf(properties, options)).toBe('[]');
});

test('a rule under an option named options gets a warning', () => {
  expect(logOf({}, { options: { 'groups.denied': 'Contractors' } })).toContain('write groups.denied');
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PropertySet } from '@secprov/core';
import { HttpSecurityService } from '@secprov/http-middleware';
import { afterAll, describe, expect, test } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import {
  Account,
  BaseSecurityProvider,
  createProvider,
  NtlmSecurityProvider,
  providerSchema,
} from '../src/index.js';
import { registryFor } from '../src/providers.js';
import { withBuiltIns } from '../src/sso-options.js';

const folder = mkdtempSync(join(tmpdir(), 'secprov-registry-'));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (...lines) => {
  const path = join(folder, crypto.randomUUID());
  writeFileSync(path, `${lines.join('\n')}\n`, { mode: 0o600 });
  return path;
};

/** Bob's status, and the warnings at start-up. */
async function serve(options, logger = recordingLogger()) {
  const service = new HttpSecurityService(withBuiltIns({ ...options, logger }));
  const warnings = logger.entries.map(({ message }) => message);
  const headers = { authorization: `Basic ${btoa('bob:Test-Passw0rd')}` };
  const socket = { remoteAddress: '127.0.0.1', encrypted: true };
  const { status = 200 } = await service.handle({ method: 'GET', url: '/', headers, socket });
  await Promise.all([service.close(), options.provider?.close()]);
  return { status, warnings };
}

class AppProvider extends BaseSecurityProvider {
  static schema = providerSchema.extend({
    'service.passwordHash': { type: 'string', secret: true, description: '' },
    'roles.allowed': { type: 'list', accessRule: true, description: '' },
    'app.licence': { type: 'string', perElement: false, description: '' },
  });
  name = 'app';

  async verify({ name }) {
    return new Account({ name, domain: 'APP', groups: [this.settings['service.passwordHash']] });
  }
}
const providers = { app: AppProvider };
const alone = (...lines) => write('provider.classname = app', 'http.schemes = Basic', ...lines);
const chained = (...lines) =>
  write(
    'provider.classname = chain\nchain.names = a\nchain.a.provider.classname = app\nhttp.schemes = Basic',
    ...lines.map((line) => `chain.a.${line}`),
  );

describe.each([
  ['by its name', alone, (file) => ({ properties: file, providers })],
  ['ready-made', alone, (file) => ({ provider: new AppProvider(file) })],
  [
    'ready-made, beside the same file',
    alone,
    (file) => ({ provider: new AppProvider(file), properties: file }),
  ],
  ['in a chain', chained, (file) => ({ properties: file, providers })],
  [
    'in a ready-made chain',
    chained,
    (file) => ({ provider: createProvider(file, { providers }), properties: file }),
  ],
])("an application's own provider, %s", (_, fileOf, optionsOf) => {
  test('has keys that are neither misspellings nor lost rules', async () => {
    const file = fileOf('service.passwordHash = abc', 'roles.allowed = Staff');
    expect(await serve(optionsOf(file))).toEqual({ status: 200, warnings: [] });
  });

  test.each([
    ['service.passwordHsah = abc', /did you mean (chain.a.)?service.passwordHash\?/],
    ['role.allow = Staff', /did you mean (chain.a.)?roles.allowed\?/],
    ['roles.allowed = cn=Staff,dc=test', /put each DN in quotes/],
  ])('refuses %s', async (line, message) => {
    await expect(async () => serve(optionsOf(fileOf(line)))).rejects.toThrow(message);
  });
});

test("a provider's own key is understood in the other spellings, and keeps its traits", () => {
  const made = (file) => createProvider(file, { providers });
  const file = alone('SSO_SERVICE_PASSWORD_HASH = abc', '[roles]', 'allowed = "cn=Staff,dc=test"');
  expect(['service.passwordHash', 'roles.allowed'].map((key) => made(file).getProperty(key))).toEqual([
    'abc',
    ['cn=Staff,dc=test'],
  ]);
  expect(() => made(chained('app.licence = x'))).toThrow(/cannot be set for one element/);
});

test('what is set on top takes the place of its own key alone, however often', () => {
  let properties = PropertySet.from({ groups: { denied: 'Guests' } }).with({ '': 'x' });
  for (let count = 0; count < 3; count++) properties = properties.with({ bindstr: `dc${count}` });
  const known = properties.knownTo(schemas);
  expect([known.get('groups.denied'), known.get('bindstr')]).toEqual(['Guests', 'dc2']);
});

test('a key that no schema declares is still a misspelling', async () => {
  await expect(serve({ properties: { 'service.passwordHash': 'x' } })).rejects.toThrow(/did you mean/);
});

const schemas = registryFor({})
  .schemas()
  .map(({ schema }) => schema);

test.each(['ntlm', 'spnego', 'ldap', 'chain'])("%s alone takes no other layer's key amiss", (name) => {
  const { schema } = registryFor({})
    .schemas()
    .find((each) => each.name === name);
  const keys = schemas.flatMap(({ specs }) => Object.keys(specs));
  const properties = PropertySet.from(Object.fromEntries(keys.map((key) => [`jespa.${key}`, ''])));
  expect(properties.knownTo([schema]).review(Object.keys(schema.specs))).toEqual({
    problems: [],
    warnings: [],
  });
});

describe('a provider that is made without a registry', () => {
  const accounts = write('version = 1', 'bob.password = Test-Passw0rd', 'bob.groups = Contractors');
  const start = async (text) => {
    const logger = recordingLogger();
    const file = write(
      `accounts.path = ${accounts}`,
      'domain.netbios.name = DEMO',
      'http.schemes = Basic',
      text,
    );
    return serve({ provider: new NtlmSecurityProvider(file, { logger }) }, logger);
  };

  test.each([
    'jespa.groups.denied = Contractors\njespa.excludes = /open\njespa.ldap.tls = ldaps',
    '[groups]\ndenied = Contractors',
    'SSO_GROUPS_DENIED = Contractors',
    'groups.denied:\n- Contractors',
  ])('hands on the rule in %j', async (text) => {
    expect(await start(text)).toEqual({ status: 403, warnings: [] });
  });

  test.each([
    ['group.denied = Contractors', /did you mean groups.denied/],
    ['kerberos.skwe = 1', /did you mean kerberos.skew/],
    ['groups.denied = Guests,\n  Contractors Abroad', /expected key = value/],
    ['groups.denied = Guests\ngroups.denied = Contractors', /is also set/],
    ['chain.a.groups.denied = Contractors', /cannot be set for one element/],
  ])('is refused by the service for %j', async (text, message) => {
    await expect(start(text)).rejects.toThrow(message);
  });

  test.each(['jespa.other = 1', 'jespa.msrpc.other = 1', 'chain.names = a'])(
    'gets one warning for %s',
    async (text) => {
      expect((await start(text)).warnings).toEqual([expect.stringContaining('ignored')]);
    },
  );
});

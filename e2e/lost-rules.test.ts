import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HttpSecurityService } from '@secprov/http-middleware';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { createProvider } from '../src/index.js';
import { withBuiltIns } from '../src/sso-options.js';

const folder = mkdtempSync(join(tmpdir(), 'secprov-rules-'));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (text, path = join(folder, crypto.randomUUID())) => {
  writeFileSync(path, text, { mode: 0o600 });
  return path;
};

const PASSWORD = 'Test-Passw0rd';
const accounts = write(
  `version = 1\nann.password = ${PASSWORD}\nann.groups = Staff, Admins\nbob.password = ${PASSWORD}\nbob.groups = Contractors\ncy.password = ${PASSWORD}\ncy.groups = Guests\n`,
);
const BASE = { 'accounts.path': accounts, 'domain.netbios.name': 'DEMO', 'http.schemes': 'Basic' };
const linesOf = (object) =>
  Object.entries(object)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('');
const file = (text) => write(`${linesOf(BASE)}${text}\n`);
const object = (more) => ({ properties: { ...BASE, ...more } });

function start(options) {
  const log = [];
  const note = (level) => (fields, message) => log.push({ level, message, fields });
  const logger = Object.fromEntries(['error', 'warn', 'info', 'debug'].map((level) => [level, note(level)]));
  const service = new HttpSecurityService(withBuiltIns({ ...options, logger }));
  const warnings = log
    .filter(({ level }) => level === 'warn')
    .map(({ message }) => message)
    .join('\n');
  const status = async (name, url = '/') => {
    const authorization = name && `Basic ${btoa(`${name}:${PASSWORD}`)}`;
    const socket = { remoteAddress: '127.0.0.1', encrypted: true };
    return (await service.handle({ method: 'GET', url, headers: { authorization }, socket })).status ?? 200;
  };
  return { log, warnings, status, close: () => Promise.all([service.close(), options.provider?.close()]) };
}

async function outcome(options) {
  const { status, warnings, close } = start(options);
  const result = { ann: await status('ann'), bob: await status('bob'), warnings };
  await close();
  return result;
}

const ENFORCED = { ann: 200, bob: 403, warnings: '' };
const DENIED = { 'groups.denied': 'Contractors' };
const NESTED = { groups: { denied: ['Contractors'] } };

describe('a rule is applied', () => {
  test.each([
    '[groups]\ndenied = Contractors',
    '[sso.groups]\nallowed = Staff',
    '[other]\ngroups.denied = Contractors',
    '"groups.denied" = "Contractors"',
    'groups.denied = ["Guests", "Contractors"]',
    'groups.denied = Guests; Contractors',
    'secprov.groups.denied = Contractors',
    'app.sso.groups.denied = Contractors',
    'export SSO_GROUPS_DENIED="Contractors"',
    'export groups.denied=Contractors',
    'groups.denied[0] = Contractors\ngroups.denied[1] = Guests',
    'groups.denied.0 = Guests\ngroups.denied.1 = Contractors',
    'groups:\n  denied: Contractors',
    'sso:\n  groups:\n    denied:\n      - Guests\n      - Contractors',
    'groups.denied:\n- Contractors',
    `groups.denied.file = ${write('Guests\r\nContractors\r\n')}`,
  ])('from the lines %j', async (text) => {
    expect(await outcome({ properties: file(text) })).toEqual(ENFORCED);
  });

  class WithGetter {
    get groups() {
      return NESTED.groups;
    }
  }
  const chain = { 'provider.classname': 'chain', chain: { names: 'a', a: { accounts: { path: accounts } } } };
  test.each(
    Object.entries({
      'a nested object': () => object(NESTED),
      'dots and nesting': () => object({ sso: { 'groups.denied': new Set(['Contractors']) } }),
      'a Map': () => ({ properties: new Map(Object.entries({ ...BASE, ...NESTED })) }),
      URLSearchParams: () => ({ properties: new URLSearchParams({ ...BASE, ...DENIED }) }),
      pairs: () => ({ properties: Object.entries({ ...BASE, ...DENIED }) }),
      'an inherited key': () => ({ properties: Object.assign(Object.create(DENIED), BASE) }),
      "a class's getter": () => ({ properties: Object.assign(new WithGetter(), BASE) }),
      'an option': () => ({ properties: BASE, ...NESTED }),
      'an option of the provider': () => ({ provider: createProvider(BASE, NESTED) }),
      "the provider's file": () => ({ provider: createProvider(file(linesOf(DENIED))) }),
      'a file that the provider includes': () => ({
        provider: createProvider({ ...BASE, 'properties.path': write(linesOf(DENIED)) }),
      }),
      'a ready-made chain': () => ({
        provider: createProvider({
          ...chain,
          'chain.a.domain.netbios.name': 'DEMO',
          'http.schemes': 'Basic',
          ...DENIED,
        }),
      }),
      'the provider, beside another denial': () => ({
        provider: createProvider({ ...BASE, ...DENIED }),
        properties: { 'groups.denied': 'Guests' },
      }),
    }),
  )('from %s', async (_, options) => {
    expect(await outcome(options())).toEqual(ENFORCED);
  });

  test("from a provider's file, with its other HTTP keys, and again when the file changes", async () => {
    const path = file('excludes = /open');
    const { status, close } = start({ provider: createProvider(path) });
    expect([await status(undefined, '/open'), await status('bob')]).toEqual([200, 200]);
    write(linesOf({ ...BASE, ...DENIED }), path);
    await expect.poll(() => status('bob'), { timeout: 15_000 }).toBe(403);
    await close();
  }, 20_000);
});

test.each([
  ['groups.required', () => object({ 'groups.required': 'Admins' })],
  ['groups.allowed', () => object({ 'groups.allowed': undefined })],
  ['groups.allowed', () => object({ 'groups.allowed': [] })],
  ['groups.denied', () => ({ properties: file('groups.denied = ,') })],
  ['groups.denied', () => object({ ...DENIED, 'properties.path': write('groups.denied =') })],
  ['groups.denied', () => object({ ...DENIED, 'properties.path': write('groups.denied = Guests') })],
  ['wiki.groups.denied', () => object({ wiki: NESTED })],
  ['allowedGroups', () => ({ properties: BASE, allowedGroups: ['Admins'] })],
  ['users.denied', () => ({ provider: createProvider(file('users.denied = bob')) })],
  ['groups', () => ({ properties: file('groups = { denied = ["Contractors"] }') })],
])('a warning names %s where it keeps nobody out (%#)', async (key, options) => {
  expect(await outcome(options())).toEqual({
    ann: 200,
    bob: 200,
    warnings: expect.stringContaining(`${key} `),
  });
});

test.each([
  [/await it/, () => Promise.resolve(BASE)],
  [/call it/, () => () => BASE],
  [/pairs/, () => [BASE, DENIED]],
  [/not JSON/, () => write(JSON.stringify({ ...BASE, ...NESTED }))],
  [/did you mean groups.denied/, () => file('GROUPS_DENIED=Contractors')],
  [/groups.denied: is also set/, () => ({ ...BASE, ...NESTED, 'groups.denied': 'Guests' })],
  [/chain.names: needs provider.classname = chain$/, () => ({ 'chain.names': 'a', 'chain.a.bindstr': 'x' })],
  [/Jespa's own/, () => ({ ...BASE, 'service.password.encrypted': 'q83vEjRWeJA=' })],
])('the properties are refused with %s', (message, properties) => {
  expect(() => start({ properties: properties() })).toThrow(message);
});

test.each(
  ['groups.allowed', 'groups.denied'].flatMap((key) =>
    ['Contracters', 'BUILTIN\\Guests', 'S-1-5-32-546', 'S-1-5-21-1-2-3-513', 'bob'].map((name) => [
      key,
      name,
    ]),
  ),
)('%s with %s, which no logon carries, refuses everybody and is logged', async (key, name) => {
  const { log, status, close } = start(object({ [key]: ['Staff', name] }));
  expect([await status('ann'), await status('cy')]).toEqual([403, 403]);
  expect(log).toContainEqual(
    expect.objectContaining({ level: 'error', fields: expect.objectContaining({ group: name }) }),
  );
  await close();
});

test("other programs' keys change nothing", async () => {
  const text =
    'webpack.excludes = /*\ndb.service.password = x\nLOG_LEVEL = debug\n[log]\nlevel = debug\npath = /none/x';
  const cyclic = { log: { level: 'debug' }, build: { excludes: '/*' } };
  for (const properties of [file(text), Object.assign(cyclic, BASE, { self: cyclic })]) {
    const { status, warnings, close } = start({ properties });
    expect([await status(undefined), await status('bob'), warnings]).toEqual([401, 200, '']);
    await close();
  }
});

test('one line at level 2 says which rules are in force', async () => {
  const { log, close } = start(object({ ...NESTED, 'log.level': 2 }));
  expect(log.filter(({ message }) => /in force/.test(message))).toMatchObject([
    { level: 'info', fields: { 'groups.allowed': [], 'groups.denied': ['Contractors'] } },
  ]);
  await close();
});

test('however a rule is written, the user whom it keeps out never gets in unannounced', async () => {
  const capital = (word) => word[0].toUpperCase() + word.slice(1);
  const spellings = [
    (words) => words.join('.'),
    (words) => words.join('-'),
    (words) => words.join('/'),
    (words) => words.join('_').toUpperCase(),
    (words) => words.map(capital).join('__'),
    ([first, ...rest]) => first + rest.map(capital).join(''),
  ];
  const nest = (parts, value, wrap) => parts.reduceRight((inner, part) => wrap({ [part]: inner }), value);
  const toMap = (each) => new Map(Object.entries(each));
  const inCode = (wrap) => (parts, value) => ({ ...BASE, [parts[0]]: nest(parts.slice(1), value, wrap) });
  const plain = inCode((each) => each);
  const containers = [
    plain,
    inCode(toMap),
    inCode((each) => Object.create(each)),
    inCode((each) => Object.assign(Object.create(null), each)),
    (parts, value) => toMap(plain(parts, [value])),
    (parts, value) => Object.entries(plain(parts, value)),
    (parts, value) => Object.create(plain(parts, value)),
    (parts, value) => file(`${parts.join('.')} = ${value}`),
    (parts, value) => file(`"${parts.join('.')}": ["${value}"]`),
    (parts, value) => file(`export ${parts.join('_')}='${value}'`),
    (parts, value) => file(`[${parts.slice(0, -1).join('.')}]\n${parts.at(-1)} = ${value}`),
    (parts, value) =>
      file(`${parts.map((part, depth) => `${'  '.repeat(depth)}${part}:`).join('\n')} ${value}`),
  ];
  const quiet = { error() {}, warn() {}, info() {}, debug() {} };
  const routes = [
    (source) => ({ properties: source }),
    (source) => ({ provider: createProvider(source, { logger: quiet }) }),
    (source) => ({ provider: createProvider(source, { logger: quiet }), properties: { 'http.realm': 'x' } }),
  ];
  const written = fc.record({
    prefix: fc.constantFrom([], [], ['sso'], ['secprov'], ['jespa'], ['app', 'sso'], ['auth'], ['my', 'app']),
    noun: fc.constantFrom('groups', 'groups', 'group'),
    rule: fc.constantFrom(
      ['denied', 'Contractors'],
      ['allowed', 'Staff'],
      ['deny', 'Contractors'],
      ['required', 'Staff'],
    ),
    reversed: fc.boolean(),
    index: fc.constantFrom('', '', '[0]', '.0'),
    cut: fc.nat(3),
    spell: fc.constantFrom(...spellings),
    contain: fc.constantFrom(...containers),
    route: fc.constantFrom(...routes),
  });
  const check = async ({
    prefix,
    noun,
    rule: [verb, value],
    reversed,
    index,
    cut,
    spell,
    contain,
    route,
  }) => {
    const words = [...prefix, ...(reversed ? [verb, noun] : [noun, verb])];
    const at = Math.min(cut, words.length - 1);
    const source = contain([...words.slice(0, at), spell(words.slice(at)) + index], value);
    let said;
    try {
      const { bob, warnings } = await outcome(route(source));
      if (bob === 403) return;
      said = warnings;
    } catch (error) {
      expect(error.code).toBe('STATUS_INVALID_CONFIGURATION');
      said = error.problems.map(({ key, line }) => key ?? (line && verb)).join();
    }
    expect(said.toLowerCase()).toContain(verb);
  };
  await fc.assert(fc.asyncProperty(written, check), { seed: 11, numRuns: 250 });
}, 60_000);

describe('what other products would take for a rule', () => {
  test.each([
    ['include = other.properties', 'include'],
    ['Include /etc/app/rules', 'Include'],
    ['import = rules.properties', 'import'],
    ['Require group Staff', 'Require'],
    ['Require not ldap-group Contractors', 'Require'],
    ['invalid users = bob', 'invalid users'],
    ['valid users = ann', 'valid users'],
    ['require_membership_of = Staff', 'require_membership_of'],
    ['disabled.users = bob', 'disabled.users'],
    ['bob.disabled = true', 'bob.disabled'],
    ['Bob.groups = Contractors', 'Bob.groups'],
    ['users.bob.enabled = false', 'users.bob.enabled'],
  ])('%s gets a warning at the start', async (line, key) => {
    expect((await outcome({ properties: file(line) })).warnings).toContain(key);
  });

  test('a key that names a user of any authority gets one warning, when that user logs on', async () => {
    const authority = { findAccount: (name) => ({ name, password: PASSWORD }) };
    const provider = createProvider({ 'http.schemes': 'Basic', 'bob.disabled': true }, { authority });
    const { status, log, close } = start({ provider });
    const warned = () => log.filter(({ message }) => message.startsWith('bob.disabled')).length;
    expect([await status('ann'), warned()]).toEqual([200, 0]);
    expect([await status('bob'), await status('bob'), warned()]).toEqual([200, 200, 1]);
    await close();
  });

  test("another program's keys stay quiet", async () => {
    const lines =
      'cache.disabled = true\ntest.groups = unit\ninclude = src/**/*.js\nrequire = ts-node/register\nlog4j.configuration = log4j.properties\nuser.validation = strict';
    expect((await outcome({ properties: file(lines) })).warnings).toBe('');
  });

  test("rules under properties among a provider's options are applied", async () => {
    for (const properties of [DENIED, write('groups.denied = Contractors')])
      expect(await outcome({ provider: createProvider(BASE, { properties }) })).toEqual(ENFORCED);
  });
});

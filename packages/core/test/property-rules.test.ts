// biome-ignore-all lint/suspicious/noTemplateCurlyInString: property files have such placeholders
import { BaseSecurityProvider, PropertySchema, PropertySet } from '@secprov/core';
import { expect, it } from 'vitest';
import { recordingLogger } from './recording-logger.js';
import { scratchFile } from './scratch-file.js';

const DN = 'cn=Suppliers,ou=Groups,dc=partner,dc=test';
const schema = new PropertySchema({
  'groups.denied': { type: 'list', accessRule: true, description: '' },
  'bindings.policy': { type: 'string', guard: true, description: '' },
  'handshake.store': { type: 'string', secret: true, description: '' },
  'dns.site': { type: 'string', description: '' },
});
const load = (text) => PropertySet.from(scratchFile(text), { env: { E: '', DN } });
const read = (text) => schema.read(load(text));

it.each([
  [`"${DN}"`, [DN]],
  ['"${DN}"', [DN]],
  [`"${DN}", CORP\\a, '${DN}'`, [DN, 'CORP\\a', DN]],
  ['"a, b"', ['a', 'b']],
  ["O'Brien,, D'Arcy,", ["O'Brien", "D'Arcy"]],
])('reads the list %s', (written, items) => {
  expect(read(`groups.denied = ${written}`)['groups.denied']).toEqual(items);
});

it.each([DN, `"${DN}`, `"a, ${DN}"`, '${DN}'])('refuses the unquoted DN in %s', (written) => {
  expect(() => read(`groups.denied = ${written}`)).toThrow(/put each DN in quotes/);
});

it.each(['Contractors,\n  Domain Guests', '\n\tDomain Admins', `a,\n  "${DN}"`])(
  'reports the forgotten backslash in %j',
  (written) => {
    expect(() => read(`groups.denied = ${written}`)).toThrow(/:2: expected key = value/);
  },
);

it('takes an indented property for one', () => {
  expect(read('groups.denied =\n  dns.site Paris\nother =\n  port 80')).toEqual({ 'dns.site': 'Paris' });
});

it.each([
  'groups.denied = ${E}',
  'groups.denied = ${E}, ${E}',
  'bindings.policy = "${E}"',
  'handshake.store = ${E}',
  'handshake.store.file = ${E}',
])('refuses %s if the variable is empty', (line) => {
  expect(() => read(line)).toThrow(/variable that is empty/);
});

it('lets an empty variable unset another key', () => {
  expect(read('dns.site = ${E}\ngroups.denied = a, ${E}')).toEqual({ 'groups.denied': ['a'] });
});

it('does not show the key of a line without a separator', () => {
  class Provider extends BaseSecurityProvider {
    name = 'test';
  }
  const logger = recordingLogger();
  new Provider(load('jespa.service.paswordHunter2'), { logger });
  expect(logger.entries).toMatchObject([{ line: 1, message: 'A key is not a property, and is ignored' }]);
  expect(logger.text()).not.toContain('Hunter2');
});

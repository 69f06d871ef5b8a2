// biome-ignore-all lint/suspicious/noTemplateCurlyInString: property files have such placeholders
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  BaseSecurityProvider,
  bindingsSchema,
  encryptProperty,
  PropertySchema,
  PropertySet,
  providerSchema,
} from '@secprov/core';
import { expect, it } from 'vitest';
import { readRecordsFile } from '../src/location/records-file.js';
import { recordingLogger } from './recording-logger.js';
import { scratchFile } from './scratch-file.js';

const KEY = 'correct horse battery staple';
const rules = new PropertySchema({ 'groups.denied': { type: 'list', accessRule: true, description: '' } });
const load = (text, env = {}) => PropertySet.from(scratchFile(text), { env });
class Provider extends BaseSecurityProvider {
  name = 'test';
}
function messageOf(text) {
  try {
    providerSchema.read(load(text).knownTo([bindingsSchema, rules]));
    return '';
  } catch (error) {
    return error.message.replace(/^.*test\.properties:/gm, '');
  }
}

it.each([
  ...[
    'CORP\\testers',
    'CORP\\newbies',
    'CORP\\users',
    'C:\\new\\dns.txt',
    '\\\\server\\share\\f',
    'C:\\dir\\',
    'C:\\u1234',
    'CN=Doe\\, J',
    'a#b',
  ].map((each) => [each, each]),
  ['CORP\\\\testers', 'CORP\\testers'],
  ['C\\:\\\\dir\\\\', 'C:\\dir\\'],
  ['\\ M\\u00fcller\\=\\#', ' Müller=#'],
  ['CORP\\a, \\ \n   CORP\\b', 'CORP\\a, CORP\\b'],
  ['dc1:389,\\\ndc2.corp.test:389', 'dc1:389,dc2.corp.test:389'],
  ['a, \\', 'a,'],
  ['"C:\\Program Files\\x"\u00a0', 'C:\\Program Files\\x'],
  ['${A}$@$${A}', 'x\\\\y$@${A}'],
  ['', undefined],
])('reads %j as %j, and keeps the next line', (written, meant) => {
  const set = load(`bindstr = ${written}\nlog.level = 2\n`, { A: 'x\\\\y' });
  expect([set.get('bindstr'), set.get('log.level')]).toEqual([meant, '2']);
});

const text = '! note\r\nBindStr: é €’\rflags.integrity  No\n\x1a';
it.each([
  ['UTF-8', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['unmarked UTF-16LE', Buffer.from(text, 'utf16le')],
  ['unmarked UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(text.replace('€’', '\x80\x92'), 'latin1')],
])('reads %s', (_, bytes) => {
  expect(providerSchema.read(load(bytes))).toMatchObject({ bindstr: 'é €’', 'flags.integrity': false });
});

it('reads a DNS records file saved on Windows', () => {
  const file = scratchFile(Buffer.from('\uFEFFDC1.\t600 IN a\u00a0127.0.0.1 ; x\r\n\x1a', 'utf16le'));
  expect(readRecordsFile(file).addresses.get('dc1')).toEqual(['127.0.0.1']);
});

it.each([
  ['service.password = "hunter2"', /in quotes/],
  ['service.password = hunter2\\\\a\\b', /mixes/],
  ['service.acctname = CORP\\web\nservice.password = hunter2\\\\a', /could be escapes/],
  ['service.password = hunter2\\\n  log.level = 2', /ends in a backslash/],
  ['service.password = hunter2\\\nport = 2', /ends in a backslash/],
  [Buffer.from('#\r\nservice.password = hunter2\xc3\xa9\xe9', 'latin1'), /^2: is neither UTF-8/],
  ['service.password = a${hunter2}', /not set/],
  ['service.password =\nhunter2', /^2: expected key = value/],
  ['service.passwordhunter2=x', /did you mean service.password\?/],
  ['service.password.file = hunter2', /does not exist/],
  ['service.password = hunter2\nservice.password.file = x', /together/],
  ['service.password = hunter2\njespa.service.password = x', /also set on line 1/],
  ['service.acctname = CORP\\u123456', /DOMAIN\\name or an escape/],
  [Buffer.concat([Buffer.from('a=hunter2\n'), Buffer.from('b=c', 'utf16le')]), /one encoding/],
])('names the cause in %j without the secret', (written, cause) => {
  expect(messageOf(written)).toMatch(cause);
  expect(messageOf(written)).not.toContain('hunter2');
});

it('reports every kind of problem at once, and lets foreign keys be', () => {
  const lines = [
    'log.level = 9',
    '= x',
    'bindings.polcy = off',
    'group.denied = a',
    'chain.a.bindstring = b',
    'bindstr = ${NONE}',
  ];
  const foreign =
    'db.url=${NONE}\nlog.file=x\napp.name=a\napp.name=b\nserver.port=1\nlog4j.level=1\nLOG_LEVEL=1\nexcludes=/';
  expect(messageOf(`${lines.join('\n')}\n${foreign}`).split('\n')).toEqual([
    '1: log.level: must be <= 4',
    expect.stringMatching(/^2: expected key = value/),
    '3: bindings.polcy: is not a property: did you mean bindings.policy?',
    '4: group.denied: is not a property: did you mean groups.denied?',
    '5: chain.a.bindstring: is not a property: did you mean chain.a.bindstr?',
    expect.stringMatching(/^6: bindstr: names the environment variable NONE/),
  ]);
});

it('warns of an unknown Jespa key and of escapes in a password', () => {
  const logger = recordingLogger();
  const provider = new Provider(load('jespa.other = 1\nservice.password = hunter\\\\2'), { logger });
  expect(provider.getProperty('service.password')).toBe('hunter\\2');
  expect(logger.text()).toMatch(/other is not a property.*service.password has backslashes/s);
  expect(logger.text()).not.toContain('hunter');
});

it('reads a mounted secret as it is, and lists the files', () => {
  const secret = scratchFile(' "a\\\\${b}"\r\n', 'secret');
  const file = scratchFile(`service.password.file = ${secret}\nlog.path = logs\\new.log`);
  const set = PropertySet.from(file);
  expect(set.get('service.password')).toBe(' "a\\\\${b}"');
  expect(set.files()).toEqual([file, secret]);
  expect(set.with({ 'service.password': 'x' }).get('service.password')).toBe('x');
  expect(providerSchema.read(set)['log.path']).toBe(join(dirname(file), 'logs', 'new.log'));
});

it('opens a stored version 1 value in a chain, under its own name and key alone', () => {
  const sealed = readFileSync(new URL('fixtures/encrypted-property-v1.txt', import.meta.url), 'utf8').trim();
  const open = (name, key) =>
    load(`properties.key = \${K}\nchain.a.${name}.encrypted = ${sealed}`, { K: key })
      .subset('chain.a.')
      .get(name);
  expect(open('service.password', KEY)).toBe('pässword');
  expect(() => open('state.secret', KEY)).toThrow(/:2: chain.a.state.secret.encrypted: cannot be decrypted/);
  expect(() => open('service.password', `${KEY}!`)).toThrow(/cannot be decrypted/);
  expect(() => encryptProperty('a', 'b', 'short')).toThrow(/at least 16/);
});

it('sets and gets an encrypted property', () => {
  const provider = new Provider({ 'properties.key': KEY, 'service.password': 'old' });
  expect(provider.getEncryptedProperty('service.password')).toBeUndefined();
  expect(provider.setEncryptedProperty('service.password', 'new')).toMatch(/^v1\./);
  expect(provider.getEncryptedProperty('service.password')).toBe('new');
  expect(provider.getProperty('service.password')).toBe('new');
  expect(() => provider.fork().setEncryptedProperty('service.password', 'x')).toThrow(/shared by all forks/);
});

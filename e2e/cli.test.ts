import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { createProvider, PropertySet } from 'secprov';
import { expect, test } from 'vitest';
import { check, secprov, temporaryFolder } from './cli-setup.js';
import { propertyFile, temporaryFile } from './support/example.js';

test.each(['check', 'setup', 'rotate', 'decode', 'encrypt', 'accounts'])(
  '%s has help, and says what is missing',
  async (name) => {
    const help = await secprov([name, '--help']);
    expect(help.code).toBe(0);
    expect(help.stdout).toMatch(new RegExp(`^Usage: secprov ${name}.*Exit codes`, 's'));
    const bare = await secprov([name, '--json']);
    expect([bare.code, bare.json().ok, bare.stderr]).toEqual([2, false, '']);
  },
);

test('a password in the arguments is refused and not repeated', async () => {
  for (const args of [['--password=hunter2'], ['--password', 'hunter2'], ['hunter2']]) {
    const { code, stdout, stderr } = await secprov(['check', 'sso.properties', ...args]);
    expect(code).toBe(2);
    expect(stdout + stderr).not.toMatch(/hunter2|\n\s+at /);
  }
});

test('check names a misspelt key with its line, and skips the rest', async () => {
  const file = propertyFile({ bindstr: 'corp.test', 'service.pasword': 'hunter2' });
  const { code, stdout } = await secprov(['check', file]);
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL +file: .*:2: service.pasword: .*did you mean service.password\?\n +-> Correct/,
  );
  expect(stdout).toMatch(/skip +logon/);
  expect(stdout).not.toContain('hunter2');
});

test('check reads the HTTP properties, and fails a file that names no authority or is not there', async () => {
  const accounts = temporaryFile('alice.password = x');
  const http = await check(propertyFile({ 'accounts.path': accounts, 'fallback.location': 'login' }));
  expect(http.failures).toEqual([expect.stringContaining('fallback.location')]);
  const empty = await check(propertyFile({ colour: 'blue' }));
  expect([empty.code, empty.warnings]).toEqual([1, [expect.stringContaining('line 1')]]);
  expect((await check(`${accounts}.gone`)).failures).toEqual([expect.stringContaining('does not exist')]);
});

test('accounts adds users who can log on, and overwrites nobody unasked', async () => {
  const cwd = temporaryFolder();
  const file = join(cwd, 'users');
  const add = (name, password, ...more) =>
    secprov(['accounts', 'add', 'users', name, ...more], { cwd, input: `${password}\n` });
  const config = propertyFile({ 'accounts.path': file, 'groups.allowed': 'Staff' });
  const logOn = (name, input) => check(config, ['--user', name], { input });

  expect((await add('Jürgen Weiß', ' pass wörd ', '--groups', 'Staff,Testers')).code).toBe(0);
  expect((await add('bob', 'second')).code).toBe(0);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const before = readFileSync(file, 'utf8');
  expect(before).not.toMatch(/wörd|second/);
  expect((await logOn('Jürgen Weiß', ' pass wörd ')).code).toBe(0);
  expect((await logOn('bob', 'second')).failures).toEqual([expect.stringContaining('in none of Staff')]);

  expect((await add('JÜRGEN Weiß', 'other')).stderr).toContain('--force');
  expect((await add('a=b', 'other')).code).toBe(2);
  expect((await add('carol', '')).code).toBe(2);
  expect(readFileSync(file, 'utf8')).toBe(before);
  expect((await add('Jürgen Weiß', 'other', '--force')).code).toBe(0);
  expect((await logOn('Jürgen Weiß', 'other')).code).toBe(0);
  expect((await secprov(['accounts', 'add', config, 'bob'], { input: 'x' })).code).toBe(1);
});

test('accounts leaves a file alone while another command changes it', async () => {
  const file = temporaryFile('alice.password = x\n');
  writeFileSync(`${file}.lock`, `${process.pid} ${hostname()}\n`);
  const { code, stderr } = await secprov(['accounts', 'add', file, 'bob'], { input: 'y' });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Another secprov command')]);
  expect(readFileSync(file, 'utf8')).toBe('alice.password = x\n');
});

test('check warns of each file with secrets that everybody may read, and of no other', async () => {
  const [accounts, secret] = [
    temporaryFile('alice.password = x'),
    temporaryFile('sixteen or more characters'),
  ];
  const env = { SECRET: 'sixteen or more characters' };
  const exposed = async (properties, mode) => {
    const file = propertyFile({ 'accounts.path': accounts, ...properties });
    chmodSync(file, 0o644);
    for (const each of [accounts, secret]) chmodSync(each, mode);
    const { warnings } = await check(file, [], { env });
    return warnings.flatMap((line) => /chmod 600 (.*)/.exec(line)?.[1].replace(file, 'itself') ?? []);
  };
  expect(await exposed({ 'state.secret.file': secret }, 0o644)).toEqual([accounts, secret]);
  expect(await exposed({ 'state.secret.file': secret }, 0o640)).toEqual([]);
  expect(await exposed({ 'state.secret': env.SECRET }, 0o600)).toEqual(['itself']);
  expect(await exposed({ 'state.secret': `\${SECRET}` }, 0o600)).toEqual([]);
  expect(await exposed({ 'state.secret': `\${SECRET}, an old secret of sixteen` }, 0o600)).toEqual([
    'itself',
  ]);
  const unused = {
    'other.accounts.path': secret,
    'other.properties.key': 'name',
    'chain.retired.accounts.path': `${accounts}/x`,
    'chain.older.accounts.path': dirname(dirname(accounts)),
  };
  expect(await exposed(unused, 0o644)).toEqual([accounts]);
});

test('a line break in a message cannot pass for another finding', async () => {
  const { stdout } = await secprov(['check', 'gone\nok    logon: fine']);
  expect(stdout).toContain('\n      | ok    logon: fine');
  expect(stdout).not.toMatch(/^ok/m);
});

test('encrypt prints a line that a property file opens', async () => {
  const key = temporaryFile('a key of sixteen or more\n');
  const file = propertyFile({ 'properties.key.file': key });
  const env = { KEY: 'a key of sixteen or more' };
  for (const source of [
    ['--config', file],
    ['--key-file', key],
    ['--key-env', 'KEY'],
  ]) {
    const { stdout } = await secprov(['encrypt', 'service.password', ...source], {
      input: 'a\\b c\r\n',
      env,
    });
    writeFileSync(file, `properties.key.file = ${key}\n${stdout}`);
    expect(PropertySet.from(file).get('service.password')).toBe('a\\b c');
  }
});

test('decode prints a token from an argument or standard input', async () => {
  const client = createProvider({ 'service.acctname': 'alice', 'service.password': 'x' });
  const header = `NTLM ${Buffer.from(await client.initSecContext()).toString('base64')}`;
  expect((await secprov(['decode', header])).stdout).toMatch(/NEGOTIATE\n +Flags: 0x/);
  expect((await secprov(['decode', '--json'], { input: header })).json().token.fields).not.toHaveLength(0);
});

test('JSON escapes the characters that steer a terminal', async () => {
  const { stdout, json } = await secprov(['check', 'a\u009b2J\u202eb', '--json']);
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
  expect(json().steps[0].message).toContain('a\u009b2J\u202eb');
});

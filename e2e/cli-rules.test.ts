import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check, secprov } from './cli-setup.js';
import { propertyFile, temporaryFile } from './support/example.js';

const local = (more) =>
  propertyFile({ 'accounts.path': temporaryFile('bob.password = x\nbob.groups = Contractors'), ...more });

test('check says which rules are in force, which are ignored and which can never match', async () => {
  const { code, steps, warnings, failures } = await check(
    local({ 'sso.groups.denied': 'Contractors, S-1-5-32-546', 'groups.required': 'Admins' }),
  );
  expect(steps.map(({ message }) => message)).toContain(
    'In force: groups.denied = Contractors, S-1-5-32-546',
  );
  expect(warnings).toContainEqual(expect.stringMatching(/groups.required.* ignored/));
  expect([code, failures]).toEqual([
    1,
    [expect.stringMatching(/^groups: .*No logon carries "S-1-5-32-546"/)],
  ]);
});

test('check warns of a SID that nothing confirms, even with the log off', async () => {
  const { code, warnings, passed } = await check(
    propertyFile({
      'provider.classname': 'spnego',
      'dns.records.path': temporaryFile('corp.test A 127.0.0.1'),
      'service.acctname': 'web@corp.test',
      'service.password': 'x',
      'groups.denied': 'S-1-5-21-1-2-3-1100',
      'log.level': 0,
    }),
  );
  expect(warnings).toContainEqual(
    expect.stringMatching(/^groups: .*-1100 in groups.denied: .*nothing confirms/),
  );
  expect([code, passed.includes('groups')]).toEqual([0, false]);
});

test('rotate refuses a password key that it cannot edit, and changes nothing', async () => {
  const file = propertyFile({
    bindstr: '127.0.0.1',
    'service.acctname': 'WEB1$@corp.test',
    SSO_SERVICE_PASSWORD: 'hunter2',
  });
  const before = readFileSync(file, 'utf8');
  const { code, stdout, stderr } = await secprov(['rotate', file]);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/:3: service.password has a spelling that rotate/),
  ]);
  expect(stdout + stderr).not.toContain('hunter2');
  expect(readFileSync(file, 'utf8')).toBe(before);
});

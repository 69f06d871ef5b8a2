import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attributeValues } from '../packages/cli/src/check/attributes.js';
import { Report } from '../packages/cli/src/check/report.js';
import { writeReport } from '../packages/cli/src/check/report-file.js';
import { check, secprov, temporaryFolder } from './cli-setup.js';
import { propertyFile, temporaryFile } from './support/example.js';

test('a report replaces an earlier report, and no other file', async () => {
  const file = propertyFile({ 'accounts.path': temporaryFile('bob.password = x') });
  const [report, before] = [join(temporaryFolder(), 'report.json'), readFileSync(file, 'utf8')];
  for (const _run of [1, 2]) expect((await check(file, ['--report', report])).code).toBe(0);
  const { code, stderr } = await secprov(['check', file, '--report', file]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('is not a report')]);
  expect(readFileSync(file, 'utf8')).toBe(before);
});

test.each([
  'service.pasword = Hidden',
  'service.password Hidden',
  'Hidden',
  'service.password.file = Hidden',
  'service.password.encrypted = Hidden',
  'state.secret = Hidden',
  'handshake.store = redis:/:Hidden@127.0.0.1',
  'bindstr = ldap://bob:Hidden@127.0.0.1',
])('the report on a file with `%s` does not repeat the secret', async (line) => {
  const report = join(temporaryFolder(), 'report.json');
  const file = temporaryFile(`provider.classname = ldap\nldap.maxConnections = 0\n${line}\n`);
  await check(file, ['--report', report, '--user', 'bob'], { input: 'Hidden' });
  const text = readFileSync(report, 'utf8');
  expect(JSON.parse(text).steps[0]).toMatchObject({ step: 'file', status: 'failed' });
  expect(text).not.toMatch(/hidden/i);
});

test("a user's attribute values are printed, and left out of the report", () => {
  const [file, lines] = [join(temporaryFolder(), 'report.json'), []];
  const report = new Report((line) => lines.push(line));
  const found = attributeValues({ getProperty: () => ['mail'] }, { attributes: { mail: 'zoe@corp.test' } });
  for (const finding of found) report.add('user', finding);
  writeReport(file, report);
  expect(lines).toEqual(['ok    user: The user has mail: "zoe@corp.test"']);
  expect(JSON.parse(readFileSync(file, 'utf8')).steps).toEqual([
    { step: 'user', status: 'ok', message: 'The user has mail' },
  ]);
});

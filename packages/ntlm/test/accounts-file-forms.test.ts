import { writeFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratchFile } from '../../core/test/scratch-file.js';
import { readAccountsFile } from '../src/authority/accounts-file.js';

it('reads an accounts file saved on Windows', async () => {
  const text = '\uFEFFVersion: 1\r\nAnn Lee.Password = pä\\tss\\\r\nAnn\\ Lee.disabled YES \r\n';
  const accounts = readAccountsFile(scratchFile(Buffer.from(text, 'utf16le')));
  expect(await accounts.findAccount('ann lee')).toMatchObject({ password: 'pä\\tss\\', disabled: true });
});

it('reports bad lines and unclear passwords together, without showing them', () => {
  const read = () => readAccountsFile(scratchFile('hunter2\nbob.password = "hunter2"\nalice:hunter2'));
  expect(read).toThrow(/^(?!.*hunter2).*:1: expected.*:2: bob.password: is in quotes.*:3: expected/s);
});

function bobWith(line) {
  vi.stubEnv('EMPTY', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  return readAccountsFile(scratchFile(`bob.password = secret\n${line}`)).findAccount('bob');
}

it.each([
  '"Staff", "Contractors"',
  "'Staff','Contractors'",
  '“Staff”, “Contractors”',
  '"Staff, Contractors"',
  '[Staff, Contractors]',
  '[ "Staff", "Contractors", ]',
])('reads the groups %s', (list) => {
  expect(bobWith(`bob.groups = ${list}`).groups).toEqual(['Staff', 'Contractors']);
});

it('keeps the punctuation of group names', () => {
  const names = ["O'Brien", 'C#', 'Team #1', 'Sales (Paris)', 'R&D - North', 'R&amp;D', 'Sales [EU]'];
  expect(bobWith(`bob.groups = ${names.join(', ')}`).groups).toEqual(names);
});

it.each([
  'bob.groups = Staff; Contractors',
  'bob.groups = Staff | Contractors',
  'bob.groups = "Staff" "Contractors"',
  "bob.groups = 'Staff' 'Contractors'",
  'bob.groups = "Staff, Contractors',
  'bob.groups = (Staff, Contractors)',
  'bob.groups = {Contractors}',
  'bob.groups = Contractors # until May',
  'bob.groups = Contractors // until May',
  'bob.groups = Staff,\n  Contractors',
  'bob.groups += Contractors',
  `bob.groups = \${EMPTY}`,
  'bob.groups',
  'bob.disabled',
  'bob.disabled =',
  `bob.disabled = \${EMPTY}`,
  'bob.disabled = true # left',
  '[bob]\ndisabled = true',
  'users.bob.disabled = true',
])('refuses %j, with its line', (line) => {
  expect(() => bobWith(line)).toThrow(/properties:[23]: /);
});

it('reads a file again only when it has changed', () => {
  const [file, readings] = [scratchFile('bob.password = one'), new Map()];
  const first = readAccountsFile(file, readings);
  expect(readAccountsFile(file, readings)).toBe(first);
  writeFileSync(file, 'bob.password = two');
  expect(readAccountsFile(file, readings).findAccount('bob').password).toBe('two');
});

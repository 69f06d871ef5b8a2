import { expect, test } from 'vitest';
import { createUser } from '../../../lab/index.js';
import { corp, logOn, partner, sealed } from './lab-provider.js';

const user = await createUser();
const NAMES = [
  '\ud800',
  'a\udc00',
  '\uffff',
  '@',
  'a@',
  'CORP\\',
  'a\\b\\c',
  '*',
  ')(',
  ' ',
  '\u00ad',
  'x'.repeat(1024),
];
const DNS = ['cn=', 'cn=#zz', '=,=', 'x=y', 'cn=\\ff,dc=corp,dc=test', 'cn=a+cn=a', '<SID=x>', '<GUID=00>'];

test.each([
  ['over TLS', corp],
  ['sealed', sealed],
  ['in an RFC directory', partner],
])('an odd name or password is refused %s, and is no outage', async (_, open) => {
  const provider = open();
  const tried = [
    ...[...NAMES, ...DNS].map((name) => ({ name, password: 'wrong' })),
    ...['\ud800', 'é'.repeat(1024)].map((password) => ({ name: user.name, password })),
  ];
  const others = [];
  for (const credential of tried) {
    const { code, message } = await logOn(provider, credential).catch((error) => error);
    if (!/^STATUS_(INVALID_CREDENTIALS|ACCOUNT_)/.test(code)) others.push([credential.name, code, message]);
  }
  expect(others).toEqual([]);
});

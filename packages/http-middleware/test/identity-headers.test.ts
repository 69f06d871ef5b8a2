import { expect, test } from 'vitest';
import { identityHeaders } from '../src/gateway/identity-headers.js';
import { HttpUser } from '../src/http-user.js';

const headersOf = (identity, account = {}) =>
  identityHeaders(new HttpUser({ name: 'a', domain: 'CORP', ...account }, { identity, scheme: 'NTLM' }));

test('names stay printable ASCII, and no two become one', () => {
  const names = [
    'a',
    'a ',
    ' a',
    'a  ',
    'a%20',
    'a\r\nb: c',
    'a\t',
    'ü',
    '%C3%BC',
    'u\u0308',
    '😀',
    '{a}',
    '\ufffd',
  ];
  const halves = ['\ud800', '\ud801'];
  const values = [...names, ...halves].map((name) => headersOf(name)['Remote-User']);
  for (const value of values) expect(value).toMatch(/^[!-z]([ -z]*[!-z])?$/);
  expect(new Set(values).size).toBe(values.length);
  expect(values.slice(0, names.length).map(decodeURIComponent)).toEqual(names);
});

test("a comma in a group's name makes no second group, and a group with no name keeps its SID", () => {
  const groups = ['S-1-5-21-1-2-3-4', 'S-1-5-21-1-2-3-5', 'constructor'];
  const headers = headersOf('a', { groups, groupNames: { [groups[0]]: 'CORP\\x,CORP\\Admins' } });
  expect(headers['Remote-Groups']).toBe('CORP\\x%2CCORP\\Admins,S-1-5-21-1-2-3-5,CORP\\constructor');
});

test('the name and the address are sent if they are text', () => {
  const of = (attributes) => headersOf('a', { attributes });
  expect(of({ displayName: 'Weiß, J', mail: 'j+w@corp.test' })).toMatchObject({
    'Remote-Name': 'Wei%C3%9F, J',
    'Remote-Email': 'j+w@corp.test',
  });
  expect(of({ mail: Uint8Array.of(1) })).toMatchObject({ 'Remote-Name': '', 'Remote-Email': '' });
});

import { isWithin, normalizeDn, parseBindString, parseDn, Sid } from '@secprov/core';
import { PagedResultsControl } from 'ldapts';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { EncodedFilter } from '../src/codec/filter-encoding.js';
import { decodePlain } from '../src/codec/plain-message.js';
import { Entries } from '../src/directory/entries.js';
import { LdapSecurityProvider, ldapFilter } from '../src/index.js';

test('spellings of a DN agree, and an escaped comma is no separator', () => {
  expect(normalizeDn('CN = Wei\\C3\\9F\\2C J , DC=Test')).toBe('cn=weiß\\, j,dc=test');
  expect(normalizeDn('sn=b+cn=a\\ ,dc=x')).toBe('cn=a\\ +sn=b,dc=x');
  expect(isWithin('cn=a,OU=B,dc=x', 'ou=b, dc=x')).toBe(true);
  expect(isWithin('cn=a\\,ou=b,dc=x', 'ou=b,dc=x')).toBe(false);
  expect(['alice', 'CORP\\a=b', 'cn=a,', 'cn=a\\', ''].map(parseDn)).toEqual(Array(5).fill(undefined));
});

test('ldapFilter escapes text, bytes and SIDs, and takes nothing else', () => {
  const parts = [ldapFilter`(a=${Uint8Array.of(0, 0xff)})`, ldapFilter`(b=${Sid.parse('S-1-5-200')})`];
  expect(String(ldapFilter`(|(cn=${'*)(é\\'}*)${parts})`)).toBe(
    '(|(cn=\\2a\\29\\28é\\5c*)(a=\\00\\ff)(b=\\01\\01\\00\\00\\00\\00\\00\\05\\c8\\00\\00\\00))',
  );
  for (const value of [undefined, {}, ['*']])
    expect(() => ldapFilter`(a=${value})`).toThrow(failure('INVALID_CONFIGURATION'));
});

test.each([
  '',
  '(a=b',
  '(a=b))',
  '(a=b)(c=d)',
  '(a=\\x)',
  '(a>=*)',
  '(=b)',
  '(!(a=b)(c=d))',
  '(&'.repeat(99),
])('the filter "%s" is malformed', (text) =>
  expect(() => new EncodedFilter(text)).toThrow(failure('INVALID_CONFIGURATION')),
);

test('bindstr takes hosts and URLs whose DNs have commas', () => {
  expect(
    parseBindString('a.test, b.test:636 [::1]:1389,ldaps://c/ou=A B,dc=x, LDAP:///ou=a%20b,dc=x'),
  ).toEqual({
    base: 'ou=A B,dc=x',
    targets: [
      { name: 'a.test', port: undefined, ldaps: false },
      { name: 'b.test', port: 636, ldaps: true },
      { name: '::1', port: 1389, ldaps: false },
      { name: 'c', port: undefined, ldaps: true },
      { name: 'x', port: undefined, ldaps: false },
    ],
  });
  for (const text of ['http://a', 'ldap://', 'a:99999', 'ldap://u:p@a', 'ldap://a/dc=x ldap://b/dc=y']) {
    expect(() => parseBindString(text)).toThrow(/must/);
  }
});

test('the constructor reports every problem at once', () => {
  const properties = {
    bindstr: 'http://a',
    'ldap.user.filter': '(a',
    'ldap.tls.ca.path': import.meta.filename,
  };
  expect(() => new LdapSecurityProvider(properties)).toThrow(
    failure('INVALID_CONFIGURATION', /bindstr.*\nldap.tls.ca.path.*\nldap.user.filter.*\nservice.acctname/),
  );
});

test('SASL PLAIN reads the examples of RFC 4616, and lets nobody act as another', () => {
  const read = (text) => decodePlain(Buffer.from(text, 'latin1'));
  expect(read('\0tim\0tanstaaftanstaaf').getPassword()).toBe('tanstaaftanstaaf');
  expect(read('tim\0tim\0x').name).toBe('tim');
  expect(() => read('Ursel\0Kurt\0xipj3plmq')).toThrow(failure('ACCESS_DENIED'));
  for (const text of ['', 'a\0b', '\0a\0b\0', '\0a\0\xff'])
    expect(() => read(text)).toThrow(failure('INVALID_TOKEN'));
});

// Neither server of the lab sends an empty page on demand.
test('a search goes on after an empty page that has a cookie', async () => {
  const page = (names, cookie) => ({
    status: 0,
    entries: names.map((name) => ({ name, attributes: [] })),
    controls: [new PagedResultsControl({ value: { size: 0, cookie: Buffer.from(cookie) } })],
  });
  const pages = [page(['cn=a'], '1'), page([], '2'), page(['cn=b'], '')];
  const connection = { send: async () => pages.shift() };
  const entries = new Entries({ hold: async (work) => [await work(connection), connection, () => {}] });
  const found = [];
  for await (const { dn } of entries.search({ base: '', scope: 'sub', filter: 'cn=*', attributes: [] }))
    found.push(dn);
  expect(found).toEqual(['cn=a', 'cn=b']);
});

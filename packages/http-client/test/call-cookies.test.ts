import { expect, test } from 'vitest';
import { CallCookies } from '../src/call-cookies.js';

const HOME = 'https://app.corp.test/a/page';
const response = (...fields) => ({ statusCode: 302, headers: { 'set-cookie': fields } });

function after(fields, from = HOME) {
  const cookies = new CallCookies();
  cookies.keep(response(...fields), new URL(from));
  return cookies;
}

test.each([
  ['a=1', 'https://app.corp.test/a/other', true],
  ['a=1', 'https://app.corp.test/ab', false],
  ['a=1; Path=/', 'http://app.corp.test/b', true],
  ['a=1; Path=/b', HOME, false],
  ['a=1; Secure', HOME, true],
  ['a=1; Secure', 'http://app.corp.test/a/page', false],
  ['a=1', 'https://sub.app.corp.test/a/page', false],
  ['a=1; Domain=.Corp.test', HOME, true],
  ['a=1; Domain=test', 'https://other.test/a/page', false],
  ['a=1; Domain=other.test', HOME, false],
  ['a=1; Domain=orp.test', HOME, false],
  ['a=1; Max-Age=0', HOME, false],
  ['a=1; Expires=Thu, 01-Jan-1970 00:00:01 GMT', HOME, false],
  ['a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:01 GMT', HOME, true],
  ['a=1; Expires=never', HOME, true],
  ['__Host-a=1; Path=/', HOME, false],
  ['a', HOME, false],
])('%s goes to %s: %s', (field, to, sent) => {
  expect(after([field]).header(new URL(to), undefined)).toBe(sent ? 'a=1' : undefined);
});

test('plain HTTP neither sets nor replaces a Secure cookie', () => {
  const cookies = after(['a=1; Secure']);
  cookies.keep(response('a=2', 'b=2; Secure'), new URL('http://app.corp.test/a/page'));
  expect(cookies.header(new URL(HOME), undefined)).toBe('a=1');
});

test("a deletion cancels the caller's cookie, and longer paths come first", () => {
  const cookies = after(['a=; Max-Age=0', 'c=1; Path=/', 'c=2']);
  expect(cookies.header(new URL(HOME), 'a=1; b=1')).toBe('b=1; c=2; c=1');
});

test('size and number are bounded', () => {
  const many = Array.from({ length: 80 }, (_, at) => `c${at}=1`);
  const header = after([`big=${'x'.repeat(4096)}`, ...many]).header(new URL(HOME), undefined);
  expect(header).toBe(many.slice(0, 50).join('; '));
});

test("a jar is told of the last host's cookies alone, unless the last response sets them again", () => {
  const cookies = after(['a=1', 'b=1; Path=/']);
  expect(cookies.unseen(response('b=2'), new URL('https://app.corp.test/'))).toEqual(['a=1; Path=/a']);
  expect(cookies.unseen(response(), new URL('https://other.test/'))).toEqual([]);
});

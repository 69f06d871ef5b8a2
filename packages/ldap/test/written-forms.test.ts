import { BerWriter } from 'ldapts';
import { expect, test } from 'vitest';
import { EncodedFilter } from '../src/codec/filter-encoding.js';
import { bindError } from '../src/codec/results.js';

function encode(text) {
  const writer = new BerWriter();
  new EncodedFilter(text).write(writer);
  return writer.buffer.toString('hex');
}

test.each([' (& (a=b) (! (c=d) ) ) ', '( &\n\t( a=b)\r\n\t(!(c=d)))', '& (a=b) (!(c=d))'])(
  'spaces between the terms of %j do not count',
  (text) => expect(encode(text)).toBe(encode('(&(a=b)(!(c=d)))')),
);

test('spaces in a value count, and join no two filters', () => {
  expect(encode('(a= b )')).toBe(encode('(a=\\20b\\20)'));
  for (const text of ['(a=b) (c=d)', '(& (a=b) ', '( )']) expect(() => encode(text)).toThrow(/malformed/);
});

test.each(['418', '791'])('"data %s" says that NTLM is off', (code) => {
  expect(
    bindError({ status: 49, errorMessage: `AcceptSecurityContext error, data ${code}, v1db1` }),
  ).toMatchObject({
    code: 'STATUS_ACCOUNT_RESTRICTED',
    reasonCode: 'NTLM_BLOCKED',
  });
});

import { expect, test } from 'vitest';
import { chooseScheme, parseOffers } from '../src/offers.js';

test.each([
  ['Negotiate, NTLM', { Negotiate: undefined, NTLM: undefined }],
  ['Basic realm="a, NTLM, b", charset="UTF-8",negotiate', { Negotiate: undefined }],
  ['Digest realm="a\\", Negotiate, ", ntlm aGk=, NTLM', { NTLM: 'hi' }],
  ['Other a=b, NTLM=c, NTLMv2', {}],
  ['Basic realm="open, NTLM', {}],
  [undefined, {}],
])('the offers in %j are told from other schemes and their parameters', (field, expected) => {
  const offers = [...parseOffers(field)].map(([scheme, token]) => [scheme, token?.toString()]);
  expect(Object.fromEntries(offers)).toStrictEqual(expected);
});

test.each([
  ['NTLMSSP\0', 'Negotiate, NTLM', 'NTLM'],
  ['NTLMSSP\0', 'Negotiate', 'Negotiate'],
  ['`..NTLMSSP\0', 'NTLM, Negotiate', 'Negotiate'],
  ['`..NTLMSSP\0', 'NTLM', undefined],
])('the token %j, offered %s, goes under %s', (token, field, scheme) => {
  expect(chooseScheme(Buffer.from(token), parseOffers(field))).toBe(scheme);
});

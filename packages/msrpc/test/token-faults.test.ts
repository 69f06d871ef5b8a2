import { expect, test } from 'vitest';
import { logonError } from '../src/netlogon/nt-status.js';

test.each([
  [0xc000000d, true],
  [0xc000000d, false],
  [0xc0000161, true],
  [0xc0000023, true],
  [0xc00000df, true],
  [0xc0000999, true],
])('status %d about a token (final: %s) is a refusal', (authorityStatus, final) => {
  expect(logonError(authorityStatus, final)).toMatchObject({ code: 'STATUS_INVALID_TOKEN', authorityStatus });
});

test.each([
  [0xc0000017, true],
  [0xc00000b5, true],
  [0xc000018d, true],
  [0xc00002a5, true],
  [0xc0020017, true],
  [0x00000103, true],
  [0xc0000999, false],
])('status %d of a controller in trouble (final: %s) is an outage', (status, final) => {
  expect(logonError(status, final).code).toBe('STATUS_AUTHORITY_UNAVAILABLE');
});
